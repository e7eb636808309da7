import { freshContext, h } from '../ui/dom';
import { themeColour } from '../ui/theme';

const marginPx = 10;

/** A PNG of the plots and words inside the element, where they stand on the screen. Controls that are not chosen are left out. */
export function pictureOf(root: HTMLElement): Promise<Blob> {
  const bounds = root.getBoundingClientRect();
  const canvas = h('canvas');
  const context = freshContext(canvas, bounds.width + 2 * marginPx, bounds.height + 2 * marginPx, 2);
  context.fillStyle = themeColour('surface');
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.translate(marginPx - bounds.left, marginPx - bounds.top);
  context.textBaseline = 'middle';
  draw(context, root);
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error('The browser could not make the picture.'))));
  });
}

/** Text that wraps is drawn a word at a time. */
function drawText(context: CanvasRenderingContext2D, text: Text): void {
  const range = new Range();
  range.selectNode(text);
  for (const piece of text.data.matchAll(range.getClientRects().length > 1 ? /\S+/g : /.+/gs)) {
    range.setStart(text, piece.index);
    range.setEnd(text, piece.index + piece[0].length);
    const place = range.getBoundingClientRect();
    context.fillText(piece[0], place.left, place.top + place.height / 2, place.width);
  }
}

function draw(context: CanvasRenderingContext2D, element: Element): void {
  if (
    element.getClientRects().length === 0 ||
    element.matches('.hint, .check, .csv, .view-toggle, .holding button, [aria-pressed=false], [aria-selected=false]')
  )
    return;
  const box = element.getBoundingClientRect();
  if (element instanceof HTMLCanvasElement) {
    context.drawImage(element, box.left, box.top, box.width, box.height);
    return;
  }

  const style = getComputedStyle(element);
  context.save();
  if (style.overflow !== 'visible') {
    context.beginPath();
    context.rect(box.left, box.top, box.width, box.height);
    context.clip();
  }
  for (const child of element.childNodes) {
    if (child instanceof Element) draw(context, child);
    if (child instanceof Text) {
      context.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      context.fillStyle = style.color;
      drawText(context, child);
    }
  }
  context.restore();
}
