// The whole-sphere map, which is also the main steering surface.
import { api } from '../api/client';
import { array, frame, measurement, status } from '../api/store';
import type { Direction } from '../api/types';
import { dragToSteer, steerWithArrowKeys } from '../control/gestures';
import { placesNulls } from '../control/nulls';
import { Signal, type Source, watch } from '../signal';
import { card, freshContext, h, paintOnChange, setText } from '../ui/dom';
import { segments } from '../ui/fields';
import { theme } from '../ui/theme';
import { addCsvButton } from './csvButton';
import { chosenKind, mapAxes, type PatternKind, shown, showsPhase, whyNoPattern } from './display';
import { gapNotice } from './gapNotice';
import { BearingArea, MapArea, SkyArea } from './mapAreas';
import { drawMap, drawPhaseMap } from './mapDrawing';
import { type Cursor, mapReadout } from './mapReadout';
import { zoneOverlay } from './mapZones';
import { shownPhase } from './phase';
import { viewOptionsToggle } from './viewOptions';
import { zoneRefusalNotice } from './zoneFigures';

export interface MapOverlay {
  /** The map is redrawn when one of these changes. */
  sources: Source[];
  draw(context: CanvasRenderingContext2D, area: MapArea): void;
  /** Sees a press before the beam is steered, and gives true to keep it from steering. */
  press?(event: PointerEvent, area: MapArea, surface: HTMLElement): boolean;
  /** The exact direction of a marker under the cursor, which is then read in place of the cursor's own. */
  markerAt?(event: PointerEvent, area: MapArea): Direction | undefined;
}

const overlays: MapOverlay[] = [];
const canvas = h('canvas', {
  class: 'steerable',
  tabindex: '0',
  role: 'application',
  'aria-label': 'Whole-sphere map. Drag, or use the arrow keys, to steer the beam.',
});
const plot = h('div', { class: 'plot reported' }, canvas);

let lastArea: { key: string; area: MapArea } | undefined;

/** The same object until it changes, because a turned map works out the direction of each of its pixels once. */
function presentArea(): MapArea {
  const { clientWidth, clientHeight } = plot;
  const mounting = array.value?.mounting;
  const key = JSON.stringify([clientWidth, clientHeight, mapAxes.value, mounting]);
  if (lastArea?.key !== key) {
    const TurnedArea = { array: undefined, bearing: BearingArea, sky: SkyArea }[mapAxes.value];
    const area = TurnedArea && mounting ? new TurnedArea(clientWidth, clientHeight, mounting) : new MapArea(clientWidth, clientHeight);
    lastArea = { key, area };
  }
  return lastArea.area;
}

const repaint = paintOnChange(plot, [shown, shownPhase, showsPhase, mapAxes, array, theme], (widthPx, heightPx) => {
  const context = freshContext(canvas, widthPx, heightPx);
  const area = presentArea();
  if (shownPhase.value) drawPhaseMap(context, area, shownPhase.value);
  else drawMap(context, area, showsPhase.value ? undefined : shown.value);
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

function followCursor(): Signal<Cursor | undefined> {
  const cursor = new Signal<Cursor | undefined>(undefined);
  const move = (event: PointerEvent) => {
    const area = presentArea();
    const marked = overlays.map((overlay) => overlay.markerAt?.(event, area)).find(Boolean);
    const isInside = area.contains(event.offsetX, event.offsetY);
    cursor.set(isInside ? { direction: marked ?? area.pointedAt(event), isDragging: event.buttons !== 0 } : undefined);
  };
  canvas.addEventListener('pointermove', move);
  canvas.addEventListener('pointerup', move);
  canvas.addEventListener('pointerleave', () => cursor.set(undefined));
  return cursor;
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
  canvas.addEventListener('pointerdown', (event) => {
    const area = presentArea();
    if (event.button !== 0 || !event.isPrimary || !area.contains(event.offsetX, event.offsetY)) return;
    // A half-typed field commits on losing the focus, and that must come before this press rather than undo it.
    canvas.focus({ preventScroll: true });
    if (overlays.some((overlay) => overlay.press?.(event, area, canvas))) return;
    dragToSteer(canvas, event, (moved) => presentArea().pointedAt(moved));
  });
  steerWithArrowKeys(canvas, (from, rightDeg, downDeg) => presentArea().stepped(from, rightDeg, downDeg));
  plot.append(invitation(), gapNotice(), zoneRefusalNotice());
  addMapOverlay(zoneOverlay);
  addCsvButton(plot, {
    title: 'Map',
    sources: [shown],
    isReady: () => shown.value !== undefined,
    make: () => shown.value && api.patternCsv(mapAxes.value === 'array' ? 'map' : 'sky', shown.value.kind),
  });

  const places = segments('A click places', placesNulls, [
    [false, 'Beam'],
    [true, 'Null'],
  ]);
  return card('Map', [places, kindChoice(), viewOptionsToggle()], plot, mapReadout(followCursor()));
}
