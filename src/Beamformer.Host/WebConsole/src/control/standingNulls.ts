// The nulls that the service gives every beam. They are no part of the draft.
import { api } from '../api/client';
import { emulated } from '../api/emulated';
import { pattern, standing } from '../api/store';
import type { LatchedNull, PatternNull } from '../api/types';

export const standingNulls = (): PatternNull[] => standing.value?.nulls ?? [];

/** The name to offer. One that is taken would replace that null. */
export function freeNullName(): string {
  const taken = new Set(standingNulls().map((kept) => kept.standing));
  let number = 1;
  while (taken.has(`interferer ${number}`)) number++;
  return `interferer ${number}`;
}

/** Gives the service's warnings. */
export async function keepNull(typedName: string, wanted: PatternNull): Promise<string[]> {
  return (await api.keepNull(typedName.trim() || freeNullName(), wanted)).warnings;
}

export interface Depths {
  latched: LatchedNull | undefined;
  trueDepthDb: number | undefined;
}

/** Undefined while no beam with this null is on. */
export function depthsOfStanding(kept: PatternNull): Depths {
  const index = pattern.value?.nulls.findIndex((latched) => latched.standing === kept.standing) ?? -1;
  return { latched: pattern.value?.nulls[index], trueDepthDb: emulated.value?.figures.nulls[index]?.depthDb };
}
