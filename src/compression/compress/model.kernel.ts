import { divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { chanceOfOne, fixedLog, PROBABILITY_SHIFT } from "../../math/fixed/logarithm.kernel.ts";

// Files rest on this arithmetic: a change needs a new version of the format.

/** A neighbourhood is read in bands: one place each way, twice, then both ways together at doubling widths. */
export const BANDS: i32 = 9;
const BAND_INPUTS: i32 = 6;
export const INPUTS: i32 = 64;
/** Inputs have 8 fraction bits. */
const UNIT: i32 = 256;
const WEIGHT_CAP: i32 = 0x3ffff;
/** A sequence is cut into this many segments at most. */
export const SEGMENTS: i32 = 1024;
/** A node is named by the least value that goes to its right, from 1. The weights of node 0 serve all. */
export const NODES: i32 = 256;

/** A sequence of bytes, each known only to lie in a range that every plane narrows. */
export interface Sequence {
  length: i32;
  /** The range of each, with both ends included. */
  readonly least: Uint8Array;
  readonly most: Uint8Array;
  /** By least << 8 | most: the node that splits that range. */
  readonly splits: Uint8Array;
  /** What is known at each place from an earlier sequence, as a level. */
  readonly beside: Uint8Array;
  /** The level of each range: see `levelOf`. */
  readonly levels: Uint8Array;
}

export interface PlaneModel {
  /** By node and input, with 16 fraction bits. */
  readonly weights: Int32Array;
  /** By node: the bits that it has learnt from. */
  readonly lessons: Int32Array;
  /** By node, segment and bit: how often that came. */
  readonly counts: Int32Array;
  /** Scratch: four words a band, for its packed counts and the sums of its two kinds of level. */
  readonly tallies: Int32Array;
}

/** 16 times the natural logarithm of the middle of a range, counting values from 1. */
export function levelOf(least: i32, most: i32): i32 {
  return (fixedLog(least + 1) + fixedLog(min(most, (least << 1) + 2) + 1)) >> 7;
}

export function nodeAt(sequence: Sequence, place: i32): i32 {
  return sequence.splits[((sequence.least[place] as i32) << 8) | (sequence.most[place] as i32)] as i32;
}

function countsAt(sequence: Sequence, place: i32): i32 {
  const width: i32 = max(256, divide(sequence.length, SEGMENTS) + 1);
  return (Math.imul(nodeAt(sequence, place), SEGMENTS) + divide(place, width)) << 1;
}

/** ln(ones / zeros) as an input, with `head` added to each. */
function countedOdds(zeros: i32, ones: i32, head: i32): i32 {
  return (fixedLog(ones + head) - fixedLog(zeros + head)) >> 2;
}

/** Counts the neighbours from `first` to `last` that lie below the range, in its two halves, and above it. */
function tallyBand(
  sequence: Sequence,
  tallies: Int32Array,
  at: i32,
  place: i32,
  first: i32,
  last: i32,
): void {
  const leasts = sequence.least;
  const mosts = sequence.most;
  const least = leasts[place] as i32;
  const most = mosts[place] as i32;
  const split: i32 = nodeAt(sequence, place);
  const end: i32 = min(last, sequence.length - 1);
  let packed: i32 = 0;
  let level: i32 = 0;
  let beside: i32 = 0;
  for (let other: i32 = max(0, first); other <= end; other++) {
    const low = leasts[other] as i32;
    const high = mosts[other] as i32;
    // Four counts of a byte each, without a branch.
    packed += ((high - least) >>> 31) + (((high - split) >>> 31) << 8);
    packed += (((split - 1 - low) >>> 31) << 16) + (((most - low) >>> 31) << 24);
    level += sequence.levels[other] as i32;
    beside += sequence.beside[other] as i32;
  }
  tallies[at] = (tallies[at] as i32) + packed;
  tallies[at + 1] = (tallies[at + 1] as i32) + level;
  tallies[at + 2] = (tallies[at + 2] as i32) + beside;
}

/** Writes what is known around a place, from `inputs[start]` on. */
export function gatherInputs(
  sequence: Sequence,
  model: PlaneModel,
  place: i32,
  inputs: Int16Array,
  start: i32,
): void {
  const tallies = model.tallies;
  tallies.fill(0);
  for (let band: i32 = 0; band < 4; band++) {
    const other: i32 = place + ((band & 1) === 0 ? -1 - (band >> 1) : 1 + (band >> 1));
    tallyBand(sequence, tallies, band << 2, place, other, other);
  }
  for (let band: i32 = 4; band < BANDS; band++) {
    const near: i32 = 1 << (band - 3);
    tallyBand(sequence, tallies, band << 2, place, place - (near << 1), place - near - 1);
    tallyBand(sequence, tallies, band << 2, place, place + near + 1, place + (near << 1));
  }
  const farLevel: i32 = (tallies[((BANDS - 1) << 2) + 1] as i32) >> 4;
  const farBeside: i32 = (tallies[((BANDS - 1) << 2) + 2] as i32) >> 4;
  let at: i32 = start;
  let zeros: i32 = 0;
  let ones: i32 = 0;
  for (let band: i32 = 0; band < BANDS; band++) {
    const packed = tallies[band << 2] as i32;
    const width: i32 = band < 4 ? 0 : band - 2;
    const below: i32 = packed & 0xff;
    const left: i32 = ((packed >> 8) & 0xff) - below;
    const above: i32 = packed >> 24;
    const right: i32 = ((packed >> 16) & 0xff) - above;
    const level: i32 = ((tallies[(band << 2) + 1] as i32) << 2) >> width;
    const beside: i32 = ((tallies[(band << 2) + 2] as i32) << 2) >> width;
    inputs[at] = (below << 8) >> width;
    inputs[at + 1] = (left << 8) >> width;
    inputs[at + 2] = (right << 8) >> width;
    inputs[at + 3] = (above << 8) >> width;
    inputs[at + 4] = band === BANDS - 1 ? level - 64 : (level - farLevel) << 1;
    inputs[at + 5] = band === BANDS - 1 ? beside - 64 : (beside - farBeside) << 1;
    at += BAND_INPUTS;
    zeros += left;
    ones += right;
    if (band >= 4) inputs[at++] = countedOdds(zeros, ones, 2);
  }
  const counts: i32 = countsAt(sequence, place);
  const own = sequence.beside[place] as i32;
  inputs[at] = countedOdds(model.counts[counts] as i32, model.counts[counts + 1] as i32, 4);
  inputs[at + 1] = ((own << 2) - farBeside) << 1;
  inputs[at + 2] = own === 0 ? UNIT : 0;
  inputs[at + 3] = own === 0 && (sequence.beside[max(0, place - 1)] as i32) === 0 ? UNIT : 0;
  inputs[at + 4] = UNIT;
}

/** The LLR of the next bit at a node, with the fraction bits of a logarithm. */
export function predictBit(model: PlaneModel, node: i32, inputs: Int16Array, start: i32): i32 {
  const weights = model.weights;
  const own: i32 = Math.imul(node, INPUTS);
  let sum: i32 = 0;
  for (let input: i32 = 0; input < INPUTS; input++) {
    const weight: i32 = ((weights[input] as i32) + (weights[own + input] as i32)) >> 5;
    sum += Math.imul(weight, inputs[start + input] as i32);
  }
  return -(sum >> 9);
}

function stepWeights(model: PlaneModel, node: i32, error: i32, inputs: Int16Array, start: i32): void {
  const weights = model.weights;
  const lessons = model.lessons[node] as i32;
  model.lessons[node] = lessons + 1;
  const rate: i32 = (32 + divide(192 << 12, lessons + 4096)) << (node === 0 ? 0 : 1);
  const step: i32 = Math.imul(error, rate) >> 10;
  const first: i32 = Math.imul(node, INPUTS);
  for (let input: i32 = 0; input < INPUTS; input++) {
    const change: i32 = (Math.imul(step, inputs[start + input] as i32) + 0x1000) >> 13;
    weights[first + input] = max(-WEIGHT_CAP, min(WEIGHT_CAP, (weights[first + input] as i32) + change));
  }
}

/** One step of logistic regression. Then the bit narrows its range. */
export function learnBit(
  sequence: Sequence,
  model: PlaneModel,
  place: i32,
  bit: i32,
  inputs: Int16Array,
  start: i32,
): void {
  const node: i32 = nodeAt(sequence, place);
  const error: i32 = (bit << PROBABILITY_SHIFT) - chanceOfOne(predictBit(model, node, inputs, start));
  stepWeights(model, 0, error, inputs, start);
  stepWeights(model, node, error, inputs, start);
  const count: i32 = countsAt(sequence, place) + bit;
  model.counts[count] = (model.counts[count] as i32) + 1;
  if (bit === 0) sequence.most[place] = node - 1;
  else sequence.least[place] = node;
  sequence.levels[place] = levelOf(sequence.least[place] as i32, sequence.most[place] as i32);
}
