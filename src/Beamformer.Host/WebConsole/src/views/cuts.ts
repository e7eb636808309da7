import { emulated } from '../api/emulated';
import { pattern, status } from '../api/store';
import { watch } from '../signal';
import { fixed } from '../ui/format';
import { chartCard, legend, type Line } from './chart';
import { shown } from './display';

const lines: Line[] = [
  { name: 'Latched', colour: 'series-1', widthPx: 2 },
  { name: 'Ideal', colour: 'series-2', dash: [3, 4], widthPx: 1 },
  { name: 'Emulated', colour: 'series-4', dash: [7, 2], widthPx: 1.5 },
];

function key(): HTMLElement {
  const element = legend(lines);
  watch([status], () => element.lastElementChild?.toggleAttribute('hidden', !status.value?.simulated));
  return element;
}

function cut(title: string, latched: 'thetaDbi' | 'crossDbi', ideal: 'idealThetaDbi' | 'idealCrossDbi'): HTMLElement {
  const element = chartCard({
    title,
    lines,
    sources: [shown, emulated],
    xUnit: '°',
    xSteps: [15, 30, 45, 60, 90, 180],
    resting: key(),
    data() {
      const cuts = pattern.value?.cuts;
      if (!cuts || !shown.value) return undefined;
      const trueDbi = emulated.value?.cuts[latched] ?? cuts.offsetsDeg.map(() => null);
      return { x: cuts.offsetsDeg, lines: [cuts[latched], cuts[ideal], trueDbi], yRange: [shown.value.bottomDbi, shown.value.topDbi + 2] };
    },
    readout(offsetDeg, [latchedDbi, idealDbi, trueDbi]) {
      const predicted = `${fixed(offsetDeg, 1)}°: ${fixed(latchedDbi, 1)}, ideal ${fixed(idealDbi, 1)}`;
      return emulated.value ? `${predicted}, emulated ${fixed(trueDbi, 1)}` : predicted;
    },
  });
  element.title = 'Directivity against the angle from the predicted peak';
  return element;
}

export function cutCards(): HTMLElement[] {
  return [cut('Cut along θ, dBi', 'thetaDbi', 'idealThetaDbi'), cut('Cut across θ, dBi', 'crossDbi', 'idealCrossDbi')];
}
