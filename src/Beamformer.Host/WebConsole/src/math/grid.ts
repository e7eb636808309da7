import type { Direction, PackedGrid } from '../api/types';
import { clamp, wrapDeg } from './directions';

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

  dbiTowards({ thetaDeg, phiDeg }: Direction): number {
    const y = (clamp(thetaDeg, 0, 180) / 180) * this.thetaSteps;
    const x = (wrapDeg(phiDeg) / 180) * this.thetaSteps;
    const row = Math.min(Math.floor(y), this.thetaSteps - 1);
    const column = Math.floor(x);
    const inRow = (at: number) => this.dbiAt(at, column) * (column + 1 - x) + this.dbiAt(at, column + 1) * (x - column);
    return inRow(row) * (row + 1 - y) + inRow(row + 1) * (y - row);
  }
}
