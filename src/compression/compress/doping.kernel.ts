import { drawBelow, type FountainRow, type FountainShape } from "../../codes/fountain/rows.kernel.ts";
import {
  appendGraphRow,
  buildFountainGraph,
  type FountainGraph,
  sumOfRow,
} from "../../codes/fountain/soft/graph.kernel.ts";
import {
  type BitPlane,
  iterateBitPlane,
  WEIGHT_ONE,
  type WeightTables,
  weightOfLlr,
} from "../../codes/fountain/soft/sum-product.kernel.ts";
import { sourceLlr } from "../../codes/fountain/soft/verdict.kernel.ts";
import { abs, clz, divide, type i32, min } from "../../math/fixed/intrinsics.ts";
import { SURE_INPUT } from "../symbols.kernel.ts";
import { passBit, passBits, passUpTo, type Tape } from "./tape.kernel.ts";

// Closed-loop iterative doping (Ndzana 2009, section 4.1.4): the writer runs the reader's decoder, so both know
// what that is least sure of. Files rest on every step here: a change needs a new version of the format.

/** A symbol is worth a bit where the decoder's LLR for it is below 0.6, which is this weight. */
const UNKNOWN_WEIGHT: i32 = WEIGHT_ONE + (WEIGHT_ONE >> 2);
/** Repair symbols leave out the columns that are surer than this: 6 natural-log units, in fine steps. */
const SETTLED_LLR: i32 = 192;
/** More than all the messages to a column can outweigh. */
const DOPED_LLR: i32 = 0x1000000;
const MOST_REPAIR_DEGREE: i32 = 64;
/** The block's entropy is sent over about so many rounds. */
const PLANNED_ROUNDS: i32 = 56;
const MOST_ROUNDS: i32 = 127;
const PATCH_COUNT_BITS: i32 = 4;
export const MOST_PATCHES: i32 = 15;
/** A shorter block is not worth its count of rounds. */
const LEAST_CODED: i32 = 32;

/** A systematic LT code over one block of bits, and its decoder. Arrays have room for the longest block. */
export interface DopingCoder {
  readonly shape: FountainShape;
  readonly row: FountainRow;
  readonly graph: FountainGraph;
  readonly tables: WeightTables;
  /** The first entries of its `channel` are the bits' priors. */
  readonly plane: BitPlane;
  readonly bits: Uint8Array;
  /** The writer's intermediate bits. */
  readonly columns: Int32Array;
  /** By column: the last round in which a repair symbol took it. */
  readonly taken: Uint8Array;
  /** The writer's count of wrong bits at its best round, and their places. */
  readonly patches: Int32Array;
  /** Where the search for a column to dope goes on. */
  cursor: i32;
}

function hasFactor(value: i32): boolean {
  for (let factor: i32 = 2; Math.imul(factor, factor) <= value; factor++)
    if (value % factor === 0) return true;
  return false;
}

/** The source rows of systematic LT for `count` bits, and the intermediate bits that `bits` gives. */
function openBlock(coder: DopingCoder, count: i32): void {
  const shape = coder.shape;
  shape.sources = count;
  shape.columns = count;
  for (shape.prime = count; hasFactor(shape.prime); ) shape.prime++;
  for (shape.ripple = 1; Math.imul(shape.ripple, shape.ripple) << 1 < count; ) shape.ripple++;
  coder.graph.rows = 0;
  buildFountainGraph(shape, coder.row, coder.graph, count);
  for (let column: i32 = 0; column < count; column++) {
    coder.columns[column] = coder.bits[column] as i32;
    coder.columns[column] = sumOfRow(coder.graph, coder.columns, column);
  }
  coder.plane.posteriors.fill(0, 0, count);
  coder.plane.messages.fill(0, 0, coder.graph.rowStart[count] as i32);
  coder.taken.fill(0, 0, count);
  coder.cursor = 0;
}

function isUnknown(coder: DopingCoder, column: i32): boolean {
  return weightOfLlr(coder.tables.weights, coder.plane.posteriors[column] as i32) > UNKNOWN_WEIGHT;
}

/** Passes up to `quota` unknown intermediate bits, but a third of them at most, since one often settles others. */
function passDoped(coder: DopingCoder, tape: Tape, quota: i32): i32 {
  const shape = coder.shape;
  let unknown: i32 = 0;
  for (let column: i32 = 0; column < shape.columns; column++) if (isUnknown(coder, column)) unknown++;
  const count: i32 = min(quota, divide(unknown + 2, 3));
  const stride: i32 = Math.imul(shape.prime, 309) >> 10;
  for (let left: i32 = count; left > 0; ) {
    const column: i32 = (coder.cursor + stride) % shape.prime;
    coder.cursor = column;
    if (column < shape.columns && isUnknown(coder, column)) {
      const bit: i32 = passBit(tape, coder.columns[column] as i32);
      coder.plane.posteriors[column] = bit === 0 ? DOPED_LLR : -DOPED_LLR;
      left--;
    }
  }
  return count;
}

/** Passes up to `quota` repair symbols. Each draws columns until the decoder cannot tell their sum. */
function passRepairs(coder: DopingCoder, tape: Tape, quota: i32, round: i32): void {
  const graph = coder.graph;
  const plane = coder.plane;
  let draws: i32 = coder.shape.columns << 2;
  for (let passed: i32 = 0; passed < quota; passed++) {
    const first = graph.rowStart[graph.rows] as i32;
    if (graph.rows === plane.channel.length || first + MOST_REPAIR_DEGREE > graph.edgeColumn.length) return;
    let degree: i32 = 0;
    for (let weight: i32 = 0; weight <= UNKNOWN_WEIGHT && degree < MOST_REPAIR_DEGREE && draws > 0; draws--) {
      const column: i32 = drawBelow(coder.row, coder.shape.columns);
      const llr = plane.posteriors[column] as i32;
      if ((coder.taken[column] as i32) !== round && abs(llr) <= SETTLED_LLR && !isUnknown(coder, column)) {
        coder.taken[column] = round;
        coder.row.columns[degree++] = column;
        weight += weightOfLlr(coder.tables.weights, llr);
      }
    }
    if (degree === 0) return;
    appendGraphRow(graph, coder.row.columns, degree);
    plane.messages.fill(0, first, first + degree);
    const bit: i32 = passBit(tape, sumOfRow(graph, coder.columns, graph.rows - 1));
    plane.channel[graph.rows - 1] = bit === 0 ? SURE_INPUT : -SURE_INPUT;
  }
}

/** Writes the decoder's decisions to `bits`. For the writer it only lists where they differ, and counts those. */
function decide(coder: DopingCoder, writing: boolean): i32 {
  let wrong: i32 = 0;
  for (let index: i32 = 0; index < coder.shape.sources && wrong <= MOST_PATCHES; index++) {
    const bit: i32 = sourceLlr(coder.shape, coder.plane, index) >>> 31;
    if (!writing) coder.bits[index] = bit;
    else if (bit !== (coder.bits[index] as i32)) coder.row.columns[wrong++] = index;
  }
  return wrong;
}

/** The symbols that go before a round's iteration. `start` is where the block's first went. */
function passRound(coder: DopingCoder, tape: Tape, round: i32, start: i32, entropy: i32): void {
  if (round > 1) {
    const usual: i32 = divide(entropy, PLANNED_ROUNDS) + 1;
    const quota: i32 = tape.at - start > entropy - (entropy >> 3) ? (usual + 1) >> 1 : usual;
    passRepairs(coder, tape, quota - passDoped(coder, tape, quota), round);
  }
  iterateBitPlane(coder.graph, coder.tables, coder.plane);
}

/**
 * Writes the rounds after which the block is shortest, and returns how many, or 0 where its systematic symbols
 * are no longer. Naming the last few wrong bits is cheaper than waiting for doping to hit them.
 */
function writeRounds(coder: DopingCoder, tape: Tape, count: i32, entropy: i32): i32 {
  const start: i32 = tape.at;
  const placeBits: i32 = 32 - clz(count - 1);
  let best: i32 = 0;
  let bestEnd: i32 = start;
  let shortest: i32 = count;
  for (let round: i32 = 1; round <= MOST_ROUNDS && tape.at - start + PATCH_COUNT_BITS < shortest; round++) {
    passRound(coder, tape, round, start, entropy);
    const wrong: i32 = decide(coder, true);
    const length: i32 = tape.at - start + PATCH_COUNT_BITS + Math.imul(wrong, placeBits);
    if (wrong <= MOST_PATCHES && length < shortest) {
      best = round;
      bestEnd = tape.at;
      shortest = length;
      coder.patches[0] = wrong;
      for (let patch: i32 = 0; patch < wrong; patch++)
        coder.patches[patch + 1] = coder.row.columns[patch] as i32;
    }
  }
  tape.at = bestEnd;
  return best;
}

function passPatches(coder: DopingCoder, tape: Tape, last: i32): void {
  const count: i32 = passBits(tape, coder.patches[0] as i32, PATCH_COUNT_BITS);
  for (let patch: i32 = 1; patch <= count; patch++) {
    const index: i32 = min(last, passUpTo(tape, coder.patches[patch] as i32, last));
    if (!tape.writing) coder.bits[index] = (coder.bits[index] as i32) ^ 1;
  }
}

/** Returns the rounds that the block took. */
function passRounds(coder: DopingCoder, tape: Tape, count: i32, entropy: i32): i32 {
  const head: i32 = tape.at;
  let rounds: i32 = passUpTo(tape, 0, MOST_ROUNDS);
  const start: i32 = tape.at;
  openBlock(coder, count);
  if (tape.writing) {
    rounds = writeRounds(coder, tape, count, entropy);
    const end: i32 = tape.at;
    tape.at = head;
    passUpTo(tape, rounds, MOST_ROUNDS);
    tape.at = end;
  } else {
    for (let round: i32 = 1; round <= rounds; round++) passRound(coder, tape, round, start, entropy);
    decide(coder, false);
  }
  return rounds;
}

/** Passes the first `count` of `bits`, whose priors promise `entropy` bits in all. */
export function passBlock(coder: DopingCoder, tape: Tape, count: i32, entropy: i32): void {
  if (count >= LEAST_CODED && passRounds(coder, tape, count, entropy) > 0)
    passPatches(coder, tape, count - 1);
  else
    for (let index: i32 = 0; index < count; index++)
      coder.bits[index] = passBit(tape, coder.bits[index] as i32);
}
