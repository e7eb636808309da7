// Labelled inputs that follow a value, but never while the operator is typing in them.
import { type Signal, type Source, watch } from '../signal';
import { button, h } from './dom';

export interface Field {
  element: HTMLElement;
  input: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;
  refresh(): void;
}

function labelled(label: string, input: Field['input'], unit = ''): HTMLElement {
  input.setAttribute('aria-label', label);
  return h('label', { class: 'field' }, h('span', {}, label), h('span', { class: 'control' }, input, h('span', { class: 'unit' }, unit)));
}

/** `write` gives a complaint if it cannot use the text. */
export function typedField(
  label: string,
  input: HTMLInputElement | HTMLTextAreaElement,
  unit: string,
  read: () => string,
  write: (text: string) => string | undefined,
): Field {
  let isTyping = false;
  const refresh = () => {
    const text = read();
    if (!isTyping && input.value !== text) input.value = text;
  };
  const commit = () => {
    if (!isTyping) return;
    isTyping = false;
    const complaint = write(input.value);
    if (complaint === undefined) return;
    isTyping = true;
    input.setCustomValidity(complaint);
    if (document.activeElement === input) input.reportValidity();
  };
  input.addEventListener('input', () => {
    isTyping = true;
    input.setCustomValidity('');
  });
  input.addEventListener('change', commit);
  input.addEventListener('blur', () => {
    // A list is too much work to throw away for one slip, so it stays, marked. A number falls back to the command's.
    if (input instanceof HTMLTextAreaElement && input.validity.customError) return;
    isTyping = false;
    input.setCustomValidity('');
    refresh();
  });
  return { element: labelled(label, input, unit), input, refresh };
}

export interface NumberOptions {
  unit?: string;
  decimals?: number;
  read(): number | undefined;
  write(value: number): void;
  /** Makes the field optional: emptying it asks for the default. */
  clear?: () => void;
}

export function numberField(label: string, options: NumberOptions): Field {
  const input = h('input', { type: 'number', step: 'any', autocomplete: 'off' });
  const read = () => {
    const value = options.read();
    return value === undefined ? '' : String(Number(value.toFixed(options.decimals ?? 2)));
  };
  return typedField(label, input, options.unit ?? '', read, (text) => {
    if (text !== '') options.write(Number(text));
    else if (options.clear && !input.validity.badInput) options.clear();
    else return 'Type a number.';
    return undefined;
  });
}

export function megahertzField(
  label: string,
  readHz: () => number | undefined,
  writeHz: (frequencyHz: number) => void,
  clear?: () => void,
): Field {
  return numberField(label, {
    unit: 'MHz',
    decimals: 6,
    read: () => {
      const frequencyHz = readHz();
      return frequencyHz === undefined ? undefined : frequencyHz / 1e6;
    },
    write: (frequencyMHz) => writeHz(Math.round(frequencyMHz * 1e6)),
    clear,
  });
}

export function selectField<T extends string>(
  label: string,
  names: Record<NoInfer<T>, string>,
  read: () => T,
  write: (value: T) => void,
): Field {
  const input = h('select', {}, ...Object.entries<string>(names).map(([value, name]) => h('option', { value }, name)));
  input.addEventListener('change', () => write(input.value as T));
  const refresh = () => {
    if (input.value !== read()) input.value = read();
  };
  return { element: labelled(label, input), input, refresh };
}

export function checkbox(label: string, sources: Source[], read: () => boolean, write: (checked: boolean) => void): HTMLElement {
  const input = h('input', { type: 'checkbox' });
  input.addEventListener('change', () => write(input.checked));
  watch(sources, () => (input.checked = read()));
  return h('label', { class: 'check' }, input, label);
}

/** A row of buttons of which one is pressed. */
export function segments<T>(label: string, choice: Signal<T>, options: [value: T, name: string][]): HTMLElement {
  const buttons = options.map(([value, name]) => {
    const element = button(name, () => choice.set(value));
    watch([choice], () => element.setAttribute('aria-pressed', String(choice.value === value)));
    return element;
  });
  return h('div', { class: 'segments', role: 'group', 'aria-label': label }, ...buttons);
}
