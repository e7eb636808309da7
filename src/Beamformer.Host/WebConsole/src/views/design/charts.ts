// The assessments' curves: across the band, against bits, and over the arrays that were drawn.
import type { Assessment, BitCost } from '../../api/design';
import type { Values } from '../../api/types';
import { reports, sides } from '../../control/designing';
import { watch } from '../../signal';
import { h } from '../../ui/dom';
import { fixed } from '../../ui/format';
import { chartCard, type ChartData, legend, type Line } from '../chart';

/** Each array has a solid and a dashed line, in its own colour. */
interface PairChart {
  title: string;
  xName: string;
  xUnit: string;
  xSteps?: number[];
  names: [solid: string, dashed: string];
  /** The arrays that it shows. */
  indices: number[];
  x(first: Assessment): number[];
  pair(assessment: Assessment): [solid: Values, dashed: Values];
}

const leastSpanDb = 0.5;
const bothSides = sides.map((_, index) => index);
const bitCounts = [0, 1, 2, 3, 4, 5, 6, 7, 8];

function rangeOf(lines: Values[]): [number, number] {
  const values = lines.flat().filter((value) => value !== null);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const marginDb = Math.max(0.05 * (most - least), (leastSpanDb - (most - least)) / 2);
  return [least - marginDb, most + marginDb];
}

function dataOf(chart: PairChart): ChartData | undefined {
  const assessments = chart.indices.map((index) => reports.value[index]?.assessment);
  if (!assessments[0]) return undefined;
  const x = chart.x(assessments[0]);
  const pairs = assessments.flatMap((assessment): Values[] => (assessment ? chart.pair(assessment) : [[], []]));
  const lines = pairs.map((line) => x.map((_, index) => line[index] ?? null));
  return lines.flat().every((value) => value === null) ? undefined : { x, lines, yRange: rangeOf(lines) };
}

function linesOf(chart: PairChart, index: number): Line[] {
  const colour = `series-${index + 1}`;
  const [solid, dashed] = chart.names.map((name) => `${sides[index]?.letter ?? ''} ${name}`);
  return [
    { name: solid ?? '', colour },
    { name: dashed ?? '', colour, dash: [5, 4] },
  ];
}

function pairCard(chart: PairChart): HTMLElement {
  const options = {
    title: chart.title,
    lines: chart.indices.flatMap((index) => linesOf(chart, index)),
    sources: [reports],
    data: () => dataOf(chart),
    xName: chart.xName,
    xUnit: chart.xUnit,
    xSteps: chart.xSteps,
    readout: (x: number, values: Values) =>
      `${Number(x.toPrecision(5))}${chart.xUnit}: ${values.flatMap((value) => (value === null ? [] : [fixed(value, 2)])).join(', ')}`,
  };
  const element = chartCard(options);
  const legends = chart.indices.map((index) => {
    const key = legend(linesOf(chart, index));
    watch([reports], () => (key.hidden = index >= reports.value.length));
    return key;
  });
  element.append(h('footer', {}, ...legends));
  return element;
}

export const bandChart = (index: number): HTMLElement =>
  pairCard({
    title: `${sides[index]?.letter ?? ''} across the band, dBi`,
    xName: 'frequency',
    xUnit: ' GHz',
    names: ['worst aim', 'best aim'],
    indices: [index],
    x: ({ coverage }) => coverage.frequenciesHz.map((frequencyHz) => frequencyHz / 1e9),
    pair: ({ coverage }) => [coverage.worstByFrequencyDbi, coverage.bestByFrequencyDbi],
  });

function bitsChart(title: string, key: 'lossDb' | 'sidelobeDb'): HTMLElement {
  const line = (costs: BitCost[]) => bitCounts.map((bits) => costs.find((cost) => cost.bits === bits)?.[key] ?? null);
  return pairCard({
    title,
    xName: 'bits',
    xUnit: '',
    xSteps: [1, 2],
    names: ['phase', 'attenuator'],
    indices: bothSides,
    x: () => bitCounts,
    pair: ({ phaseBits, attenuatorBits }) => [line(phaseBits), line(attenuatorBits)],
  });
}

export function sharedCharts(): HTMLElement[] {
  const yields = pairCard({
    title: 'Sidelobes that a share of arrays keep under, dB',
    xName: 'share',
    xUnit: ' %',
    names: ['with errors', 'with dead too'],
    indices: bothSides,
    x: () => Array.from({ length: 101 }, (_, percent) => percent),
    pair: ({ yields: [alone, withDead] }) => [alone?.sidelobePercentilesDb ?? [], withDead?.sidelobePercentilesDb ?? []],
  });
  yields.classList.add('wide');
  return [bitsChart('Directivity lost against bits, dB', 'lossDb'), bitsChart('Sidelobes against bits, dB', 'sidelobeDb'), yields];
}
