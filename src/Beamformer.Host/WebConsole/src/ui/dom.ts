import type { Source } from '../signal';

type Attributes = Record<string, string>;

/** Builds an element. Strings become text, never markup. */
export function h<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Attributes = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** Takes two clicks. It asks in place, because a dialog would take Escape and cover the safe button. */
export function deleteButton(label: string, onDelete: () => void): HTMLButtonElement {
  const element = button(
    '×',
    () => {
      if (element.classList.toggle('armed')) setText(element, 'Delete?');
      else onDelete();
    },
    { class: 'quiet', 'aria-label': label },
  );
  element.addEventListener('blur', () => {
    element.classList.remove('armed');
    setText(element, '×');
  });
  return element;
}

/** Leaves equal text alone, which keeps selections and spares screen readers a repeat. */
export function setText(element: HTMLElement, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Shows the text, or hides the element if there is none. */
export function setMessage(element: HTMLElement, text: string | undefined): void {
  element.hidden = !text;
  setText(element, text ?? '');
}

/** Draws at most once a screen frame, only after a source or the size has changed, and only while the element is shown. */
export function paintOnChange(element: HTMLElement, sources: Source[], draw: (widthPx: number, heightPx: number) => void): () => void {
  let isDue = false;
  const request = () => {
    if (isDue) return;
    isDue = true;
    requestAnimationFrame(() => {
      isDue = false;
      if (element.clientWidth > 0 && element.clientHeight > 0) draw(element.clientWidth, element.clientHeight);
    });
  };
  new ResizeObserver(request).observe(element);
  for (const source of sources) source.subscribe(request);
  return request;
}

/** Clears the canvas to this size, and gives a context that is measured in CSS pixels. */
export function freshContext(
  canvas: HTMLCanvasElement,
  widthPx: number,
  heightPx: number,
  scale = devicePixelRatio,
): CanvasRenderingContext2D {
  canvas.width = Math.round(widthPx * scale);
  canvas.height = Math.round(heightPx * scale);
  const context = canvas.getContext('2d');
  if (!context) throw new Error('This browser cannot draw on a canvas.');
  context.scale(scale, scale);
  return context;
}

export function card(title: string, extras: Node[], ...content: Node[]): HTMLElement {
  return h('section', { class: 'card', 'aria-label': title }, h('header', {}, h('h2', {}, title), ...extras), ...content);
}
