import type { Channel } from "../../channels/channel.ts";
import type { SweptParameter } from "../../channels/swept-parameter.ts";
import { InputError } from "../../input/errors.ts";
import { sum } from "../../math/numeric/arrays.ts";
import { bisect } from "../../math/numeric/roots.ts";
import { byEdges, degreeOf } from "../ensemble/ensemble.ts";
import { exitChart } from "../exit-chart.ts";
import { meanOver, mixtureOf } from "../symmetric.ts";
import { isIterative } from "../transfer.ts";
import { Evolution, errorRates } from "./evolve.ts";
import { EXACT } from "./law.ts";
import { SAMPLED } from "./sampled.ts";
import { evolvedOf, type Plan, planOf, type Study } from "./study.ts";

/** The first stride of a search, as a share of the channel's range: 0.02 dB, or 1.5% of a probability. */
const STRIDE = 2 ** -10;

/**
 * The noisiest place that works, by growing strides from `start` and then bisection. It looks no cleaner than it
 * must, since a decoder whose input saturates may work on a worse channel and not on a better.
 */
function noisiestPlace(
  works: (place: number) => boolean,
  start: number,
  tolerance: number,
): number | undefined {
  const atStart = works(start);
  let last = start;
  for (let stride = STRIDE; last !== Number(!atStart); stride *= 3) {
    const next = Math.max(0, Math.min(1, last + (atStart ? -stride : stride)));
    if (works(next) !== atStart)
      return atStart ? bisect(works, last, next, tolerance) : bisect(works, next, last, tolerance);
    last = next;
  }
  return atStart ? 0 : undefined;
}

export interface Run {
  readonly plan: Plan;
  /** The bit error rate after each iteration. */
  readonly rates: readonly number[];
  readonly converged: boolean;
}

export function evolve(study: Study, channel: Channel): Run {
  const plan = planOf(study, channel);
  const evolution = new Evolution(study.ensemble, plan.rules, plan.layered);
  const rates = errorRates(() => evolution.step(), plan.effort);
  return { plan, rates, converged: (rates.at(-1) as number) <= plan.effort.ber };
}

export interface Threshold {
  readonly place: number;
  /** Evolution at that place. */
  readonly run: Run;
}

/** A start from which a search is short: where the EXIT chart closes, or else a little inside a known limit. */
function firstGuess(study: Study, swept: SweptParameter): number {
  const { messageBits, sentBits } = study.size;
  const rough = { ...study, decoder: {}, method: "exit" } as const;
  if (
    study.alphabet === undefined &&
    study.inner === undefined &&
    mixtureOf(swept.channel(0.5)) !== undefined
  )
    return (
      noisiestPlace((place) => evolve(rough, swept.channel(place)).converged, 0.125, STRIDE / 4) ?? 0.125
    );
  const carries = (place: number): boolean => {
    const { capacity, capacityBounds } = swept.channel(place);
    return (capacity ?? capacityBounds?.low ?? 1) > messageBits / sentBits;
  };
  return Math.min(1, bisect(carries, 1, 0, STRIDE) + 10 * STRIDE);
}

/**
 * Whether the last few errors die out (Richardson, Shokrollahi and Urbanke 2001). Bits in two checks pass them on,
 * and just past this limit they leave a floor too low for a grid of LLRs to show. True where it cannot tell.
 */
function isStable({ ensemble, alphabet }: Study, channel: Channel): boolean {
  const mixture = mixtureOf(channel);
  if (mixture === undefined || alphabet !== undefined || ensemble.isProtograph) return true;
  const bhattacharyya = meanOver(mixture, (flip) => 2 * Math.sqrt(flip * (1 - flip)));
  const twos = byEdges(ensemble.bits).filter(([kind]) => degreeOf(kind) === 2);
  const passed = sum(twos.map(([{ sent }, share]) => share * bhattacharyya ** sent));
  return passed * sum(byEdges(ensemble.checks).map(([kind, share]) => share * (degreeOf(kind) - 1))) < 1;
}

/** Undefined where the error rate has a floor on every channel. */
export function findThreshold(
  study: Study,
  swept: SweptParameter,
  start?: number,
  tolerance?: number,
): Threshold | undefined {
  const { effort } = planOf(study, swept.channel(start ?? 0.5));
  let run: Run | undefined;
  const isEndless = study.ber === undefined && study.decoder.iterations === undefined;
  const mustVanish = isEndless && evolvedOf(study.decoder).messages === "real";
  const works = (place: number): boolean => {
    const channel = swept.channel(place);
    if (mustVanish && !isStable(study, channel)) return false;
    const tried = evolve(study, channel);
    if (tried.converged) run = tried;
    return tried.converged;
  };
  const place = noisiestPlace(works, start ?? firstGuess(study, swept), tolerance ?? effort.tolerance);
  if (place === undefined || run === undefined) return undefined;
  // Where errors can be followed all the way down, a floor that only just passes under `ber` is no threshold.
  const deeper = (): Run =>
    evolve({ ...study, ber: EXACT.ber / 1e4 }, swept.channel(Math.min(1, place + 10 * STRIDE)));
  return isEndless && effort.ber === EXACT.ber && !deeper().converged ? undefined : { place, run };
}

/** Whether the bits also hear a convolutional code or an iterative detector, which only a chart can follow. */
export function needsChart(study: Study, channel: Channel): boolean {
  const iterates = study.alphabet === undefined && isIterative(channel);
  if (channel.outage !== undefined || (study.inner === undefined && !iterates)) return false;
  const plain = Object.entries(study.decoder).every(([key, value]) => key === "decoder" && value === "float");
  if (plain && (study.method ?? "exit") === "exit") return true;
  const [part, other] =
    study.inner === undefined
      ? ["an iterative detector", ", or give the channel a detector that runs once"]
      : ["an intersected code", ""];
  throw new InputError(
    `only the EXIT chart of float follows ${part}. Leave out --method and the decoder's options${other}.`,
  );
}

/** The noisiest place at which the EXIT chart has a tunnel. */
export function chartThreshold(study: Study, swept: SweptParameter): number | undefined {
  const works = (place: number): boolean => exitChart(study, swept.channel(place), study.seed ?? 1).open;
  return noisiestPlace(works, firstGuess(study, swept), SAMPLED.tolerance);
}
