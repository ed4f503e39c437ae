import { type i32, min, within } from "../../../math/fixed/intrinsics.ts";

/** A source block's parameters (RFC 6330, section 5.3.3.3). Its columns are the intermediate symbols. */
export interface RaptorqShape {
  /** K, the source symbols. */
  readonly sources: i32;
  /** K', with the symbols of zeros that pad them. */
  readonly padded: i32;
  /** S, the LDPC checks. */
  readonly ldpcChecks: i32;
  /** H, the HDPC checks. */
  readonly hdpcChecks: i32;
  /** W, the LT columns. */
  readonly ltColumns: i32;
  /** P, the permanently inactive columns. */
  readonly piColumns: i32;
  /** L - 1. */
  readonly lastColumn: i32;
  /** P1, the least prime that is not below P. */
  readonly piPrime: i32;
  /** A and B of section 5.3.5.4, which follow from the systematic index. */
  readonly tupleFactor: i32;
  readonly tupleOffset: i32;
  /** V0 to V3 of RFC 6330, section 5.5. */
  readonly randomWords: Int32Array;
  /** The degree distribution of RFC 6330, section 5.3.5.2. */
  readonly degreeBounds: Int32Array;
}

const DEGREE_DRAWS: i32 = 1 << 20;

/** Rand of section 5.3.5.1. */
function raptorqRandom(shape: RaptorqShape, seed: i32, offset: i32, bound: i32): i32 {
  let word: i32 = 0;
  for (let table: i32 = 0; table < 4; table++)
    word ^= shape.randomWords[(table << 8) + ((((seed >>> (table << 3)) & 0xff) + offset) & 0xff)] as i32;
  // The word is unsigned, so its lowest bit is brought in afterwards.
  const rest: i32 = (((word >>> 1) % bound) << 1) | (word & 1);
  return within(rest < bound ? rest : rest - bound, 0, DEGREE_DRAWS - 1);
}

function stepModulo(value: i32, step: i32, modulus: i32): i32 {
  return value + step < modulus ? value + step : value + step - modulus;
}

/** Lists the columns of an internal symbol id: Tuple and Enc, of sections 5.3.5.4 and 5.3.5.3. */
function listTuple(shape: RaptorqShape, listed: Int32Array, id: i32): i32 {
  const seed: i32 = (shape.tupleOffset + Math.imul(id, shape.tupleFactor)) | 0;
  const draw: i32 = raptorqRandom(shape, seed, 0, DEGREE_DRAWS);
  let degree: i32 = 1;
  while (draw >= (shape.degreeBounds[degree] as i32)) degree++;
  degree = min(degree, shape.ltColumns - 2);
  let step: i32 = 1 + raptorqRandom(shape, seed, 1, shape.ltColumns - 1);
  let column: i32 = raptorqRandom(shape, seed, 2, shape.ltColumns);
  let count: i32 = 0;
  for (; count < degree; count++) {
    listed[count] = within(column, 0, shape.lastColumn);
    column = stepModulo(column, step, shape.ltColumns);
  }
  const total: i32 = degree + 2 + (degree < 4 ? raptorqRandom(shape, id, 3, 2) : 0);
  step = 1 + raptorqRandom(shape, id, 4, shape.piPrime - 1);
  column = raptorqRandom(shape, id, 5, shape.piPrime);
  while (count < total) {
    if (column < shape.piColumns) listed[count++] = within(shape.ltColumns + column, 0, shape.lastColumn);
    column = stepModulo(column, step, shape.piPrime);
  }
  return count;
}

/** Lists the columns of an encoding symbol id, and returns how many. Repair symbols pass over the padding. */
export function listRaptorqSymbol(shape: RaptorqShape, listed: Int32Array, index: i32): i32 {
  return listTuple(shape, listed, index < shape.sources ? index : index + shape.padded - shape.sources);
}

/** The rows that sum to zero: the LDPC checks, and then the padding. */
export function listRaptorqFixed(shape: RaptorqShape, listed: Int32Array, row: i32): i32 {
  const checks = shape.ldpcChecks;
  if (row >= checks) return listTuple(shape, listed, shape.sources + row - checks);
  const covered: i32 = shape.ltColumns - checks;
  let count: i32 = 0;
  let back: i32 = checks;
  for (let first: i32 = 0; first < covered; first += checks) {
    // Column i of circulant c has its ones in rows i, i + c + 1 and i + 2 (c + 1).
    let member: i32 = row;
    back--;
    for (let one: i32 = 0; one < 3; one++) {
      if (first + member < covered) listed[count++] = within(first + member, 0, shape.lastColumn);
      member = stepModulo(member, back, checks);
    }
  }
  listed[count] = within(covered + row, 0, shape.lastColumn);
  listed[count + 1] = within(shape.ltColumns + (row % shape.piColumns), 0, shape.lastColumn);
  listed[count + 2] = within(shape.ltColumns + ((row + 1) % shape.piColumns), 0, shape.lastColumn);
  return count + 3;
}

/** The two HDPC checks that have a one in this column of MT, a byte each. */
export function raptorqChecksAt(shape: RaptorqShape, column: i32): i32 {
  const first: i32 = raptorqRandom(shape, column + 1, 6, shape.hdpcChecks);
  const second: i32 = stepModulo(
    first,
    1 + raptorqRandom(shape, column + 1, 7, shape.hdpcChecks - 1),
    shape.hdpcChecks,
  );
  return within(first | (second << 8), 0, 0xfff);
}
