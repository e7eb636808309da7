// The two cuts through the peak: as levels, flat or polar, or as phases.
import { emulated } from '../api/emulated';
import { pattern, status } from '../api/store';
import type { FieldPhase, Values } from '../api/types';
import { aligned, phaseLimitDeg, type Trace } from '../math/traces';
import { watch } from '../signal';
import { fixed } from '../ui/format';
import { chartCard, type ChartData, type ChartOptions, legend, type Line } from './chart';
import { shown, showsPhase, showsPolar } from './display';
import { held } from './held';
import { phaseFloorDbi, phases } from './phase';
import { polarCard } from './polarChart';

const lines: Line[] = [
  { name: 'Latched', colour: 'series-1', widthPx: 2 },
  { name: 'Ideal', colour: 'series-2', dash: [3, 4], widthPx: 1 },
  { name: 'Emulated', colour: 'series-4', dash: [7, 2], widthPx: 1.5 },
  { name: 'Held', colour: 'series-3', widthPx: 1.25 },
];

const planes = [
  { name: 'along θ', level: 'thetaDbi', idealLevel: 'idealThetaDbi' },
  { name: 'across θ', level: 'crossDbi', idealLevel: 'idealCrossDbi' },
] as const;

type Plane = (typeof planes)[number];
type PhasePath = 'theta' | 'cross' | 'ring';

function key(): HTMLElement {
  const element = legend(lines);
  const [, , emulatedEntry, heldEntry] = element.children;
  watch([status], () => emulatedEntry?.toggleAttribute('hidden', !status.value?.simulated));
  watch([held], () => heldEntry?.toggleAttribute('hidden', !held.value));
  return element;
}

function levels({ level, idealLevel }: Plane): ChartData | undefined {
  const cuts = pattern.value?.cuts;
  if (!cuts || !shown.value) return undefined;
  const x = cuts.offsetsDeg;
  const kept = held.value && { x: held.value.offsetsDeg, y: held.value[level] };
  const truth = emulated.value && { x, y: emulated.value.cuts[level] };
  return {
    ...aligned([{ x, y: cuts[level] }, { x, y: cuts[idealLevel] }, truth, kept]),
    yRange: [shown.value.bottomDbi, Math.max(shown.value.topDbi, ...(kept?.y ?? [])) + 2],
  };
}

function phaseTrace(offsetsDeg: number[], field: FieldPhase | undefined, path: PhasePath): Trace | undefined {
  const cut = field?.[path];
  if (!cut) return undefined;
  const { directivityDbi, phaseDeg } = cut;
  const floorDbi = phaseFloorDbi(field.grid.topDbi);
  return { x: offsetsDeg, y: directivityDbi.map((levelDbi, index) => (levelDbi > floorDbi ? phaseDeg[index] : null)) };
}

function phasesAlong(path: PhasePath): ChartData | undefined {
  const answer = phases.value?.answer;
  if (!answer) return undefined;
  const present = [answer.latched, answer.ideal, answer.emulated].map((field) => phaseTrace(answer.offsetsDeg, field, path));
  const kept = held.value && phaseTrace(held.value.offsetsDeg, held.value.phase, path);
  return { ...aligned([...present, kept]), yRange: [-1.05 * phaseLimitDeg, 1.05 * phaseLimitDeg] };
}

function readout(offsetDeg: number, [latched, ideal, truth, kept]: Values): string {
  const parts = [
    `${fixed(offsetDeg, 1)}°: ${fixed(latched, 1)}`,
    held.value && `held ${fixed(kept, 1)}`,
    `ideal ${fixed(ideal, 1)}`,
    emulated.value && `emulated ${fixed(truth, 1)}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function optionsFor(title: string, data: ChartOptions['data']): ChartOptions {
  return {
    title,
    lines,
    sources: [shown, emulated, held, phases],
    xName: 'offset',
    xUnit: '°',
    xSteps: [15, 30, 45, 60, 90, 180],
    resting: key(),
    data,
    readout,
  };
}

function levelCards(plane: Plane): HTMLElement[] {
  const flat = chartCard(optionsFor(`Cut ${plane.name}, dBi`, () => levels(plane)));
  const polar = polarCard(optionsFor(`Polar ${plane.name}, dBi`, () => levels(plane)));
  flat.title = polar.title = 'Directivity against the angle from the predicted peak';
  watch([showsPhase, showsPolar], () => {
    flat.hidden = showsPhase.value || showsPolar.value;
    polar.hidden = showsPhase.value || !showsPolar.value;
  });
  return [flat, polar];
}

function phaseCard(name: string, path: PhasePath, xName: string, meaning: string): HTMLElement {
  const element = chartCard({ ...optionsFor(`Phase ${name}, °`, () => phasesAlong(path)), xName, wraps: true, ySteps: [45, 90, 180] });
  element.title = `The far field’s phase against ${meaning}`;
  return element;
}

/** A phase mode's turns are counted round its axis, so that circle takes the place of the cut across. */
function phaseCards(): HTMLElement[] {
  const along = phaseCard('along θ', 'theta', 'offset', 'the angle from the predicted peak');
  const across = phaseCard('across θ', 'cross', 'offset', 'the angle from the predicted peak');
  const ring = phaseCard('round the axis', 'ring', 'phi', 'the mode’s own φ, on the circle through the peak');
  watch([showsPhase, phases], () => {
    const hasRing = phases.value?.answer?.latched.ring !== undefined;
    along.hidden = !showsPhase.value;
    across.hidden = !showsPhase.value || hasRing;
    ring.hidden = !showsPhase.value || !hasRing;
  });
  return [along, across, ring];
}

export function cutCards(): HTMLElement[] {
  return [...planes.flatMap(levelCards), ...phaseCards()];
}
