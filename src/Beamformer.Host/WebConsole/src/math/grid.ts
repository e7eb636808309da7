import type { PackedGrid } from '../api/types';

/** A whole-sphere pattern, unpacked. */
export class Grid {
  readonly thetaSteps: number;
  readonly topDbi: number;
  private readonly stepDb: number;
  private readonly bytes: string;
  private readonly exactDb?: number[];

  constructor(packed: PackedGrid) {
    this.thetaSteps = packed.thetaSteps;
    this.topDbi = packed.topDbi;
    this.stepDb = packed.stepDb;
    this.bytes = atob(packed.levels);
    this.exactDb = packed.exactDb;
  }

  /** Columns wrap round, so the one at φ = 360° exists too. */
  dbiAt(row: number, column: number): number {
    const columns = 2 * this.thetaSteps;
    const index = row * columns + (column % columns);
    return this.exactDb?.[index] ?? this.topDbi - this.stepDb * this.bytes.charCodeAt(index);
  }
}
