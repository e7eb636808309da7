// The nulls of the draft. Like any other edit, changing one never turns a beam on.
import { emulated } from '../api/emulated';
import { array, pattern } from '../api/store';
import type { Aimed, Direction, LatchedNull, PatternNull } from '../api/types';
import { directionOf } from '../math/beams';
import { angleBetweenDeg } from '../math/directions';
import { Signal } from '../signal';
import { draft, edit } from './draft';
import { type Depths, keepNull } from './standingNulls';

export const selectedNullIndex = new Signal(0);

/** Whether a click on the map adds a null, in place of steering. */
export const placesNulls = new Signal(false);

export const nulls = (): PatternNull[] => draft.value?.nulls ?? [];

export const selectedNull = (): PatternNull | undefined => nulls()[selectedNullIndex.value];

export function addNull(direction: Aimed): void {
  edit({ nulls: [...nulls(), direction] });
  selectedNullIndex.set(nulls().length - 1);
}

export function hasNullAt(direction: Direction): boolean {
  const mounting = array.value?.mounting;
  return mounting !== undefined && nulls().some((wanted) => angleBetweenDeg(directionOf(wanted, mounting), direction) < 0.01);
}

export function editNull(change: (wanted: PatternNull) => PatternNull): void {
  if (selectedNull()) edit({ nulls: nulls().map((wanted, index) => (index === selectedNullIndex.value ? change(wanted) : wanted)) });
}

export function removeNull(removed: number): void {
  const rest = nulls().filter((_, index) => index !== removed);
  if (removed < selectedNullIndex.value) selectedNullIndex.set(selectedNullIndex.value - 1);
  edit({ nulls: rest.length > 0 ? rest : undefined });
}

/** Turns a null of the draft into a standing one. It leaves the draft only once it stands, so the beam never lacks it. Gives warnings. */
export async function moveToStanding(wanted: PatternNull, typedName: string): Promise<string[]> {
  const warnings = await keepNull(typedName, wanted);
  // The draft may have been replaced by the service's echo of it, whose keys come in another order.
  const keys = ['thetaDeg', 'phiDeg', 'azimuthDeg', 'elevationDeg', 'widthDeg', 'bandwidthHz'] as const;
  const index = nulls().findIndex((other) => keys.every((key) => other[key] === wanted[key]));
  if (index >= 0) removeNull(index);
  return warnings;
}

/** Undefined unless this very null is latched: the draft may be ahead of the array, or refused. */
export function latchedNull(index: number): LatchedNull | undefined {
  const [wanted, latched] = [nulls()[index], pattern.value?.nulls[index]];
  if (!wanted || !latched || latched.standing || !array.value) return undefined;
  const isSame = angleBetweenDeg(directionOf(wanted, array.value.mounting), latched) < 0.01 && (wanted.widthDeg ?? 0) === latched.widthDeg;
  return isSame ? latched : undefined;
}

export function depthsOf(index: number): Depths {
  const latched = latchedNull(index);
  return { latched, trueDepthDb: latched && emulated.value?.figures.nulls[index]?.depthDb };
}

draft.subscribe(() => selectedNullIndex.set(Math.max(0, Math.min(selectedNullIndex.value, nulls().length - 1))));
