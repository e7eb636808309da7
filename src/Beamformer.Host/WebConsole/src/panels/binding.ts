import { array } from '../api/store';
import { refusal } from '../control/commander';
import { draft, selectedIndex } from '../control/draft';
import { selectedNullIndex } from '../control/nulls';
import { watch } from '../signal';
import type { Field } from '../ui/fields';

/** Keeps a field in step with the draft, and marks it when the service refuses its key. "beam.x" is x of the selected beam, and "null.x" likewise. */
export function bound(key: string, field: Field, applies: () => boolean = () => true): HTMLElement {
  watch([draft, selectedIndex, selectedNullIndex, array, refusal], () => {
    const place = key.replace(/^beam\./, `beams[${selectedIndex.value}].`).replace(/^null\./, `nulls[${selectedNullIndex.value}].`);
    const refused = refusal.value?.place ?? '';
    const isRefused = refused === place || refused.startsWith(`${place}[`) || place.startsWith(`${refused}.`);
    field.input.setAttribute('aria-invalid', String(isRefused));
    field.element.hidden = !applies();
    field.refresh();
  });
  return field.element;
}
