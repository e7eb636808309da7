// Steering by pointer and by arrow key.
import { array } from '../api/store';
import type { Direction } from '../api/types';
import { directionOf } from '../math/beams';
import { halts, live } from './commander';
import { selectedBeam, steerTowards } from './draft';

/** Steers from this press until the pointer lifts, or until the array goes safe. */
export function dragToSteer(surface: HTMLElement, press: PointerEvent, directionAt: (event: PointerEvent) => Direction): void {
  const haltsAtPress = halts.value;
  steerTowards(directionAt(press), 'key');
  followPointer(surface, press, (event) => {
    if (halts.value === haltsAtPress) steerTowards(directionAt(event), 'adjust');
  });
}

export function followPointer(surface: HTMLElement, press: PointerEvent, move: (event: PointerEvent) => void): void {
  const lifted = new AbortController();
  const listen = (type: 'pointermove' | 'pointerup' | 'lostpointercapture', listener: (event: PointerEvent) => void) =>
    surface.addEventListener(
      type,
      (event) => {
        if (event.pointerId === press.pointerId) listener(event);
      },
      { signal: lifted.signal },
    );
  surface.setPointerCapture(press.pointerId);
  listen('pointermove', move);
  listen('pointerup', () => lifted.abort());
  listen('lostpointercapture', () => lifted.abort());
}

const arrows: Record<string, [right: number, down: number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** Calls back with a step of 1°, or 10° with Shift. */
export function onArrowKey(surface: HTMLElement, step: (rightDeg: number, downDeg: number, event: KeyboardEvent) => void): void {
  surface.addEventListener('keydown', (event) => {
    const arrow = arrows[event.key];
    if (!arrow || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const sizeDeg = event.shiftKey ? 10 : 1;
    step(arrow[0] * sizeDeg, arrow[1] * sizeDeg, event);
  });
}

export function steerWithArrowKeys(surface: HTMLElement, stepped: (from: Direction, rightDeg: number, downDeg: number) => Direction): void {
  let haltsAtPress = halts.value;
  onArrowKey(surface, (rightDeg, downDeg, event) => {
    // A key that is still held down from before "safe" is not a new command.
    if (event.repeat && (halts.value !== haltsAtPress || !live.value)) return;
    haltsAtPress = halts.value;
    const beam = selectedBeam();
    if (!beam || !array.value) return;
    steerTowards(stepped(directionOf(beam, array.value.mounting), rightDeg, downDeg), event.repeat ? 'adjust' : 'key');
  });
}
