// What the Design view asks for, and what it was told.
import { messageOf } from '../api/client';
import { type AssessmentReport, type AssessmentSettings, designApi, type DesignReport, type DesignStatus } from '../api/design';
import { Signal } from '../signal';

export type ArraySource = 'live' | 'design' | 'file' | 'none';

/** One of the two arrays that are set side by side. */
export interface Side {
  letter: string;
  source: Signal<ArraySource>;
  file: Signal<File | undefined>;
}

export interface WishDraft {
  minHz: number;
  maxHz: number;
  directivityDbi: number;
  minElevationDeg?: number;
}

const progressIntervalMs = 300;

const side = (letter: string, source: ArraySource): Side => ({
  letter,
  source: new Signal(source),
  file: new Signal<File | undefined>(undefined),
});

export const sides = [side('A', 'live'), side('B', 'none')] as const;
export const wish = new Signal<WishDraft>({ minHz: 1.7e9, maxHz: 2.2e9, directivityDbi: 15 });
export const settings = new Signal<AssessmentSettings>({});
export const designed = new Signal<DesignReport | undefined>(undefined);
export const reports = new Signal<AssessmentReport[]>([]);
export const designFailure = new Signal<string | undefined>(undefined);

/** Set while a job runs. */
export const progress = new Signal<DesignStatus | undefined>(undefined);

let job: AbortController | undefined;

export function cancelJob(): void {
  job?.abort();
}

async function followProgress(stop: AbortSignal): Promise<void> {
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, progressIntervalMs));
    const status = await designApi.progress().catch(() => undefined);
    if (stop.aborted) return;
    if (status?.running) progress.set(status);
  }
}

async function run(work: (stop: AbortSignal) => Promise<void>): Promise<void> {
  const own = new AbortController();
  job = own;
  designFailure.set(undefined);
  progress.set({ running: true });
  void followProgress(own.signal);
  try {
    await work(own.signal);
  } catch (error) {
    if (!own.signal.aborted) designFailure.set(messageOf(error));
  }
  own.abort();
  progress.set(undefined);
}

/** Undefined stands for the service's own array. */
async function configurationOf({ letter, source, file }: Side): Promise<string | undefined> {
  if (source.value === 'live') return undefined;
  if (source.value === 'design') {
    if (!designed.value) throw new Error(`Array ${letter} is the design, but there is none yet. Press Design first.`);
    return designed.value.configuration;
  }
  if (!file.value) throw new Error(`Array ${letter} is a file, but none is chosen.`);
  return file.value.text().catch(() => {
    throw new Error(`Array ${letter}’s file cannot be read. If it was edited, choose it again.`);
  });
}

/** Only the service can read a configuration, so a quick assessment of each tells its band. */
async function middleOfSharedBandHz(ask: ((settings: AssessmentSettings) => Promise<AssessmentReport>)[]): Promise<number | undefined> {
  let [lowHz, highHz] = [0, Infinity];
  for (const assessWith of ask) {
    const { frequenciesHz } = (await assessWith({ frequencies: 2, stepDeg: 90, trials: 10, deadPercent: 0 })).assessment.coverage;
    lowHz = Math.max(lowHz, Math.min(...frequenciesHz));
    highHz = Math.min(highHz, Math.max(...frequenciesHz));
  }
  return lowHz <= highHz ? (lowHz + highHz) / 2 : undefined;
}

/** The second array is held to the first one's sky and limit, or their figures could not be compared. */
async function assessSides(stop: AbortSignal): Promise<void> {
  const chosen = sides.filter(({ source }) => source.value !== 'none');
  const configurations = await Promise.all(chosen.map(configurationOf));
  const ask = configurations.map(
    (configuration, index) => (wanted: AssessmentSettings) =>
      designApi.assess({ configuration, settings: wanted }, stop).catch((error: unknown) => {
        throw new Error(`Array ${chosen[index]?.letter ?? ''}: ${messageOf(error)}`);
      }),
  );
  const frequencyHz = ask.length > 1 ? await middleOfSharedBandHz(ask) : undefined;
  const { beam = {}, ...others } = settings.value;
  let shared: AssessmentSettings = frequencyHz === undefined ? settings.value : { ...others, command: { frequencyHz, beams: [beam] } };
  const found: AssessmentReport[] = [];
  for (const assessWith of ask) {
    const report = await assessWith(shared);
    found.push(report);
    const { coverage, sidelobeLimitDb } = report.assessment;
    shared = { ...shared, minElevationDeg: coverage.minElevationDeg, sidelobeLimitDb };
  }
  reports.set(found);
}

export const assess = (): Promise<void> => run(assessSides);

/** The new design is assessed at once, over its own sky. */
export const design = (): Promise<void> =>
  run(async (stop) => {
    const { minHz, maxHz, directivityDbi, minElevationDeg } = wish.value;
    designed.set(await designApi.design({ band: { minHz, maxHz }, directivityDbi, minElevationDeg }, stop));
    reports.set([]);
    if (!sides.some(({ source }) => source.value === 'design')) sides[0].source.set('design');
    settings.set({ ...settings.value, minElevationDeg });
    await assessSides(stop);
  });
