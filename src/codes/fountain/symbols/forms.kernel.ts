import { FAILED } from "../../../core/status.kernel.ts";
import {
  cheapestValue,
  costsToChances,
  costsToFormLlrs,
  hadamardTransform,
} from "../../../math/algebra/symbol-transform.kernel.ts";
import { abs, divide, type i32, min } from "../../../math/fixed/intrinsics.ts";
import { fixedLog, PROBABILITY_ONE, stepsOfLog } from "../../../math/fixed/logarithm.kernel.ts";
import { clip } from "../../../math/fixed/saturate.kernel.ts";
import { type BitPlane, iterateBitPlane, type WeightTables } from "../soft/sum-product.kernel.ts";
import { areSymbolsDecoded, beginSymbolDecisions, decideSymbol, type SymbolFrame } from "./frame.kernel.ts";

/** Algorithm 8 needs its likelihood step only to decide, so it tries one this often. */
const DECIDE_EVERY: i32 = 5;
/** A fainter joint belief, which is 1.5 in natural-log units, is mostly the echo of a form's own rows. */
const LEAST_JOINT_LLR: i32 = 1536;
/** The received symbols to which the forms' share is fitted. */
const FITTED_SYMBOLS: i32 = 256;
/** A fitted share is counted in parts of this many. */
const WHOLE_SHARE: i32 = 4096;
/** So that a sum over all forms, or over the fitted symbols, fits 32 bits. */
const LARGEST_TERM: i32 = 0x400000;

/** A binary decoder for each linear form of the symbols, on one graph (Ndzana 2009, section 2.2.2). */
export interface FormDecoder {
  readonly tables: WeightTables;
  /** The form that is being updated. */
  readonly plane: BitPlane;
  /** Form f of the value x is the parity of f & x. */
  readonly forms: Uint8Array;
  /** The iterations between the steps that join the forms, or 0 for none. */
  readonly joinEvery: i32;
  /** A fine step, with the fraction bits of a logarithm and 4 more. */
  readonly fineStepQ4: i32;
  /** Those of every form, one form after another. */
  readonly channels: Int8Array;
  readonly allMessages: Int16Array;
  readonly allPosteriors: Int32Array;
  /** Likewise: the part of each posterior that came from the other forms. */
  readonly priors: Int32Array;
  /** Scratch of a cost for each value, twice. */
  readonly costs: Int32Array;
  readonly spare: Int32Array;
  /** The forms repeat each other, so only `share` in `whole` parts of each one's evidence count when they are joined. */
  share: i32;
  whole: i32;
}

function copyHeard(frame: SymbolFrame, at: i32, costs: Int32Array): void {
  for (let value: i32 = 0; value < frame.order; value++) costs[value] = frame.heard[at + value] as i32;
}

/** Equation 2.1. */
function hearForms(frame: SymbolFrame, decoder: FormDecoder): void {
  const graph = frame.graph;
  decoder.channels.fill(0);
  for (let row: i32 = graph.checks; row < graph.rows; row++) {
    copyHeard(frame, (row - graph.checks) << frame.bits, decoder.costs);
    costsToFormLlrs(decoder.costs, frame.order);
    for (let index: i32 = 0; index < decoder.forms.length; index++) {
      const llr = decoder.costs[decoder.forms[index] as i32] as i32;
      decoder.channels[Math.imul(index, graph.rows) + row] = stepsOfLog(llr, frame.llrScaleQ8, frame.llrMax);
    }
  }
}

/**
 * Takes the share at which joining the forms of a received symbol gives back its mean cost. They repeat each
 * other far more on PAM than on a symmetric channel, and a share that is too large feeds on itself.
 */
function fitShare(frame: SymbolFrame, decoder: FormDecoder): void {
  const heard = frame.heard;
  const sums = decoder.costs;
  const spare = decoder.spare;
  const stride: i32 = divide((heard.length >> frame.bits) + FITTED_SYMBOLS - 1, FITTED_SYMBOLS) << frame.bits;
  let actual: i32 = 0;
  let joined: i32 = 0;
  for (let at: i32 = 0; at < heard.length; at += stride) {
    copyHeard(frame, at, spare);
    costsToFormLlrs(spare, frame.order);
    sums.fill(0);
    for (let index: i32 = 0; index < decoder.forms.length; index++) {
      const form = decoder.forms[index] as i32;
      sums[form] = (sums[form] as i32) - ((spare[form] as i32) >> 1);
    }
    hadamardTransform(sums, 0, frame.order);
    copyHeard(frame, at, spare);
    costsToChances(spare, 0, frame.order);
    const best: i32 = cheapestValue(heard, at, frame.order);
    let actualMean: i32 = 0;
    let joinedMean: i32 = 0;
    for (let value: i32 = 0; value < frame.order; value++) {
      const chance = spare[value] as i32;
      actualMean += Math.imul(chance, min(0x7fff, (heard[at + value] as i32) - (heard[at + best] as i32)));
      joinedMean += Math.imul(chance, ((sums[value] as i32) - (sums[best] as i32) + 32) >> 6);
    }
    actual += actualMean >> 12;
    joined += clip(joinedMean >> 6, LARGEST_TERM);
  }
  while (actual >= 0x40000) {
    actual >>= 1;
    joined >>= 1;
  }
  if (actual > 0 && joined > 0) {
    decoder.share = min(WHOLE_SHARE, divide(Math.imul(actual, WHOLE_SHARE) + joined - 1, joined));
    decoder.whole = WHOLE_SHARE;
  }
}

function iterateForm(frame: SymbolFrame, decoder: FormDecoder, index: i32): void {
  const channel = decoder.plane.channel;
  const messages = decoder.plane.messages;
  const posteriors = decoder.plane.posteriors;
  const firstRow: i32 = Math.imul(index, channel.length);
  const firstEdge: i32 = Math.imul(index, messages.length);
  const firstColumn: i32 = Math.imul(index, posteriors.length);
  for (let row: i32 = 0; row < channel.length; row++) channel[row] = decoder.channels[firstRow + row] as i32;
  for (let edge: i32 = 0; edge < messages.length; edge++)
    messages[edge] = decoder.allMessages[firstEdge + edge] as i32;
  for (let column: i32 = 0; column < posteriors.length; column++)
    posteriors[column] = decoder.allPosteriors[firstColumn + column] as i32;
  iterateBitPlane(frame.graph, decoder.tables, decoder.plane);
  for (let edge: i32 = 0; edge < messages.length; edge++)
    decoder.allMessages[firstEdge + edge] = messages[edge] as i32;
  for (let column: i32 = 0; column < posteriors.length; column++)
    decoder.allPosteriors[firstColumn + column] = posteriors[column] as i32;
}

/** What a form's own rows say of a column, with the fraction bits of a logarithm. */
function ownLlr(decoder: FormDecoder, place: i32): i32 {
  const prior: i32 = decoder.joinEvery > 0 ? (decoder.priors[place] as i32) : 0;
  return Math.imul(clip((decoder.allPosteriors[place] as i32) - prior, 0xffff), decoder.fineStepQ4) >> 4;
}

/** The likelihood step: the cost of each value of a column, were the forms independent (section 2.2.4). */
function weighColumn(frame: SymbolFrame, decoder: FormDecoder, column: i32): void {
  const surest: i32 = min(LARGEST_TERM, divide(0x20000000, decoder.share));
  const twice: i32 = decoder.whole << 1;
  decoder.costs.fill(0);
  for (let index: i32 = 0; index < decoder.forms.length; index++) {
    const form = decoder.forms[index] as i32;
    const own: i32 = clip(ownLlr(decoder, Math.imul(index, frame.shape.columns) + column), surest);
    const parts: i32 = Math.imul(own, decoder.share << 1) + decoder.whole;
    // The share of it, with halves rounded up.
    const counted: i32 = divide(parts < 0 ? parts - twice + 1 : parts, twice);
    decoder.costs[form] = (decoder.costs[form] as i32) - (counted >> 1);
  }
  hadamardTransform(decoder.costs, 0, frame.order);
}

/**
 * The thesis gives Algorithm 9 no feedback rule. In ours a form takes up the joint belief, where that is firm,
 * and surer than its own or contrary to it. Adding the two would count its own evidence twice, and diverges.
 */
function joinForms(frame: SymbolFrame, decoder: FormDecoder): void {
  // The surest that a form's LLR can come out of the transform.
  const surest: i32 = fixedLog(PROBABILITY_ONE << 1);
  for (let column: i32 = 0; column < frame.shape.columns; column++) {
    weighColumn(frame, decoder, column);
    costsToFormLlrs(decoder.costs, frame.order);
    for (let index: i32 = 0; index < decoder.forms.length; index++) {
      const place: i32 = Math.imul(index, frame.shape.columns) + column;
      const own: i32 = clip(ownLlr(decoder, place), surest);
      const joint = decoder.costs[decoder.forms[index] as i32] as i32;
      const weaker: boolean = Math.imul(joint, own) > 0 && abs(joint) < abs(own);
      const prior: i32 =
        weaker || abs(joint) < LEAST_JOINT_LLR
          ? 0
          : (Math.imul(joint - own, frame.llrScaleQ8) + 0x8000) >> 16;
      decoder.allPosteriors[place] =
        (decoder.allPosteriors[place] as i32) - (decoder.priors[place] as i32) + prior;
      decoder.priors[place] = prior;
    }
  }
}

/** Algorithm 8, or with `joinEvery` Algorithm 9. */
export function decodeForms(frame: SymbolFrame, decoder: FormDecoder): i32 {
  decoder.allMessages.fill(0);
  decoder.allPosteriors.fill(0);
  decoder.share = frame.bits;
  decoder.whole = decoder.forms.length;
  hearForms(frame, decoder);
  if (decoder.joinEvery > 0) {
    decoder.priors.fill(0);
    fitShare(frame, decoder);
  }
  for (let iteration: i32 = 1; iteration <= frame.iterations; iteration++) {
    for (let index: i32 = 0; index < decoder.forms.length; index++) iterateForm(frame, decoder, index);
    if (iteration === frame.iterations || (frame.earlyStop && iteration % DECIDE_EVERY === 0)) {
      beginSymbolDecisions(frame);
      for (let column: i32 = 0; column < frame.shape.columns; column++) {
        weighColumn(frame, decoder, column);
        decideSymbol(frame, column, decoder.costs, 0);
      }
      if (areSymbolsDecoded(frame)) return iteration;
    }
    if (decoder.joinEvery > 0 && iteration % decoder.joinEvery === 0) joinForms(frame, decoder);
  }
  return FAILED;
}
