import { type Code, codeId, type Decoder, type Encoder } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { IterativeSettings } from "../../../core/decoding/settings.ts";
import type { Ladder, Maker, Resolver, Room } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import type { JsonObject } from "../../../input/json.ts";
import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import type { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { longestList } from "../../../math/matrix/matrix.ts";
import { DELAY, type DelayOptions } from "../bcjr.ts";
import { ConvolutionalCode } from "../convolutional/code.ts";
import { bcjrFrame } from "../convolutional/method.ts";
import { sentPlaces, softSteps } from "../convolutional/soft.ts";
import { readInterleaver } from "../interleaver.ts";
import { iterativeDecoder, iterativeSettings } from "../iterative.ts";
import { checkedColumns, dealChecks, solveChecks } from "./construct.ts";
import {
  beginIntersected,
  encodeIntersected,
  estimateIntersected,
  finishIntersected,
  type IntersectedDecoder,
  type IntersectedEncoder,
  stepIntersected,
} from "./intersected.kernel.ts";

const BITS = { min: 8, max: 2 ** 15 };
const MOST_CHECKS = 4096;
const ITERATIONS = 30;

/** The proportions of Ratzer's code for deep space (2003, section 9.6). */
const DEEP_SPACE = { bits: 1784, checks: 256, unchecked: 0.38 };

/** Ratzer's rule (section 8.3.4): a delay of seven times the memory gets the most from a convolutional code. */
const DELAY_PER_MEMORY = 7;

/** The words of a convolutional code that also pass a few sparse checks (Ratzer 2003, chapter 9). */
export class IntersectedCode implements Code {
  readonly name: string;
  readonly family: string = "trellis";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly inner: ConvolutionalCode;
  readonly matrix: ParityCheckMatrix;
  private readonly about: JsonObject;
  private solved: ReturnType<typeof solveChecks> | undefined;

  constructor(recipe: Recipe, resolver: Resolver) {
    const bits = recipe.integer("bits", BITS, DEEP_SPACE.bits);
    const given = resolver.code(recipe.string("inner", "conv-k7"));
    if (
      !(given instanceof ConvolutionalCode) ||
      given.shape.end !== "terminated" ||
      given.shape.machine.stateMoves[0] !== 0
    )
      throw recipe.error(
        "inner must be a terminated convolutional code with no inverted output, such as conv-k7.",
      );
    const { inputs } = given.trellis;
    const usual = inputs * Math.ceil((bits + (bits * DEEP_SPACE.checks) / DEEP_SPACE.bits) / inputs) - bits;
    const checks = recipe.integer("checks", { min: 1, max: MOST_CHECKS }, Math.min(usual, MOST_CHECKS));
    if ((bits + checks) % inputs !== 0)
      throw recipe.error(
        `bits + checks must be a multiple of ${inputs}, the bits in a step of the inner code.`,
      );
    const weight = recipe.integer("j", { min: 1, max: 3 }, 1);
    const unchecked = recipe.number("zero", { min: 0, max: 0.9 }, DEEP_SPACE.unchecked);
    this.name = recipe.text;
    this.inner = new ConvolutionalCode(given.name, given.shape, bits + checks);
    this.messageBits = bits;
    this.sentBits = this.inner.sentBits;
    const columns = checkedColumns(this.sentBits, Math.round(unchecked * this.sentBits));
    if (weight * columns.length < 2 * checks)
      throw recipe.error(`${columns.length} columns are too few for ${checks} checks. Lower zero or checks.`);
    const { order, spread } = readInterleaver(recipe, weight * columns.length);
    this.matrix = dealChecks(this.sentBits, columns, weight, order, checks);
    this.about = { checks, columnWeight: weight, uncheckedColumns: this.sentBits - columns.length, spread };
  }

  get id(): number {
    return codeId("intersected", this.inner.id, this.matrix.sha256());
  }

  describe(): JsonObject {
    return { n: this.sentBits, k: this.messageBits, inner: this.inner.name, ...this.about };
  }

  private get solution(): ReturnType<typeof solveChecks> {
    this.solved ??= solveChecks(this.inner, this.matrix);
    return this.solved;
  }

  intersectedEncoder(): IntersectedEncoder {
    return {
      ...this.solution,
      encodeInner: this.inner.createEncoder().encode,
      inputBits: this.inner.messageBits,
      rowStart: this.matrix.rowStart,
      edgeBits: this.matrix.edgeColumn,
      inputs: new Uint8Array(byteLength(this.inner.messageBits)),
      syndrome: new Uint8Array(byteLength(this.matrix.m)),
    };
  }

  createEncoder(): Encoder {
    const state = this.intersectedEncoder();
    return { encode: (message, codeword) => encodeIntersected(state, message, codeword) };
  }

  method(options: DecoderOptions & DelayOptions): {
    readonly settings: IterativeSettings;
    readonly state: IntersectedDecoder;
  } {
    const { inner, matrix } = this;
    const delay = options.delay ?? DELAY_PER_MEMORY * inner.shape.machine.memory;
    const settings = { ...iterativeSettings(options, ITERATIONS, DELAY), delay };
    const places = sentPlaces(inner);
    const state: IntersectedDecoder = {
      frame: bcjrFrame(inner, settings),
      reserved: this.solution.reserved,
      delaySteps: Math.ceil(delay / inner.trellis.inputs),
      rowStart: matrix.rowStart,
      edgePlaces: matrix.edgeColumn.map((column) => places[column] as number),
      messages: new Int8Array(matrix.ones),
      prefixes: new Int16Array(longestList(matrix.rowStart)),
    };
    return { settings, state };
  }

  createDecoder(options: DecoderOptions & DelayOptions): Decoder {
    const { settings, state } = this.method(options);
    const steps = softSteps(this.inner, state.frame, {
      begin: (llr) => beginIntersected(state, llr),
      step: () => stepIntersected(state),
      finish: (message) => finishIntersected(state, message),
    });
    return {
      ...iterativeDecoder(settings, steps),
      estimate: (llr, message) => estimateIntersected(state, llr, llr.length, message),
    };
  }
}

export const INTERSECTED_MAKER: Maker = {
  listing: {
    code: "icg:bits=1784,checks=256",
    summary: "convolutional code intersected with sparse checks",
    messageBits: 1784,
    sentBits: 4092,
  },
  make: (recipe, resolver) => new IntersectedCode(recipe, resolver),
};

/** The checks take up what the rate leaves, where that is between a twentieth and a quarter of the message. */
export function intersectedCandidates({ messageBits, sentBits }: Room): Ladder[] {
  const checks = (sentBits >> 1) - messageBits - 6;
  const suits =
    messageBits >= 256 && checks >= messageBits / 20 && checks <= Math.min(messageBits / 4, MOST_CHECKS);
  return suits && messageBits <= BITS.max ? [[`icg:bits=${messageBits},checks=${checks}`]] : [];
}
