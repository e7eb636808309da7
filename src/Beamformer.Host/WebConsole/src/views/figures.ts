import { connection, pattern, status } from '../api/store';
import type { Figures } from '../api/types';
import { watch } from '../signal';
import { h, setText } from '../ui/dom';
import { fixed, frequencyText } from '../ui/format';

const tiles: [name: string, key: keyof Figures, decimals: number, unit: string, meaning: string][] = [
  ['Directivity', 'directivityDbi', 1, ' dBi', 'The peak over the mean on the sphere'],
  ['Beamwidth', 'beamwidthDeg', 1, '°', 'Between the half-power points'],
  ['Highest sidelobe', 'sidelobeDb', 1, ' dB', 'Relative to the peak, the back lobe included'],
  ['Pointing error', 'pointingErrorDeg', 2, '°', 'Between the peak and the nearest aim'],
  ['Level', 'levelDb', 1, ' dB', 'At the peak, relative to all elements at 0 dB and in phase'],
];

export function figuresStrip(): HTMLElement {
  return h('section', { class: 'figures reported', 'aria-label': 'Figures' }, ...tiles.map(([name, key, decimals, unit, meaning]) => {
    const value = h('b', { 'data-figure': key });
    const ideal = h('small');
    watch([pattern], () => {
      setText(value, fixed(pattern.value?.figures[key], decimals, unit));
      setText(ideal, `ideal ${fixed(pattern.value?.idealFigures[key], decimals, unit)}`);
    });
    return h('div', { title: meaning }, h('span', {}, name), value, ideal);
  }));
}

/** Says where the numbers come from. It is part of every exported picture. */
export function provenance(): HTMLElement {
  const caption = h('p', { class: 'provenance' });
  watch([pattern, status, connection], () => {
    const parts = [
      connection.value === 'lost' && 'STALE',
      status.value?.simulated && 'Simulated',
      pattern.value && frequencyText(pattern.value.frequencyHz),
      'Predicted from the codes, not measured',
    ];
    setText(caption, parts.filter(Boolean).join(' · '));
  });
  return caption;
}
