// Every request and socket of the console is made here.
import { Signal } from '../signal';
import type {
  Calibration,
  CalibrationList,
  CalibrationRequest,
  Located,
  MeasurementReport,
  MeasurementRequest,
  RunList,
} from './measuringTypes';
import { authorization, needsToken, subprotocols, token } from './token';
import type {
  ArrayInfo,
  BandSweep,
  Command,
  Direction,
  FieldPoint,
  FieldSource,
  Figures,
  FrameEvent,
  Latched,
  PatternNull,
  PresetList,
  ScanReport,
  ScanRequest,
  ScanTableRequest,
  Schemas,
  StateEvent,
} from './types';

const root = new URL('api/v1/', document.baseURI);
const requestTimeoutMs = 120_000;
const longJobTimeoutMs = 3_600_000;
const safeTimeoutMs = 5000;
const silenceMs = 5000;
const reconnectMs = 1000;

/** A refusal, or with no status, a request that got no answer and so may or may not have taken effect. */
export class ApiError extends Error {
  constructor(
    message: string,
    readonly status?: number,
    readonly place?: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export async function send(
  method: string,
  route: string,
  body?: unknown,
  timeoutMsOrStop: number | AbortSignal = requestTimeoutMs,
  offered = token.value,
): Promise<Response> {
  const isForm = body instanceof FormData;
  const response = await fetch(new URL(route, root), {
    method,
    headers: { ...authorization(offered), ...(body !== undefined && !isForm && { 'Content-Type': 'application/json' }) },
    body: body === undefined ? null : isForm || body instanceof Blob ? body : JSON.stringify(body),
    cache: 'no-store',
    signal: typeof timeoutMsOrStop === 'number' ? AbortSignal.timeout(timeoutMsOrStop) : timeoutMsOrStop,
  }).catch(() => {
    throw new ApiError('The service did not answer.');
  });
  if (response.ok) return response;
  // A late refusal of an earlier token says nothing about the present one.
  if (response.status === 401 && offered === token.value) needsToken.set(true);
  const problem = (await response.json().catch(() => ({}))) as Partial<Schemas['ProblemDetails']>;
  throw new ApiError(problem.detail ?? `The service answered ${response.status}.`, response.status, problem.place);
}

export async function json<T>(response: Promise<Response>): Promise<T> {
  return (await (await response).json()) as T;
}

function namedRoute(folder: string, name: string): string {
  // A URL cannot carry these two as names: it would resolve them as folders.
  if (name === '.' || name === '..') throw new ApiError('A name needs more than dots.', 400);
  return `${folder}/${encodeURIComponent(name)}`;
}

function locate(files: File[], options: Record<string, string | number | undefined>): Promise<Located> {
  const form = new FormData();
  for (const file of files) form.append('files', file);
  const query = new URLSearchParams(
    Object.entries(options).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])),
  );
  return json(send('POST', `locate?${query.toString()}`, form, longJobTimeoutMs));
}

/** The answer to this page's last scan. Only that has the warnings about a table's columns. */
export const startedScan = new Signal<ScanReport | undefined>(undefined);

/** A file goes as it is, so that a refusal can name its line. */
async function startScan(request: ScanRequest | ScanTableRequest | Blob): Promise<void> {
  startedScan.set(await json<ScanReport>(send('PUT', 'table' in request ? 'scan/table' : 'scan', request)));
}

function fieldAt({ thetaDeg, phiDeg }: Direction, source: FieldSource): Promise<FieldPoint> {
  const query = new URLSearchParams({ thetaDeg: String(thetaDeg), phiDeg: String(phiDeg), source });
  return json(send('GET', `pattern/at?${query.toString()}`));
}

export const api = {
  /** Succeeds if the service takes this token. */
  probe: (offered: string) => send('GET', 'status', undefined, silenceMs, offered),
  array: () => json<ArrayInfo>(send('GET', 'array')),
  band: () => json<BandSweep>(send('GET', 'band')),
  fieldAt,
  phase: (withEmulated: boolean) => json<Schemas['PhaseView']>(send('GET', `pattern/phase?emulated=${String(withEmulated)}`)),
  patternCsv: async (table: Schemas['FieldTable'], source: FieldSource) =>
    (await send('GET', `pattern/csv?table=${table}&source=${source}`)).blob(),
  weights: async () => (await send('GET', 'weights')).blob(),
  steer: (command: Command, ifActive: boolean) => json<Latched>(send('PUT', ifActive ? 'beam?ifActive=true' : 'beam', command)),
  safe: () => json<Latched>(send('POST', 'safe', undefined, safeTimeoutMs)),
  startScan,
  stopScan: () => json<ScanReport>(send('DELETE', 'scan')),
  scanLog: async () => (await send('GET', 'scan/log')).blob(),
  enableElement: (element: number, enabled: boolean) => json<Latched>(send('PUT', `elements/${element}`, { enabled })),
  presets: () => json<PresetList>(send('GET', 'presets')),
  savePreset: async (name: string, command: Command) => send('PUT', namedRoute('presets', name), command),
  deletePreset: async (name: string) => send('DELETE', namedRoute('presets', name)),
  standingNulls: () => json<Schemas['StandingNullList']>(send('GET', 'nulls')),
  keepNull: async (name: string, wanted: PatternNull) => json<Latched>(send('PUT', namedRoute('nulls', name), wanted)),
  removeNull: async (name: string) => json<Latched>(send('DELETE', namedRoute('nulls', name))),
  simulatedFigures: () => json<Figures>(send('GET', 'simulator/figures')),
  adoptState: (folder: string) => json<Latched>(send('POST', `state/adopt?folder=${encodeURIComponent(folder)}`)),
  dismissState: (folder: string) => send('POST', `state/dismiss?folder=${encodeURIComponent(folder)}`),
  startMeasurement: (request: MeasurementRequest) => json<MeasurementReport>(send('PUT', 'measurement', request)),
  measurement: () => json<MeasurementReport>(send('GET', 'measurement')),
  cancelMeasurement: () => send('DELETE', 'measurement'),
  runs: () => json<RunList>(send('GET', 'readings')),
  deleteRun: (id: string) => send('DELETE', `readings/${encodeURIComponent(id)}`),
  instruments: () => json<Schemas['NamedInstrumentList']>(send('GET', 'instruments')),
  tryInstruments: (request: Schemas['TrialRequest']) => json<Schemas['TrialReport']>(send('POST', 'instruments/try', request)),
  probePositions: (positioner: string) =>
    json<Schemas['PositionsResponse']>(
      send('GET', `calibrations/positions${positioner && `?positioner=${encodeURIComponent(positioner)}`}`),
    ),
  calibrations: () => json<CalibrationList>(send('GET', 'calibrations')),
  calibration: (id: number) => json<Calibration>(send('GET', `calibrations/${id}`)),
  calibrate: (request: CalibrationRequest) => json<Schemas['CalibrationResponse']>(send('POST', 'calibrations', request, longJobTimeoutMs)),
  activateCalibration: (id: number) => send('PUT', 'calibrations/active', { id }),
  surveys: () => json<Schemas['SurveyList']>(send('GET', 'surveys')),
  planSurvey: (request: Schemas['SurveyPreviewRequest']) => json<Schemas['SurveyPreview']>(send('POST', 'surveys/plan', request)),
  continueSurvey: (stop: string) => send('POST', 'surveys/continue', { stop }),
  solveSurvey: (id: string, request: Schemas['SurveySolveRequest']) =>
    json<Schemas['CalibrationResponse']>(send('POST', `surveys/${encodeURIComponent(id)}/solve`, request, longJobTimeoutMs)),
  deleteSurvey: (id: string) => send('DELETE', `surveys/${encodeURIComponent(id)}`),
  locate,
};

export interface EventHandlers {
  state(event: StateEvent): void;
  frame(event: FrameEvent): void;
  lost(): void;
}

/** Follows /events for good. The service speaks every second, so silence counts as a lost connection: a pulled cable closes nothing. */
export function followEvents(handlers: EventHandlers): void {
  const url = new URL('events', root);
  url.protocol = url.protocol.replace('http', 'ws');
  const socket = new WebSocket(url, subprotocols());
  let watchdog = setTimeout(drop, silenceMs);

  function drop(): void {
    clearTimeout(watchdog);
    socket.onmessage = socket.onclose = null;
    socket.close();
    handlers.lost();
    // A browser does not say why a socket was refused, so only a request can tell that the token is wanted.
    if (!needsToken.value) api.probe(token.value).catch(() => undefined);
    setTimeout(() => followEvents(handlers), reconnectMs);
  }

  socket.onclose = drop;
  socket.onmessage = (message: MessageEvent<string>) => {
    clearTimeout(watchdog);
    watchdog = setTimeout(drop, silenceMs);
    needsToken.set(false);
    const event = JSON.parse(message.data) as Schemas['EventMessage'];
    if (event.type === 'state') handlers.state(event);
    if (event.type === 'frame') handlers.frame(event);
  };
}
