// Lines of a chart. Null is a gap in a line, and undefined a place where only other lines were sampled.
export type Samples = (number | null | undefined)[];

export interface Trace {
  x: number[];
  y: Samples;
}

/** Puts traces on one axis without interpolating, so that every value stays a true one. An absent trace is all gaps. */
export function aligned(traces: (Trace | undefined)[]): { x: number[]; lines: Samples[] } {
  const x = [...new Set(traces.flatMap((trace) => trace?.x ?? []))].sort((a, b) => a - b);
  const lines = traces.map((trace) => {
    const values = new Map(trace?.x.map((at, index) => [at, trace.y[index]]));
    return x.map((at) => (trace ? values.get(at) : null));
  });
  return { x, lines };
}

/** The line's own sample at or next to this place. */
export function valueNear(line: Samples, index: number): number | null {
  return [0, -1, 1, -2, 2].map((step) => line[index + step]).find((value) => value !== undefined) ?? null;
}

/** How far a drawn phase may run past ±180°, so that one which stays near there does not hop between the two. */
export const phaseLimitDeg = 200;

/** Breaks the line where it comes round. */
export function drawnPhasesDeg(phasesDeg: Samples): Samples {
  let lastDeg: number | null = null;
  return phasesDeg.map((phaseDeg) => {
    if (phaseDeg === undefined) return undefined;
    const nearestDeg = phaseDeg === null || lastDeg === null ? phaseDeg : phaseDeg + 360 * Math.round((lastDeg - phaseDeg) / 360);
    lastDeg = nearestDeg !== null && Math.abs(nearestDeg) <= phaseLimitDeg ? nearestDeg : null;
    return lastDeg;
  });
}
