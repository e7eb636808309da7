// The assessments' figures, with a column for each array.
import type { Assessment, AssessmentReport, YieldEstimate } from '../../api/design';
import { reports, sides } from '../../control/designing';
import { watch } from '../../signal';
import { card, h } from '../../ui/dom';
import { absent, directionText, fixed, frequencyText } from '../../ui/format';

type Row = [label: string, value: string];

const millimetres = (lengthM: number) => Number((1000 * lengthM).toPrecision(4));

/** So that a narrow column does not part a number from its unit, or an angle from its name. */
const unbroken = (text: string) => text.replace(/(?<=\d) (?=dB|[GM]Hz|mm|λ|%)|(?<=[θφ]) /g, '\u00a0');

function spacingText({ spacing }: Assessment): string {
  if (!spacing) return absent;
  const wavelengths = `${fixed(spacing.leastWavelengths, 2)} to ${fixed(spacing.greatestWavelengths, 2)} λ`;
  return `${wavelengths} (${millimetres(spacing.leastM)} to ${millimetres(spacing.greatestM)} mm)`;
}

function likely(medianDb: number | undefined, p90Db: number | undefined, decimals: number): string {
  return medianDb === undefined ? absent : `${fixed(medianDb, decimals, ' dB')}; 9 in 10 under ${fixed(p90Db, decimals)}`;
}

function yieldRows(estimate: YieldEstimate): Row[] {
  const errors =
    estimate.deadPercent > 0 ? `with ${estimate.deadPercent} % dead too` : `at ${estimate.phaseErrorDeg}°, ${estimate.gainErrorDb} dB`;
  return [
    [`Yield ${errors}`, `${fixed(estimate.yieldPercent, 1)} ± ${fixed(estimate.standardErrorPercent, 1)} %`],
    ['Directivity lost', likely(estimate.lossDb, estimate.lossP90Db, 2)],
    ['Sidelobes', likely(estimate.sidelobePercentilesDb[50], estimate.sidelobePercentilesDb[90], 1)],
    ['A null beside the beam', likely(estimate.nulls[0]?.depthDb, estimate.nulls[0]?.depthP90Db, 1)],
  ];
}

function rowsOf({ assessment }: AssessmentReport): Row[] {
  const { coverage, command, ownParts } = assessment;
  const worstAt = directionText({ thetaDeg: coverage.worstThetaDeg, phiDeg: coverage.worstPhiDeg });
  const order = command.beams[0]?.order;
  return [
    ['Elements in use', `${assessment.elements}, within ${millimetres(assessment.radiusM)} mm`],
    ['Spacing', spacingText(assessment)],
    ['Sky', coverage.minElevationDeg > -90 ? `above ${fixed(coverage.minElevationDeg, 0, '°')}` : 'the whole sphere'],
    ['Worst directivity', `${fixed(coverage.worstDbi, 2, ' dBi')} at ${worstAt}, ${frequencyText(coverage.worstFrequencyHz)}`],
    [
      'Beam for bits and yield',
      `${fixed(ownParts.directivityDbi, 2, ' dBi')} at ${frequencyText(command.frequencyHz)}${order === undefined ? '' : `, order ${order}`}`,
    ],
    ['Its own parts', `lose ${fixed(ownParts.lossDb, 2, ' dB')}; sidelobes ${fixed(ownParts.sidelobeDb, 1, ' dB')}`],
    ['Limit on sidelobes', `${fixed(assessment.sidelobeLimitDb, 1, ' dB')}, for ${assessment.trials} arrays`],
    ...assessment.yields.flatMap(yieldRows),
  ];
}

function table(all: AssessmentReport[]): HTMLElement {
  const columns = all.map(rowsOf);
  const names = all.map(({ name }, index) => h('th', { scope: 'col' }, `${sides[index]?.letter ?? ''}: ${name}`));
  const rows = (columns[0] ?? []).map(([label], row) =>
    h(
      'tr',
      { class: /^(Yield|Worst)/.test(label) ? 'key' : '' },
      h('th', { scope: 'row' }, unbroken(label)),
      ...columns.map((column) => h('td', {}, unbroken(column[row]?.[1] ?? absent))),
    ),
  );
  return h('table', {}, h('thead', {}, h('tr', {}, h('td'), ...names)), h('tbody', {}, ...rows));
}

function warnings(all: AssessmentReport[]): HTMLElement[] {
  return all.flatMap(({ arrayWarnings, assessment }, index) =>
    [...arrayWarnings, ...assessment.warnings].map((text) => h('p', { class: 'note warning' }, `${sides[index]?.letter ?? ''}: ${text}`)),
  );
}

export function summaryCard(): HTMLElement {
  const body = h('div', { class: 'stack body' });
  watch([reports], () => body.replaceChildren(table(reports.value), ...warnings(reports.value)));
  const element = card('Assessment', [h('span', { class: 'hint' }, 'Predicted from the codes')], body);
  element.classList.add('wide');
  return element;
}
