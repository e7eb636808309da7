import { frame } from '../api/store';
import { wrapDeg } from '../math/directions';
import { Signal, watch } from '../signal';
import { freshContext, h, setText } from '../ui/dom';
import { cssColour, lossScale, phaseScale, type Rgb } from '../ui/scales';

const fullLossDb = 32;

export const colouredBy = new Signal<'phase' | 'attenuation'>('phase');

export function colourOf(element: number): Rgb {
  const latched = frame.value?.elements;
  return colouredBy.value === 'phase'
    ? phaseScale(wrapDeg(latched?.phasesDeg[element] ?? 0) / 360)
    : lossScale(-(latched?.gainsDb[element] ?? -fullLossDb) / fullLossDb);
}

export function elementKey(): HTMLElement {
  const [low, bar, high] = [h('span'), h('canvas'), h('span')];
  watch([colouredBy], () => {
    const isPhase = colouredBy.value === 'phase';
    setText(low, isPhase ? '0°' : '0');
    setText(high, isPhase ? '360°' : `${fullLossDb} dB`);
    const context = freshContext(bar, 64, 1, 1);
    for (let x = 0; x < 64; x++) {
      context.fillStyle = cssColour((isPhase ? phaseScale : lossScale)(x / 63));
      context.fillRect(x, 0, 1, 1);
    }
  });
  return h('div', { class: 'element-key' }, low, bar, high);
}
