// The whole-sphere map, which is also the main steering surface.
import { array, frame, measurement, status } from '../api/store';
import type { Direction } from '../api/types';
import { selectedIndex } from '../control/draft';
import { dragToSteer, steerWithArrowKeys } from '../control/gestures';
import { placesNulls } from '../control/nulls';
import { snapped, toBearing } from '../math/directions';
import { Signal, type Source, watch } from '../signal';
import { card, freshContext, h, paintOnChange, setText } from '../ui/dom';
import { segments } from '../ui/fields';
import { fixed } from '../ui/format';
import { theme } from '../ui/theme';
import { chosenKind, type PatternKind, rangeDb, shown, whyNoPattern } from './display';
import { gapNotice } from './gapNotice';
import { drawMap, MapArea } from './mapDrawing';

export interface MapOverlay {
  /** The map is redrawn when one of these changes. */
  sources: Source[];
  draw(context: CanvasRenderingContext2D, area: MapArea): void;
  /** Sees a press before the beam is steered, and gives true to keep it from steering. */
  press?(event: PointerEvent, area: MapArea, surface: HTMLElement): boolean;
}

const overlays: MapOverlay[] = [];
const canvas = h('canvas', {
  class: 'steerable',
  tabindex: '0',
  role: 'application',
  'aria-label': 'Whole-sphere map. Drag, or use the arrow keys, to steer the beam.',
});
const plot = h('div', { class: 'plot reported' }, canvas);

const repaint = paintOnChange(plot, [shown, theme], (widthPx, heightPx) => {
  const context = freshContext(canvas, widthPx, heightPx);
  const area = new MapArea(widthPx, heightPx);
  drawMap(context, area, shown.value);
  for (const overlay of overlays) {
    context.save();
    overlay.draw(context, area);
    context.restore();
  }
});

/** Draws on top of the pattern, and of the overlays added before. */
export function addMapOverlay(overlay: MapOverlay): void {
  overlays.push(overlay);
  for (const source of overlay.sources) source.subscribe(repaint);
  repaint();
}

function invitation(): HTMLElement {
  const headline = h('b');
  const advice = h('span');
  const element = h('div', { class: 'invitation' }, headline, advice);
  watch([shown, status, frame, measurement], () => {
    element.hidden = shown.value !== undefined;
    const [why, what] = whyNoPattern();
    setText(headline, why);
    setText(advice, what);
  });
  return element;
}

function readout(cursor: Signal<Direction | undefined>): HTMLElement {
  const element = h('footer', { class: 'hint', 'data-readout': 'map' });
  watch([cursor, shown, selectedIndex, placesNulls], () => {
    const direction = cursor.value;
    if (!direction || !array.value) {
      setText(
        element,
        placesNulls.value
          ? 'Click to add a null. Drag one to move it.'
          : `Drag or use the arrow keys to steer beam ${selectedIndex.value + 1}. Shift-click adds a null.`,
      );
      return;
    }
    const { azimuthDeg, elevationDeg } = toBearing(direction, array.value.mounting);
    const angles = `θ ${fixed(direction.thetaDeg, 1)}°  φ ${fixed(direction.phiDeg, 1)}°  ·  az ${fixed(azimuthDeg, 1)}°  el ${fixed(elevationDeg, 1)}°`;
    setText(element, shown.value ? `${angles}  ·  ${fixed(shown.value.grid.dbiTowards(direction), 1, ' dBi')}` : angles);
  });
  return element;
}

function kindChoice(): HTMLElement {
  const choice = segments<PatternKind>('Pattern shown', chosenKind, [
    ['latched', 'Latched'],
    ['ideal', 'Ideal'],
    ['emulated', 'Emulated'],
  ]);
  watch([status], () => choice.lastElementChild?.toggleAttribute('hidden', !status.value?.simulated));
  return choice;
}

export function mapCard(): HTMLElement {
  const cursor = new Signal<Direction | undefined>(undefined);
  const area = () => new MapArea(plot.clientWidth, plot.clientHeight);
  const directionAt = (event: PointerEvent) => snapped(area().directionAt(event.offsetX, event.offsetY));

  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0 || !event.isPrimary || !area().contains(event.offsetX, event.offsetY)) return;
    // A half-typed field commits on losing the focus, and that must come before this press rather than undo it.
    canvas.focus({ preventScroll: true });
    if (!overlays.some((overlay) => overlay.press?.(event, area(), canvas))) dragToSteer(canvas, event, directionAt);
  });
  canvas.addEventListener('pointermove', (event) =>
    cursor.set(area().contains(event.offsetX, event.offsetY) ? directionAt(event) : undefined),
  );
  canvas.addEventListener('pointerleave', () => cursor.set(undefined));
  steerWithArrowKeys(canvas);
  plot.append(invitation(), gapNotice());

  const choices = [
    segments('A click places', placesNulls, [
      [false, 'Beam'],
      [true, 'Null'],
    ]),
    kindChoice(),
    segments('Range', rangeDb, [
      [25, '25 dB'],
      [40, '40 dB'],
      [60, '60 dB'],
    ]),
  ];
  return card('Map', choices, plot, readout(cursor));
}
