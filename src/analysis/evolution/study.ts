import type { Channel } from "../../channels/channel.ts";
import type { GraphDecoder } from "../../codes/ldpc/decoder/descriptor.ts";
import { FLOAT } from "../../codes/ldpc/decoder/float.ts";
import { GALLAGER_A, GALLAGER_B, marginsOf, PEELING } from "../../codes/ldpc/decoder/hard.ts";
import { MIN_SUM } from "../../codes/ldpc/decoder/min-sum.ts";
import { settingsFor } from "../../codes/ldpc/decoder/registry.ts";
import type { HardSettings, LdpcSettings } from "../../codes/ldpc/decoder/settings.ts";
import { SUM_PRODUCT } from "../../codes/ldpc/decoder/sum-product.ts";
import { kindOf } from "../../core/decoding/descriptor.ts";
import type { Resolver } from "../../core/family.ts";
import { InputError, oneOf } from "../../input/errors.ts";
import { GaloisField } from "../../math/algebra/field.ts";
import type { LlrFormat } from "../../math/fixed/quantise.ts";
import { Random } from "../../math/random.ts";
import type { AnyDecoderOptions } from "../../registry/decoders.ts";
import type { Subject } from "../ensemble/subject.ts";
import { BINARY, refuseOutage, sampleLlrs, sampleSymbols, WIDE } from "../sample-channel.ts";
import { erasureChance, exactLlrs, foldLlrs, mixtureOf } from "../symmetric.ts";
import { floatRules } from "./float.ts";
import { gaussianRules } from "./gaussian.ts";
import { erasureRules, gallagerRules } from "./hard.ts";
import { COSTLY, DENSITIES, type Effort, EXACT, type Rules } from "./law.ts";
import { minSumRules, sumProductRules } from "./quantised.ts";
import { SAMPLED, sampledRules } from "./sampled.ts";

export const METHODS = ["density", "monte-carlo", "exit"] as const;
export type Method = (typeof METHODS)[number];

/** Messages that saturate may leave a floor. A threshold is meant to place the waterfall above it. */
const ABOVE_FLOORS = 1e-4;

export interface Study extends Subject {
  /** `float` by default, or `min-sum` where a width or the like is given. Iterations have no limit by default. */
  readonly decoder: AnyDecoderOptions;
  readonly method?: Method | undefined;
  /** The bit error rate that counts as none. */
  readonly ber?: number | undefined;
  /** Messages in a Monte Carlo crowd. */
  readonly samples?: number | undefined;
  /** Follows a layered decoder layer by layer even where only its speed depends on that. */
  readonly keepSchedule?: boolean | undefined;
  /** Trades a few thousandths of a dB for speed. */
  readonly coarse?: boolean | undefined;
  readonly seed?: number | undefined;
  readonly file?: Resolver["file"] | undefined;
}

/** A study on one channel. */
export interface Plan {
  readonly method: Method;
  /** The laws are of the rules' own type, and only ever go back to them. */
  readonly rules: Rules<unknown>;
  readonly effort: Effort;
  readonly layered: boolean;
  /** For Gallager B with no `margins`: the best margin of each iteration so far. */
  readonly margins?: readonly number[];
}

type Choice = Pick<Plan, "method" | "rules" | "effort" | "margins">;

/** A decoder that evolution can follow. */
interface Evolved<Settings extends LdpcSettings = LdpcSettings> {
  readonly name: string;
  readonly messages: "real" | "integers" | "bits" | "erasures";
  follow(study: Study, settings: Settings, channel: Channel): Choice;
}

function llrLaw({ framing }: Study, channel: Channel, format: LlrFormat, random: Random): Float64Array {
  return exactLlrs(channel, format) ?? sampleLlrs(channel, framing, format, random);
}

/** An integer decoder, whose rules come from the law of its quantised input. */
function byDensities<Settings extends LdpcSettings>(
  { name }: GraphDecoder<Settings>,
  messages: Evolved["messages"],
  follow: (input: Float64Array, settings: Settings, study: Study) => Omit<Choice, "method">,
): Evolved<Settings> {
  return {
    name,
    messages,
    follow(study, settings, channel) {
      if (study.alphabet !== undefined || (study.method ?? "density") !== "density")
        throw new InputError(`${name} is followed only by densities, on binary codes. Use --decoder float.`);
      const input = llrLaw(study, channel, settings, new Random(study.seed ?? 1));
      return { method: "density", ...follow(input, settings, study) };
    },
  };
}

function hardChances(llrs: Float64Array): { flip: number; erased: number } {
  const middle = llrs.length >> 1;
  return { flip: llrs.subarray(0, middle).reduce((a, b) => a + b), erased: llrs[middle] as number };
}

function followPeeling(llrs: Float64Array): Omit<Choice, "method"> {
  const { flip, erased } = hardChances(llrs);
  if (flip > 0) throw new InputError("the erasure decoder cannot mend a wrong bit. Use --channel bec.");
  return { rules: erasureRules(erased), effort: EXACT };
}

function followGallager(
  llrs: Float64Array,
  settings: HardSettings,
  { ensemble, decoder }: Study,
): Omit<Choice, "method"> {
  const { flip, erased } = hardChances(llrs);
  if ((flip === 0 && erased > 0) || ensemble.bits.some(({ sent }) => sent !== 1)) {
    throw new InputError(
      `evolution follows ${settings.decoder} only where every bit arrives once. For erased or punctured bits, use another --decoder.`,
    );
  }
  // Margins that the user left open are chosen as the evolution goes.
  const found = settings.margins !== undefined && decoder.margins === undefined ? [] : undefined;
  const rules = gallagerRules(flip + erased / 2, found === undefined ? marginsOf(settings) : { found });
  return { rules, effort: EXACT, ...(found && { margins: found }) };
}

function followFloat(study: Study, _settings: LdpcSettings, channel: Channel): Choice {
  const { size, framing, alphabet, seed = 1 } = study;
  const random = new Random(seed);
  const mixture = mixtureOf(channel);
  const hasMarkers = framing.foreknown.some((llr) => llr !== 0);
  const {
    method = alphabet === undefined && (mixture !== undefined || hasMarkers) ? "density" : "monte-carlo",
  } = study;
  if (method === "monte-carlo") {
    if (hasMarkers) throw new InputError("a code with markers needs --method density or exit.");
    const q = alphabet?.patterns.length ?? 2;
    const { samples = Math.max(2000, Math.min(10_000, Math.round(60_000 / q))) } = study;
    const received = sampleSymbols(channel, size.sentBits, alphabet ?? BINARY, random);
    return { method, rules: sampledRules(new GaloisField(q), received, samples, random), effort: SAMPLED };
  }
  if (alphabet !== undefined) throw new InputError("a code over GF(q) needs --method monte-carlo.");
  const known = mixture ?? foldLlrs(llrLaw(study, channel, WIDE, random));
  const erased = erasureChance(known);
  if (erased !== undefined) return { method, rules: erasureRules(erased), effort: EXACT };
  if (method === "exit") return { method, rules: gaussianRules(known), effort: DENSITIES };
  if (study.coarse || study.ensemble.isProtograph)
    return { method, rules: floatRules(known, 0.5), effort: COSTLY };
  return { method, rules: floatRules(known, 0.25), effort: DENSITIES };
}

const QUANTISED: Effort = { ...COSTLY, ber: ABOVE_FLOORS };

const EVOLVED: readonly Evolved[] = [
  { name: FLOAT.name, messages: "real", follow: followFloat },
  byDensities(MIN_SUM, "integers", (input, settings) => ({
    rules: minSumRules(input, settings),
    effort: QUANTISED,
  })),
  byDensities(SUM_PRODUCT, "integers", (input, settings) => ({
    rules: sumProductRules(input, settings),
    effort: QUANTISED,
  })),
  byDensities(GALLAGER_A, "bits", followGallager),
  byDensities(GALLAGER_B, "bits", followGallager),
  byDensities(PEELING, "erasures", followPeeling),
];

export function evolvedOf(options: AnyDecoderOptions): Evolved {
  const { decoder: name, iterations: _iterations, schedule: _schedule, ...numbers } = options;
  const usual = Object.keys(numbers).length > 0 ? MIN_SUM : FLOAT;
  const names = EVOLVED.map((evolved) => evolved.name);
  return kindOf(EVOLVED, { decoder: oneOf("decoder to analyse,", name ?? usual.name, names) });
}

export function settingsOf({ outline, decoder: options }: Study): LdpcSettings {
  const decoder = evolvedOf(options).name;
  if (options.prior !== undefined)
    throw new InputError("density evolution takes a fair source. Leave out --prior.");
  return settingsFor(outline, { ...options, decoder });
}

export function planOf(study: Study, channel: Channel): Plan {
  refuseOutage(channel);
  const settings = settingsOf(study);
  const choice = evolvedOf(study.decoder).follow(study, settings, channel);
  const { iterations } = study.decoder;
  const stages = (study.decoder.offsets ?? study.decoder.margins ?? [0]).length - 1;
  return {
    ...choice,
    effort: {
      ...choice.effort,
      ber: study.ber ?? choice.effort.ber,
      iterations: iterations ?? choice.effort.iterations,
      patience: choice.effort.patience + stages,
    },
    // Given time and one rule throughout, both schedules end at the same place, and flooding is quicker to follow.
    layered:
      settings.schedule === "layered" && (study.keepSchedule || iterations !== undefined || stages > 0),
  };
}
