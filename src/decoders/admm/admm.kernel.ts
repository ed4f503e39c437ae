import { byteLength, xorBit } from "../../math/algebra/bits.kernel.ts";
import { abs, divide, type i32, max } from "../../math/fixed/intrinsics.ts";
import { clip } from "../../math/fixed/saturate.kernel.ts";
import { projectOnParity, SURE } from "./polytope.kernel.ts";

/**
 * Feldman's linear program, by the alternating direction method of multipliers (Barman, Liu, Draper and Recht 2013).
 * Each check keeps a replica of its bits that meets its own inequalities, and a multiplier for each that grows while
 * replica and bit differ. A bit is the mean of what its checks and the channel say. Checks are updated in turn.
 */
export interface Admm {
  readonly llrMax: i32;
  /** What the source says of each message bit, in 16ths of a step. */
  readonly prior: i32;
  readonly multiplierMax: i32;
  /** The first edge of each row, and the end of the last. */
  readonly rowStart: Int32Array;
  /** The column of each edge. */
  readonly edgeColumn: Int32Array;
  /** Negative for a sent bit that belongs to no column. */
  readonly sentColumns: Int32Array;
  readonly messageColumns: Int32Array;
  /** By column: 4,096 over its number of checks. */
  readonly shares: Uint16Array;
  /** By column: its cost, plus each check's replica less its multiplier. Positive favours 0. */
  readonly totals: Int16Array;
  /** By edge. */
  readonly replicas: Int16Array;
  readonly multipliers: Int16Array;
  /** For one check: the point that is projected, and the result. */
  readonly point: Int16Array;
  readonly nearest: Int16Array;
  heard: boolean;
}

export const COST_MAX: i32 = 4095;
/** Costs are brought to this mean size, which sets the method's penalty. */
const MEAN_COST: i32 = 768;
/** Over-relaxation: a replica's step towards its bit is this many eighths of the way. */
const STRIDE: i32 = 15;

/** Sums each column's LLRs, times `side`, in 16ths of a step. */
export function sumColumnCosts(admm: Admm, llr: Int8Array, side: i32): void {
  admm.totals.fill(0);
  admm.heard = false;
  for (let bit: i32 = 0; bit < admm.messageColumns.length; bit++)
    admm.totals[admm.messageColumns[bit] as i32] = admm.prior;
  for (let index: i32 = 0; index < admm.sentColumns.length; index++) {
    const column = admm.sentColumns[index] as i32;
    const value: i32 = clip(llr[index] as i32, admm.llrMax);
    if (column < 0 || value === 0) continue;
    admm.totals[column] = clip((admm.totals[column] as i32) + Math.imul(value, side << 4), 32767);
    admm.heard = true;
  }
}

/** With a `side` of -1, it seeks the codeword that is farthest from what arrived. */
export function beginAdmm(admm: Admm, llr: Int8Array, side: i32): void {
  const totals = admm.totals;
  let sizes: i32 = 0;
  let count: i32 = 0;
  sumColumnCosts(admm, llr, side);
  for (let column: i32 = 0; column < totals.length; column++) {
    sizes += abs(totals[column] as i32);
    if ((totals[column] as i32) !== 0) count++;
  }
  // The optimum does not depend on the scale of the costs, but the way to it does.
  const mean: i32 = max(1, divide(sizes, max(1, count)));
  for (let column: i32 = 0; column < totals.length; column++)
    totals[column] = clip(divide(Math.imul(totals[column] as i32, MEAN_COST), mean), COST_MAX);
  admm.replicas.fill(0);
  admm.multipliers.fill(0);
}

function updateReplica(admm: Admm, first: i32, degree: i32): void {
  for (let place: i32 = 0; place < degree; place++) {
    const column = admm.edgeColumn[first + place] as i32;
    const replica = admm.replicas[first + place] as i32;
    const bit: i32 = clip(
      divide(Math.imul(admm.totals[column] as i32, admm.shares[column] as i32), 4096),
      SURE,
    );
    admm.point[place] =
      replica + divide(Math.imul(bit - replica, STRIDE), 8) + (admm.multipliers[first + place] as i32);
  }
  projectOnParity(admm.point, degree, admm.nearest);
  for (let place: i32 = 0; place < degree; place++) {
    const edge: i32 = first + place;
    const column = admm.edgeColumn[edge] as i32;
    const replica: i32 = clip(admm.nearest[place] as i32, SURE);
    const multiplier: i32 = clip((admm.point[place] as i32) - replica, admm.multiplierMax);
    const before: i32 = (admm.replicas[edge] as i32) - (admm.multipliers[edge] as i32);
    admm.totals[column] = (admm.totals[column] as i32) + replica - multiplier - before;
    admm.replicas[edge] = replica;
    admm.multipliers[edge] = multiplier;
  }
}

/** The checks that the signs fail. One with a total of 0 counts as `undecided`. */
export function countFailures(admm: Admm, undecided: i32): i32 {
  let failures: i32 = 0;
  for (let row: i32 = 1; row < admm.rowStart.length; row++) {
    let signs: i32 = 0;
    let decided = true;
    for (let edge = admm.rowStart[row - 1] as i32; edge < (admm.rowStart[row] as i32); edge++) {
      const total = admm.totals[admm.edgeColumn[edge] as i32] as i32;
      signs ^= total;
      if (total === 0) decided = false;
    }
    failures += decided ? signs >>> 31 : undecided;
  }
  return failures;
}

/** One iteration. True once the bits, rounded, are a codeword. */
export function stepAdmm(admm: Admm): boolean {
  for (let row: i32 = 1; row < admm.rowStart.length; row++) {
    const first = admm.rowStart[row - 1] as i32;
    updateReplica(admm, first, (admm.rowStart[row] as i32) - first);
  }
  for (let bit: i32 = 0; bit < admm.messageColumns.length; bit++)
    if ((admm.totals[admm.messageColumns[bit] as i32] as i32) === 0) return false;
  return admm.heard && countFailures(admm, 1) === 0;
}

export function finishAdmm(admm: Admm, message: Uint8Array): void {
  const columns = admm.messageColumns;
  for (let index: i32 = 0; index < byteLength(columns.length); index++) message[index] = 0;
  for (let bit: i32 = 0; bit < columns.length; bit++)
    xorBit(message, bit, (admm.totals[columns[bit] as i32] as i32) >>> 31);
}
