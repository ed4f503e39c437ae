import { abs, divide, type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { chanceOfOne } from "../../math/fixed/logarithm.kernel.ts";
import { entropyOfChance, PRIOR_SHIFT, SURE_INPUT } from "../symbols.kernel.ts";
import { type DopingCoder, passBlock } from "./doping.kernel.ts";
import {
  gatherInputs,
  INPUTS,
  learnBit,
  levelOf,
  nodeAt,
  type PlaneModel,
  predictBit,
  type Sequence,
} from "./model.kernel.ts";
import { passBit, passBits, passUpTo, type Tape } from "./tape.kernel.ts";

// A value's bits are its path down a tree, and plane t is the t-th bit of every value that has one. The decoder
// needs all the priors of a block before it starts, so a block takes places that lie far apart, and the next
// takes their neighbours. Files rest on this order: a change needs a new version of the format.

export const MOST_BLOCK_BITS: i32 = 4096;
const LEAST_BLOCK_BITS: i32 = 256;
/** A bit whose prior is below this would save less than doping wastes, so its systematic symbol is sent. */
export const LEAST_PRIOR: i32 = 3;
const RARE_VALUES: i32 = 12;

export interface PlaneCoder {
  readonly tape: Tape;
  /** The writer's input, and the reader's output. */
  readonly values: Uint8Array;
  readonly sequence: Sequence;
  readonly model: PlaneModel;
  readonly doping: DopingCoder;
  /** The plane is walked in steps of `stride`, once from each place below that. */
  stride: i32;
  lap: i32;
  place: i32;
  blockBits: i32;
  /** By bit of the block. */
  readonly places: Int32Array;
  readonly inputs: Int16Array;
  readonly priors: Int8Array;
  /** Where the LT code has the bit, or ~bit for one that was sent itself. */
  readonly slots: Int32Array;
  /** Scratch of 257 counts. */
  readonly below: Int32Array;
}

/** Where a range's two sides are nearest to equally common. Values that never come are cut off in one piece. */
function evenSplit(below: Int32Array, least: i32, most: i32): i32 {
  const middle: i32 = (below[least] as i32) + (below[most + 1] as i32);
  let split: i32 = least + 1;
  while (split < most && (below[split + 1] as i32) << 1 < middle) split++;
  return split < most && (below[split] as i32) + (below[split + 1] as i32) < middle ? split + 1 : split;
}

/**
 * Even splits make few planes, and planes of high entropy, on which an LT code wastes least. A range that few
 * values fall in is `halved` all the way down, which takes no more bits to describe.
 */
function passTree(coder: PlaneCoder, least: i32, most: i32, halved: boolean): void {
  if (least === most) return;
  const below = coder.below;
  const rare: boolean = (below[most + 1] as i32) - (below[least] as i32) < RARE_VALUES;
  const halves: boolean = halved || most - least === 1 || passBit(coder.tape, rare ? 1 : 0) !== 0;
  let split: i32 = (least + most + 1) >> 1;
  if (!halves) {
    const offset: i32 = passUpTo(coder.tape, evenSplit(below, least, most) - least - 1, most - least - 1);
    split = min(most, least + 1 + offset);
  }
  coder.sequence.splits[(least << 8) | most] = split;
  passTree(coder, least, split - 1, halves);
  passTree(coder, split, most, halves);
}

/** Passes the tree for `length` values. With `follows`, the model may lean on the sequence that came before. */
export function beginSequence(coder: PlaneCoder, length: i32, follows: boolean): void {
  const sequence = coder.sequence;
  const below = coder.below;
  below.fill(0);
  let top: i32 = 0;
  for (let place: i32 = 0; place < length; place++) {
    const value = coder.values[place] as i32;
    below[value + 1] = (below[value + 1] as i32) + 1;
    top = max(top, value);
    sequence.beside[place] = follows ? (sequence.levels[place] as i32) : 0;
  }
  for (let value: i32 = 0; value < 256; value++)
    below[value + 1] = (below[value + 1] as i32) + (below[value] as i32);
  top = passBits(coder.tape, top, 8);
  passTree(coder, 0, top, false);
  sequence.length = length;
  sequence.least.fill(0, 0, length);
  sequence.most.fill(top, 0, length);
  sequence.levels.fill(levelOf(0, top), 0, length);
  coder.model.weights.fill(0);
  coder.model.lessons.fill(0);
  coder.model.counts.fill(0);
  coder.stride = 0;
  coder.lap = 0;
}

function isOpen(sequence: Sequence, place: i32): boolean {
  return (sequence.least[place] as i32) !== (sequence.most[place] as i32);
}

/** Returns the bits of the next plane. */
function beginPlane(coder: PlaneCoder): i32 {
  let open: i32 = 0;
  for (let place: i32 = 0; place < coder.sequence.length; place++) if (isOpen(coder.sequence, place)) open++;
  coder.blockBits = max(LEAST_BLOCK_BITS, min(MOST_BLOCK_BITS, open >> 4));
  coder.stride = divide(open + coder.blockBits - 1, coder.blockBits);
  coder.lap = 0;
  coder.place = 0;
  return open;
}

function collectBlock(coder: PlaneCoder): i32 {
  const sequence = coder.sequence;
  let count: i32 = 0;
  while (count < coder.blockBits && coder.lap < coder.stride) {
    const place: i32 = coder.place;
    coder.place = place + coder.stride < sequence.length ? place + coder.stride : ++coder.lap;
    if (isOpen(sequence, place)) {
      const start: i32 = Math.imul(count, INPUTS);
      gatherInputs(sequence, coder.model, place, coder.inputs, start);
      const llr: i32 = predictBit(coder.model, nodeAt(sequence, place), coder.inputs, start);
      coder.priors[count] = max(-SURE_INPUT, min(SURE_INPUT, ((llr >> (PRIOR_SHIFT - 1)) + 1) >> 1));
      coder.places[count++] = place;
    }
  }
  return count;
}

/** The surest bits go last, to the source rows of highest degree, which pass on nothing from a weak prior. */
function passBitsOfBlock(coder: PlaneCoder, count: i32): void {
  const next = coder.below;
  next.fill(0);
  for (let index: i32 = 0; index < count; index++) {
    const size: i32 = abs(coder.priors[index] as i32);
    if (size >= LEAST_PRIOR) next[size + 1] = (next[size + 1] as i32) + 1;
  }
  for (let size: i32 = 0; size <= SURE_INPUT; size++)
    next[size + 1] = (next[size + 1] as i32) + (next[size] as i32);
  let entropy: i32 = 0;
  for (let index: i32 = 0; index < count; index++) {
    const place = coder.places[index] as i32;
    const bit: i32 = (coder.values[place] as i32) >= nodeAt(coder.sequence, place) ? 1 : 0;
    const prior = coder.priors[index] as i32;
    if (abs(prior) < LEAST_PRIOR) {
      coder.slots[index] = ~passBit(coder.tape, bit);
      continue;
    }
    const slot = next[abs(prior)] as i32;
    next[abs(prior)] = slot + 1;
    coder.slots[index] = slot;
    coder.doping.bits[slot] = bit;
    coder.doping.plane.channel[slot] = prior;
    entropy += entropyOfChance(chanceOfOne(prior << PRIOR_SHIFT));
  }
  passBlock(coder.doping, coder.tape, next[SURE_INPUT + 1] as i32, entropy >> 10);
}

/** Passes the next block of a plane, and returns its bits. At 0 the sequence is whole, and in `values`. */
export function passNextBlock(coder: PlaneCoder): i32 {
  const sequence = coder.sequence;
  let count: i32 = collectBlock(coder);
  if (count === 0 && beginPlane(coder) > 0) count = collectBlock(coder);
  if (count === 0) {
    for (let place: i32 = 0; place < sequence.length; place++)
      coder.values[place] = sequence.least[place] as i32;
    return 0;
  }
  passBitsOfBlock(coder, count);
  for (let index: i32 = 0; index < count; index++) {
    const slot = coder.slots[index] as i32;
    const bit: i32 = slot < 0 ? ~slot : (coder.doping.bits[slot] as i32);
    learnBit(sequence, coder.model, coder.places[index] as i32, bit, coder.inputs, Math.imul(index, INPUTS));
  }
  return count;
}
