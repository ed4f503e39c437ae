import type { Channel } from "../../channels/channel.ts";
import { marginsOf } from "../../codes/ldpc/decoder/hard.ts";
import { settingsFor } from "../../codes/ldpc/decoder/registry.ts";
import { type HardSettings, isSoft, type LdpcSettings } from "../../codes/ldpc/decoder/settings.ts";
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

const DECODERS = ["float", "min-sum", "sum-product", "gallager-a", "gallager-b", "erasure"] as const;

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

export function settingsOf({ outline, decoder: options }: Study): LdpcSettings {
  const { decoder: name, iterations: _iterations, schedule: _schedule, ...numbers } = options;
  const decoder = oneOf(
    "decoder to analyse,",
    name ?? (Object.keys(numbers).length > 0 ? "min-sum" : "float"),
    DECODERS,
  );
  if (options.prior !== undefined)
    throw new InputError("density evolution takes a fair source. Leave out --prior.");
  return settingsFor(outline, { ...options, decoder });
}

type Choice = Pick<Plan, "method" | "rules" | "effort" | "margins">;

function hardChoice({ ensemble, decoder }: Study, settings: HardSettings, llrs: Float64Array): Choice {
  const middle = llrs.length >> 1;
  const [flip, erased] = [llrs.subarray(0, middle).reduce((a, b) => a + b), llrs[middle] as number];
  if (settings.decoder === "erasure") {
    if (flip > 0) throw new InputError("the erasure decoder cannot mend a wrong bit. Use --channel bec.");
    return { method: "density", rules: erasureRules(erased), effort: EXACT };
  }
  if ((flip === 0 && erased > 0) || ensemble.bits.some(({ sent }) => sent !== 1)) {
    throw new InputError(
      `evolution follows ${settings.decoder} only where every bit arrives once. For erased or punctured bits, use another --decoder.`,
    );
  }
  const found = settings.decoder === "gallager-b" && decoder.margins === undefined ? [] : undefined;
  const rules = gallagerRules(flip + erased / 2, found === undefined ? marginsOf(settings) : { found });
  return { method: "density", rules, effort: EXACT, ...(found && { margins: found }) };
}

function choose(study: Study, settings: LdpcSettings, channel: Channel): Choice {
  const { size, framing, alphabet, seed = 1 } = study;
  const random = new Random(seed);
  const llrs = (format: LlrFormat): Float64Array =>
    exactLlrs(channel, format) ?? sampleLlrs(channel, framing, format, random);
  if (settings.decoder !== "float") {
    if (alphabet !== undefined || (study.method ?? "density") !== "density")
      throw new InputError(
        `${settings.decoder} is followed only by densities, on binary codes. Use --decoder float.`,
      );
    if (!isSoft(settings)) return hardChoice(study, settings, llrs(settings));
    const input = llrs(settings);
    const rules =
      settings.decoder === "min-sum" ? minSumRules(input, settings) : sumProductRules(input, settings);
    return { method: "density", rules, effort: { ...COSTLY, ber: ABOVE_FLOORS } };
  }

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
  const known = mixture ?? foldLlrs(llrs(WIDE));
  const erased = erasureChance(known);
  if (erased !== undefined) return { method, rules: erasureRules(erased), effort: EXACT };
  if (method === "exit") return { method, rules: gaussianRules(known), effort: DENSITIES };
  if (study.coarse || study.ensemble.isProtograph)
    return { method, rules: floatRules(known, 0.5), effort: COSTLY };
  return { method, rules: floatRules(known, 0.25), effort: DENSITIES };
}

export function planOf(study: Study, channel: Channel): Plan {
  refuseOutage(channel);
  const settings = settingsOf(study);
  const choice = choose(study, settings, channel);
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
