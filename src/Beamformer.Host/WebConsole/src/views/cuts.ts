import { pattern } from '../api/store';
import { fixed } from '../ui/format';
import { chartCard, legend, type Line } from './chart';
import { shown } from './display';

const lines: Line[] = [
  { name: 'Latched', colour: 'series-1', widthPx: 2 },
  { name: 'Ideal', colour: 'series-2', dash: [3, 4], widthPx: 1 },
];

function cut(title: string, latched: 'thetaDbi' | 'crossDbi', ideal: 'idealThetaDbi' | 'idealCrossDbi'): HTMLElement {
  const element = chartCard({
    title,
    lines,
    sources: [shown],
    xUnit: '°',
    xSteps: [15, 30, 45, 60, 90, 180],
    resting: legend(lines),
    data() {
      const cuts = pattern.value?.cuts;
      return (
        cuts &&
        shown.value && { x: cuts.offsetsDeg, lines: [cuts[latched], cuts[ideal]], yRange: [shown.value.bottomDbi, shown.value.topDbi + 2] }
      );
    },
    readout: (offsetDeg, [latchedDbi, idealDbi]) => `${fixed(offsetDeg, 1)}°: ${fixed(latchedDbi, 1)}, ideal ${fixed(idealDbi, 1)}`,
  });
  element.title = 'Directivity against the angle from the peak';
  return element;
}

export function cutCards(): HTMLElement[] {
  return [cut('Cut along θ, dBi', 'thetaDbi', 'idealThetaDbi'), cut('Cut across θ, dBi', 'crossDbi', 'idealCrossDbi')];
}
