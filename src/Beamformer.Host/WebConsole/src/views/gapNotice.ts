// Says how the emulated array falls short of the prediction. It lies in the map's margin, so that nothing moves under a drag.
import { emulated } from '../api/emulated';
import { pattern } from '../api/store';
import { type FigureKey, isFigureAstray, isNullAstray } from '../math/gaps';
import { watch } from '../signal';
import { h, setMessage } from '../ui/dom';
import { fixed } from '../ui/format';

const mostGaps = 2;

const figures: [name: string, key: FigureKey, unit: string][] = [
  ['directivity', 'directivityDbi', ' dBi'],
  ['pointing error', 'pointingErrorDeg', '°'],
  ['sidelobe', 'sidelobeDb', ' dB'],
];

function gaps(): string[] {
  const predicted = pattern.value;
  const truth = emulated.value?.figures;
  if (!predicted || !truth) return [];
  const ofFigures = figures
    .filter(([, key]) => isFigureAstray(key, predicted, truth))
    .map(([name, key, unit]) => `${name} ${fixed(truth[key], 1, unit)}, not ${fixed(predicted.figures[key], 1)}`);
  const ofNulls = truth.nulls.flatMap(({ depthDb }, index) => {
    const expected = predicted.nulls[index];
    return expected && isNullAstray(expected, depthDb)
      ? [`${expected.standing ?? `N${index + 1}`} ${fixed(depthDb, 0, ' dB')}, not ${fixed(expected.depthDb, 0)}`]
      : [];
  });
  return [...ofFigures, ...ofNulls];
}

export function gapNotice(): HTMLElement {
  const notice = h('p', { class: 'gap', role: 'status', 'data-gap': '' });
  watch([emulated], () => {
    const told = gaps().slice(0, mostGaps).join('; ');
    setMessage(notice, told && `Emulated: ${told}`);
  });
  return notice;
}
