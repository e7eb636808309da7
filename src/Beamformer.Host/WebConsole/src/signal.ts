export interface Source {
  subscribe(listener: () => void): void;
}

/** A value that tells its listeners when it is replaced. */
export class Signal<T> implements Source {
  private readonly listeners: (() => void)[] = [];

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (Object.is(value, this.current)) return;
    this.current = value;
    for (const listener of this.listeners) listener();
  }

  /** For JSON that is parsed afresh each time, so that an equal copy redraws nothing. */
  setIfDifferent(value: T): void {
    if (JSON.stringify(value) !== JSON.stringify(this.current)) this.set(value);
  }

  subscribe(listener: () => void): void {
    this.listeners.push(listener);
  }
}

/** Runs now, and again whenever a source changes. */
export function watch(sources: Source[], run: () => void): void {
  for (const source of sources) source.subscribe(run);
  run();
}
