// The state stays "active" while beams are blanked, so this says which are off, and why.
import { status } from '../api/store';
import { watch } from '../signal';
import { h, setMessage } from './dom';

export function blankedBadge(): HTMLElement {
  const badge = h('span', { class: 'badge blanked reported', role: 'status', 'aria-label': 'Blanked beams' });
  watch([status], () => {
    const blanked = status.value?.blanked ?? [];
    const numbers = blanked.map(({ beam }) => beam).join(', ');
    setMessage(badge, blanked.length === 0 ? undefined : `${blanked.length === 1 ? 'Beam' : 'Beams'} ${numbers} blanked`);
    badge.title = blanked.map(({ beam, blockedBy }) => `Beam ${beam} is blocked by ${blockedBy}`).join('\n');
  });
  return badge;
}
