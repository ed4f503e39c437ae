import { channelType } from "../../src/channels/registry.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { clamp } from "../../src/math/numeric/arrays.ts";
import type { SourcedCode } from "../../src/registry/code-source.ts";
import { optionsOver } from "../../src/registry/decoders.ts";
import type { FileReader } from "../../src/registry/resolve.ts";
import type { SearchGoal } from "../../src/simulation/search.ts";
import type { GenerateOptions } from "../choose/choose.ts";
import { settingFor } from "../simulation/simulator.ts";
import { BudgetError, type Fit } from "../size/budget.ts";
import { type Offer, offeredCodes, offerOfCode, tryFit } from "./offers.ts";
import { Screen, thresholdOf } from "./screen.ts";

export interface DesignGoal {
  readonly messageBits: number;
  readonly rate: number;
  readonly channel: string;
  readonly fer: number;
  readonly seed: number;
  /** The most finalists. */
  readonly top: number;
  readonly workers?: number | undefined;
  readonly options: GenerateOptions;
  /** Reads what the channel names, such as a trace. */
  readonly file: FileReader;
}

export interface Candidate {
  readonly code: string;
  readonly flash: number;
  readonly ram: number;
  readonly instructions: number;
  /** The channel's main setting at which it reaches the frame error rate. */
  readonly at: number;
  /** The same for ever longer codes of its degrees, by an EXIT chart. Null where there is none. */
  readonly threshold: number | null;
  readonly sentBits: number;
  readonly plans: readonly string[];
  /** How the decoder had to be weakened to fit. */
  readonly decoder: DecoderOptions;
  /** True where flash and RAM were not measured, for want of a compiler. */
  readonly estimated: boolean;
}

/** `fraction` runs from 0 to 1. */
export type Report = (fraction: number, detail: string) => void;

/** Beyond this ratio of estimate to budget, a code is not even built. */
const HOPELESS = 1.25;
const HEAT: SearchGoal = { fer: 0.1, errors: 12 };
/** The finals are sized by estimated instructions, not by the clock, so that every machine gives one answer. */
const FINALS_INSTRUCTIONS = 1.2e11;
const FINAL_ERRORS = { least: 12, most: 60 };
/** A search sends about this many times errors / fer frames. */
const SEARCH_OVERHEAD = 3;

class CodeSearch {
  private readonly goal: DesignGoal;
  private readonly report: Report;
  private readonly fits = new Map<SourcedCode, Fit | BudgetError>();

  constructor(goal: DesignGoal, report: Report) {
    this.goal = goal;
    this.report = report;
  }

  async fit(offer: Offer): Promise<Fit | BudgetError> {
    const fit = this.fits.get(offer.sourced) ?? (await tryFit(offer, this.goal.options));
    this.fits.set(offer.sourced, fit);
    return fit;
  }

  private reach({ sourced }: Offer, change: DecoderOptions, goal: SearchGoal): Promise<number | undefined> {
    const { channel, seed, workers, options, file } = this.goal;
    // A server takes the decoder that suits the channel, and a chip the one that was fitted.
    const decoder = options.role === "encoder" ? optionsOver(channel, sourced.code, change) : change;
    return settingFor(sourced, { decoder, workers }, { channel, seed, file, ...goal });
  }

  /** Smaller is stronger. */
  private weakness({ sourced: { code } }: Offer, at: number): number {
    const { noisy, clean } = channelType(this.goal.channel).parameter(code);
    return Math.sign(clean - noisy) * at;
  }

  /**
   * The offers that work at all, strongest first, by a short run at a high error rate. Those with the best
   * thresholds run first, and one that could then earn no place does not run, but is ranked by its threshold.
   */
  async heats(offers: readonly Offer[]): Promise<Offer[]> {
    const promise = (offer: Offer): number | undefined =>
      offer.threshold === undefined ? undefined : this.weakness(offer, offer.threshold);
    const screen = new Screen(this.goal.top);
    const scores = new Map<Offer, number>();
    const ordered = offers.toSorted(
      (a, b) => (promise(a) ?? Number.MAX_VALUE) - (promise(b) ?? Number.MAX_VALUE),
    );
    for (const [index, offer] of ordered.entries()) {
      const hope = screen.hopeless(promise(offer));
      const action = hope === undefined ? "screening" : "by its threshold, passing over";
      this.report(0.1 + (0.3 * index) / offers.length, `${action} ${offer.sourced.code.name}`);
      if (hope !== undefined) {
        scores.set(offer, hope);
        continue;
      }
      // A decoder on the chip is only as strong as the budget lets it be.
      const fit = this.goal.options.role === "encoder" ? undefined : await this.fit(offer);
      const at = fit instanceof BudgetError ? undefined : await this.reach(offer, fit?.change ?? {}, HEAT);
      if (at === undefined) continue;
      scores.set(offer, this.weakness(offer, at));
      screen.record(this.weakness(offer, at), promise(offer), fit !== undefined || offer.excess <= 1);
    }
    return [...scores].sort(([, a], [, b]) => a - b).map(([offer]) => offer);
  }

  async finals(ranked: readonly Offer[]): Promise<Candidate[]> {
    const { fer, top } = this.goal;
    const results: [number, Candidate][] = [];
    let allowance = FINALS_INSTRUCTIONS;
    for (const offer of ranked) {
      const anError = (SEARCH_OVERHEAD * offer.effort) / fer;
      const share = Math.floor(allowance / (top - results.length) / anError);
      const errors = clamp(share, FINAL_ERRORS.least, FINAL_ERRORS.most);
      if (results.length > 0 && errors * anError > allowance) continue;
      const { code } = offer.sourced;
      this.report(0.4 + (0.6 * results.length) / top, `building and simulating ${code.name}`);
      const fit = await this.fit(offer);
      if (fit instanceof BudgetError) continue;
      const at = await this.reach(offer, fit.change, { fer, errors });
      allowance -= errors * anError;
      if (at === undefined) continue;
      const { flash, ram, instructions, estimated } = fit.size;
      const plans = fit.design.parts.map(({ plan }) => plan);
      const candidate = {
        code: code.name,
        flash,
        ram,
        instructions,
        at: Number(at.toPrecision(4)),
        threshold: offer.threshold === undefined ? null : Number(offer.threshold.toPrecision(3)),
        sentBits: code.sentBits,
        plans,
        decoder: fit.change,
        estimated,
      };
      if (results.push([this.weakness(offer, at), candidate]) === top) break;
    }
    return results.sort(([a], [b]) => a - b).map(([, candidate]) => candidate);
  }
}

/** The strongest codes that fit, strongest first. Where there is none, it throws and says what came nearest. */
export async function searchCodes(goal: DesignGoal, report: Report): Promise<Candidate[]> {
  const { messageBits, rate, options } = goal;
  const offered = offeredCodes(messageBits, rate);
  const offers = offered.flatMap((text, index) => {
    report((0.1 * index) / offered.length, `planning ${text}`);
    return offerOfCode(text, rate, options) ?? [];
  });
  const [leanest] = offers.toSorted((a, b) => a.excess - b.excess);
  if (leanest === undefined) {
    throw new UnmetError(
      `no code carries ${messageBits} bits at rate ${rate} on ${options.target}. Try another length or rate.`,
    );
  }
  const codeSearch = new CodeSearch(goal, report);
  const hopeful = offers.filter((offer) => offer.excess <= HOPELESS || offer === leanest);
  const screened = hopeful.map((offer) => ({
    ...offer,
    threshold: thresholdOf(offer.sourced.code, goal.channel, goal.file),
  }));
  const candidates = await codeSearch.finals(await codeSearch.heats(screened));
  if (candidates.length > 0) return candidates;
  const fit = await codeSearch.fit(leanest);
  if (!(fit instanceof BudgetError)) {
    throw new UnmetError(`no code that fits reaches a frame error rate of ${goal.fer} on ${goal.channel}.`);
  }
  const { flash, ram } = fit.nearest.size;
  throw new UnmetError(
    `no code fits. The nearest is ${leanest.sourced.code.name}: ${flash} bytes of flash and ${ram} of RAM.`,
  );
}
