import { clz, divide, type i32, min } from "../../math/fixed/intrinsics.ts";
import { mix32 } from "../../math/random.kernel.ts";

// Packets and devices in the field rest on these rows: they can never change.

export const KIND_LT: i32 = 0;
export const KIND_SYSTEMATIC_LT: i32 = 1;
export const KIND_TS004_V1: i32 = 2;
export const KIND_TS004_V2: i32 = 3;

/** In place of a degree: d with chance 1/(d (d - 1)), and 1 with what is left (Luby 2002, definition 9). */
export const DEGREE_SOLITON: i32 = 0;
/** In place of a degree: d below the last entry's, with a chance in proportion to 1/d (definition 11). */
export const DEGREE_HARMONIC: i32 = -1;

/**
 * All that fixes a fountain's graph. Each symbol sent is the XOR of some columns. The columns are the source
 * symbols and then the precode's parity symbols; for systematic LT they are intermediate symbols.
 */
export interface FountainShape {
  readonly kind: i32;
  sources: i32;
  /** The precode's checks: a prime, or 0. */
  readonly checks: i32;
  columns: i32;
  /** The least prime that is not below `columns`. */
  prime: i32;
  readonly seed: i32;
  /** Systematic LT: how far back a source row finds its near column, and how many others it may take. */
  ripple: i32;
  readonly farLimit: i32;
  /** A 16-bit draw picks the first entry whose bound it does not pass. */
  readonly bounds: Int32Array;
  readonly degrees: Int32Array;
}

/** Where a row is built. */
export interface FountainRow {
  /** The state of the generator. */
  counter: i32;
  /** Room for every column. */
  readonly columns: Int32Array;
}

/** A source symbol lies in this many checks of the precode. */
export const PRECODE_WEIGHT: i32 = 3;
export const TAIL_COLUMNS: i32 = 32;
export const TAIL_DEGREE: i32 = 16;

function drawWord(row: FountainRow): i32 {
  row.counter = (row.counter + (0x9e3779b9 | 0)) | 0;
  return mix32(row.counter);
}

/** By rejection, since small chips cannot divide. */
export function drawBelow(row: FountainRow, bound: i32): i32 {
  const mask: i32 = 0x7fffffff >> (clz(bound) - 1);
  let value: i32 = drawWord(row) & mask;
  while (value >= bound) value = drawWord(row) & mask;
  return value;
}

function drawDegree(shape: FountainShape, row: FountainRow): i32 {
  const pick: i32 = drawWord(row) >>> 16;
  let entry: i32 = 0;
  while (pick > (shape.bounds[entry] as i32)) entry++;
  let degree = shape.degrees[entry] as i32;
  if (degree === DEGREE_SOLITON) {
    // The first d from 2 on at which a chance of 1/d comes up.
    degree = 1;
    do degree = degree < shape.columns ? degree + 1 : 1;
    while (drawBelow(row, degree) !== 0);
    return degree;
  }
  if (degree === DEGREE_HARMONIC) {
    const spike = shape.degrees[shape.degrees.length - 1] as i32;
    degree = drawBelow(row, spike - 1) + 1;
    while (drawBelow(row, degree) !== 0) degree = drawBelow(row, spike - 1) + 1;
  }
  return degree;
}

/** Steps of one size, modulo a prime, never meet a column twice, so nothing need be remembered. */
function walkColumns(shape: FountainShape, row: FountainRow, count: i32, limit: i32): void {
  const step: i32 = drawBelow(row, shape.prime - 1) + 1;
  let column: i32 = drawBelow(row, shape.prime);
  for (let found: i32 = 0; found < count; ) {
    column += step;
    if (column >= shape.prime) column -= shape.prime;
    if (column < limit) row.columns[found++] = column;
  }
}

/** Parity line `line`, from 1, of LoRaWAN TS004. Version 2 draws again where version 1 repeats itself. */
function ts004Line(shape: FountainShape, line: i32, marks: Int32Array): i32 {
  const fragments: i32 = shape.sources;
  const modulus: i32 = (fragments & (fragments - 1)) === 0 ? fragments + 1 : fragments;
  let state: i32 = 1 + Math.imul(1001, line);
  for (let column: i32 = 0; column < fragments; column++) marks[column] = 0;
  for (let drawn: i32 = 0; drawn < fragments >> 1; ) {
    state = (state >> 1) + (((state ^ (state >> 5)) & 1) << 22);
    const column: i32 = state % modulus;
    if (column < fragments && (shape.kind === KIND_TS004_V1 || (marks[column] as i32) === 0)) {
      marks[column] = 1;
      drawn++;
    }
  }
  let count: i32 = 0;
  for (let column: i32 = 0; column < fragments; column++) {
    if ((marks[column] as i32) !== 0) marks[count++] = column;
  }
  return count;
}

/**
 * Source row i of systematic LT ends with column i and else holds only earlier ones, so these rows are
 * invertible by construction. They are made to look like the rows that peeling would pick from an LT code:
 * one column was solved a moment ago, and the degree grows as k / (k - i), as the soliton's does.
 */
function sourceRow(shape: FountainShape, index: i32, row: FountainRow): i32 {
  const near: i32 = index - shape.ripple;
  let count: i32 = 0;
  if (near >= 0) {
    count = min(divide(index - 1, shape.sources - index + 1), shape.farLimit);
    walkColumns(shape, row, count, index - 1);
    for (let far: i32 = 0; far < count; far++) {
      if ((row.columns[far] as i32) === near) row.columns[far] = index - 1;
    }
    row.columns[count++] = near;
  }
  row.columns[count] = index;
  return count + 1;
}

/** Few source rows come after the last columns, so the heavier repair rows each take half of those too. */
function tailRow(shape: FountainShape, degree: i32, row: FountainRow): i32 {
  const tail: i32 = shape.sources - TAIL_COLUMNS;
  let count: i32 = min(degree, tail);
  walkColumns(shape, row, count, tail);
  const chosen: i32 = drawWord(row);
  for (let place: i32 = 0; place < TAIL_COLUMNS; place++) {
    if (((chosen >> place) & 1) !== 0) row.columns[count++] = tail + place;
  }
  return count;
}

/** Lists the distinct columns of the symbol at `index`, from 0, and returns how many. */
export function symbolRow(shape: FountainShape, index: i32, row: FountainRow): i32 {
  const source: boolean = index >= 0 && index < shape.sources;
  if (shape.kind >= KIND_TS004_V1) {
    row.columns[0] = index;
    return source ? 1 : ts004Line(shape, index + 1 - shape.sources, row.columns);
  }
  row.counter = index;
  row.counter = drawWord(row) ^ shape.seed;
  if (source && shape.kind === KIND_SYSTEMATIC_LT) return sourceRow(shape, index, row);
  const degree: i32 = drawDegree(shape, row);
  if (shape.kind === KIND_SYSTEMATIC_LT && degree >= TAIL_DEGREE && shape.sources > TAIL_COLUMNS) {
    return tailRow(shape, degree, row);
  }
  walkColumns(shape, row, degree, shape.columns);
  return degree;
}

/**
 * Lists a check of the precode, with its parity column last. The sources come in groups as long as there are
 * checks; group g joins each check to three of its members, g + 1 and then 2 (g + 1) places apart.
 */
export function checkRow(shape: FountainShape, check: i32, row: FountainRow): i32 {
  let count: i32 = 0;
  let stride: i32 = 1;
  for (let first: i32 = 0; first < shape.sources; first += shape.checks) {
    let member: i32 = check;
    for (let taken: i32 = 1; taken <= PRECODE_WEIGHT; taken++) {
      if (first + member < shape.sources) row.columns[count++] = first + member;
      member = (member + Math.imul(taken, stride)) % shape.checks;
    }
    stride++;
  }
  row.columns[count] = shape.sources + check;
  return count + 1;
}
