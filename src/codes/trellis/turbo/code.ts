import { type Code, codeId, type Decoder, type Encoder } from "../../../core/code.ts";
import { kindOf } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { IterativeSettings } from "../../../core/decoding/settings.ts";
import type { Ladder, Maker, Room } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import type { JsonObject } from "../../../input/json.ts";
import { BCJR_KINDS, createBcjr } from "../bcjr.ts";
import { controllerForm, type Machine, trellisOf } from "../circuit.ts";
import { checkedMachine, readFeedback, readPolynomials } from "../convolutional/recipes.ts";
import { readInterleaver } from "../interleaver.ts";
import { iterativeDecoder, iterativeSettings } from "../iterative.ts";
import {
  beginTurbo,
  encodeTurbo,
  finishTurbo,
  stepTurbo,
  type TurboDecoder,
  type TurboLayout,
} from "./turbo.kernel.ts";

const BITS = { min: 8, max: 2 ** 16 };
const MOST_MEMORY = 8;
const ITERATIONS = 10;

/** Two recursive systematic codes in parallel, the second behind an S-random interleaver. Both are terminated. */
export class TurboCode implements Code {
  readonly name: string;
  readonly family: string = "trellis";
  readonly messageBits: number;
  readonly sentBits: number;
  readonly machine: Machine;
  readonly layout: TurboLayout;
  private readonly about: JsonObject;

  constructor(recipe: Recipe) {
    const [parity = 0, ...more] = readPolynomials(recipe, "polys", "15");
    const feedback = readFeedback(recipe, [parity], "13");
    if (more.length > 0 || parity === 0 || parity === feedback || feedback >= 2 ** (MOST_MEMORY + 1))
      throw recipe.error(
        `polys must be one polynomial, unlike the feedback, over at most ${MOST_MEMORY} delays.`,
      );
    const stride = 1 / recipe.number("rate", { min: 0.01, max: 1 }, 1 / 3);
    if (![2, 3].some((whole) => Math.abs(stride - whole) < 0.04))
      throw recipe.error("rate must be 1/3 or 1/2.");
    this.name = recipe.text;
    this.messageBits = recipe.integer("bits", BITS, 1024);
    this.machine = checkedMachine(recipe, controllerForm([[feedback, parity]], feedback), [0, 1]);
    const { order, spread } = readInterleaver(recipe, this.messageBits);
    this.layout = {
      stride: Math.round(stride),
      tailSteps: this.machine.tailSteps,
      order: Uint16Array.from(order),
    };
    this.sentBits = this.layout.stride * this.messageBits + 4 * this.layout.tailSteps;
    this.about = { polynomials: parity.toString(8), feedback: feedback.toString(8), spread };
  }

  get id(): number {
    const { stateMoves, inputMoves } = this.machine;
    return codeId(
      "turbo",
      stateMoves.join(" "),
      inputMoves.join(" "),
      this.layout.stride,
      this.layout.order.join(" "),
    );
  }

  describe(): JsonObject {
    return { n: this.sentBits, k: this.messageBits, ...this.about, states: 2 ** this.machine.memory };
  }

  createEncoder(): Encoder {
    return { encode: (message, codeword) => encodeTurbo(this.layout, this.machine, message, codeword) };
  }

  method(options: DecoderOptions): { readonly settings: IterativeSettings; readonly state: TurboDecoder } {
    const { layout, messageBits } = this;
    const settings = iterativeSettings(options, ITERATIONS);
    const state: TurboDecoder = {
      layout,
      pass: createBcjr(trellisOf(this.machine), settings, messageBits + layout.tailSteps),
      llrMax: settings.llrMax,
      quarters: kindOf(BCJR_KINDS, settings).quarters,
      channel: new Int8Array(this.sentBits),
      extrinsic: new Int16Array(messageBits),
      posteriors: new Int16Array(messageBits),
    };
    return { settings, state };
  }

  createDecoder(options: DecoderOptions): Decoder {
    const { settings, state } = this.method(options);
    return iterativeDecoder(settings, {
      posteriors: state.posteriors,
      begin: (llr) => beginTurbo(state, llr),
      step: () => stepTurbo(state),
      finish: (message) => finishTurbo(state, message),
    });
  }
}

export const TURBO_MAKER: Maker = {
  listing: {
    code: "turbo:bits=1024",
    summary: "turbo code, rate 1/3 or 1/2",
    messageBits: 1024,
    sentBits: 3084,
  },
  make: (recipe) => new TurboCode(recipe),
};

export function turboCandidates({ messageBits, sentBits }: Room): Ladder[] {
  if (messageBits < 40 || messageBits > BITS.max) return [];
  return [
    [3, 2]
      .filter((stride) => stride * messageBits <= sentBits)
      .map((stride) => `turbo:bits=${messageBits},rate=1/${stride}`),
  ];
}
