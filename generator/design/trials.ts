// The simulations by which `design` compares offers. They are sized by estimated instructions, not by the clock,
// so that every machine gives one answer.
import { channelType } from "../../src/channels/registry.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { clamp } from "../../src/math/numeric/arrays.ts";
import { DECODERS, optionsOver } from "../../src/registry/decoders.ts";
import { listParts } from "../choose/choose.ts";
import { type SimulatorOptions, settingFor, withSimulator } from "../simulation/simulator.ts";
import type { DesignGoal } from "./goal.ts";
import { type Offer, unlessImpossible } from "./offers.ts";

const HEAT = { fer: 0.1, errors: 12 };
/** Long codes are slow to simulate, and their curves are steep, so they are compared higher up. */
const LONG_HEAT = { fer: 0.25, errors: 8 };
const LONG_BITS = 500;
/** An offer is plainly weaker than a heat's result where it loses this many of so many frames there. */
const GLANCE = { errors: 7, frames: 12 };
/** A challenger is given the frames in which the winner would lose ten, and is out on losing seven. */
const CHALLENGE = { expected: 10, errors: 7 };
const FINAL_ERRORS = { fewest: 4, least: 12, most: 60 };
/** The best of the heats is simulated whatever it costs: up to this many allowances, unless even the fewest errors take more. */
const MOST_OVERRUN = 2;
/** This share of the allowance is left for quicker codes, however much the first took. */
const KEPT_SHARE = 0.1;
/** A search sends about this many times errors / fer frames. */
const SEARCH_OVERHEAD = 3;

/** Of vector code, for all the finals. */
const FINALS_INSTRUCTIONS = 8e10;
/** Of scalar code, for all challenges. */
const CHALLENGE_INSTRUCTIONS = 4e9;
/** Less work than this is done on the model before a kernel could be compiled. */
const MODEL_INSTRUCTIONS = 1.5e9;
/** A decoder that searches takes about the time of the usual one, times one more for every so many sent bits. */
const SEARCH_BITS = 32;

export class Trials {
  private readonly goal: DesignGoal;
  private readonly hasDetector: (offer: Offer) => boolean;
  private finalsLeft = FINALS_INSTRUCTIONS;
  private challengesLeft = CHALLENGE_INSTRUCTIONS;

  /** `hasDetector` says whether the decoding end knows the channel, and so takes the decoder that suits it. */
  constructor(goal: DesignGoal, hasDetector: (offer: Offer) => boolean) {
    this.goal = goal;
    this.hasDetector = hasDetector;
  }

  /** A setting of the channel, such that smaller is stronger; and the other way round. */
  weakness({ sent }: Offer, at: number): number {
    const { noisy, clean } = channelType(this.goal.channel).parameter(sent.code);
    return Math.sign(clean - noisy) * at;
  }

  /** Where it loses one frame in several. */
  heat(offer: Offer): Promise<number | undefined> {
    const { channel, seed, file } = this.goal;
    const heat = Math.max(...this.goal.lengths) > LONG_BITS ? LONG_HEAT : HEAT;
    const frames = (SEARCH_OVERHEAD * heat.errors) / heat.fer;
    return settingFor(offer.sent, this.engineFor(offer, frames), { channel, seed, file, ...heat });
  }

  /** Whether it loses most frames at the setting of another's heat. */
  async isFarBehind(offer: Offer, at: number): Promise<boolean> {
    return (await this.losses(offer, at, GLANCE)).frameErrors >= GLANCE.errors;
  }

  /** Whether enough work is left for its challenge. */
  mayChallenge(offer: Offer): boolean {
    return (CHALLENGE.expected / this.goal.fer) * this.effortOf(offer, "c99") <= this.challengesLeft;
  }

  /** Whether it seems to do better than the goal where the winner just meets it. */
  async challenges(offer: Offer, at: number): Promise<boolean> {
    const effort = this.effortOf(offer, "c99");
    const frames = Math.ceil(CHALLENGE.expected / this.goal.fer);
    const counts = await this.losses(offer, at, { errors: CHALLENGE.errors, frames });
    this.challengesLeft -= counts.frames * effort;
    return counts.frameErrors < CHALLENGE.errors;
  }

  /** The frame errors that one of `places` finalists may be given. Undefined where too little work is left. */
  errorsFor(offer: Offer, places: number): number | undefined {
    const errors = Math.floor(this.finalsLeft / this.costOfError(offer));
    if (errors < FINAL_ERRORS.least) return undefined;
    return clamp(Math.floor(errors / places), FINAL_ERRORS.least, FINAL_ERRORS.most);
  }

  /** Where it reaches the goal. `allowed` is undefined for one that must run, though too little work is left. */
  final(offer: Offer, allowed: number | undefined): Promise<number | undefined> {
    const { channel, seed, file, fer } = this.goal;
    const cost = this.costOfError(offer);
    const most = Math.floor((MOST_OVERRUN * FINALS_INSTRUCTIONS) / cost);
    const errors = allowed ?? clamp(most, FINAL_ERRORS.fewest, FINAL_ERRORS.least);
    this.finalsLeft =
      allowed === undefined ? KEPT_SHARE * FINALS_INSTRUCTIONS : this.finalsLeft - errors * cost;
    const engine = this.engineFor(offer, (SEARCH_OVERHEAD * errors) / fer);
    return settingFor(offer.sent, engine, { channel, seed, file, fer, errors });
  }

  private costOfError(offer: Offer): number {
    return (SEARCH_OVERHEAD * this.effortOf(offer, "wasm-simd")) / this.goal.fer;
  }

  private losses(
    offer: Offer,
    at: number,
    limits: { errors: number; frames: number },
  ): Promise<{ frames: number; frameErrors: number }> {
    const { channel, seed, file } = this.goal;
    return withSimulator(offer.sent, this.engineFor(offer, limits.frames), (simulator) =>
      simulator.measure({ channel, seed, file, at, ...limits }),
    );
  }

  private decoderOf(offer: Offer): DecoderOptions {
    const { sent, decoder } = offer;
    return this.hasDetector(offer) ? optionsOver(this.goal.channel, sent.code, decoder) : decoder;
  }

  private engineFor(offer: Offer, frames: number): SimulatorOptions {
    const decoder = this.decoderOf(offer);
    const isShort = frames * this.effortOf(offer, "c99") < MODEL_INSTRUCTIONS;
    return isShort ? { decoder, engine: "model", workers: 1 } : { decoder, workers: this.goal.workers };
  }

  /** Instructions to decode a typical frame. */
  private effortOf(offer: Offer, target: string): number {
    const { code } = offer.bare;
    const searches = DECODERS.some(
      ({ name, suits }) => name === offer.decoder.decoder && suits === "servers",
    );
    const request = { name: "codec", target, decoder: searches ? {} : this.decoderOf(offer) };
    const [part] = unlessImpossible(() => listParts(code, request, "decoder")) ?? [];
    return (part?.estimate.instructions ?? Infinity) * (searches ? 1 + code.sentBits / SEARCH_BITS : 1);
  }
}
