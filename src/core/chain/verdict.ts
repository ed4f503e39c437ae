// Works out, once for a chain, how each decoder is set and what its answer must pass.
import { sum } from "../../math/numeric/arrays.ts";
import type { Code, Decoder, DecoderSettings, OuterCheck } from "../code.ts";
import { pickDecoder } from "../decoding/descriptor.ts";
import { nestedOptions, refusePrior } from "../decoding/nesting.ts";
import type { DecoderOptions } from "../decoding/options.ts";
import { hardLlrOf, softInput } from "../decoding/settings.ts";
import type { Chain } from "./chain.ts";
import { EVIDENCE_STEPS, type EvidenceTable, GAIN_SHIFT } from "./evidence.kernel.ts";
import type { Interleaved } from "./pins.kernel.ts";
import { type CodeStage, isCode, readsLength, type SoftOutput } from "./stage.ts";
import { isSoft } from "./unwrap.ts";

/** An outer code overrules an inner failure alone where noise would come as near to a word once in 2^24 times. */
const OUTER_VOUCH_BITS = 24;
/** Or where both codes' word has this much evidence to spare. The bound is loose by some five bits more. */
export const JOINT_VOUCH_BITS = 16;

export const EVIDENCE: EvidenceTable = {
  gains: new Uint8Array(EVIDENCE_STEPS).map((_, weight) =>
    Math.round(2 ** GAIN_SHIFT * (1 - Math.log2(1 + 2 ** (-weight / 4)))),
  ),
};

/** One code of a chain, as it is received. */
export interface StageDecoding {
  readonly index: number;
  readonly stage: CodeStage;
  /** What made `decoder`, which only a nested code has. */
  readonly options: DecoderOptions;
  readonly check: OuterCheck | undefined;
  readonly decoder: Decoder | undefined;
  readonly hardLlr: number;
  /** Where nothing else would tell noise from a word: the evidence, beyond its message bits, that it needs. */
  readonly spareEvidence?: number;
  /** Where a decoder nearer the air can fail: what this one must show in order to overrule it. */
  readonly vouch?: {
    /** The most symbols that it may have mended; -1 where it is too weak to vouch alone. */
    readonly mostMended: number;
    /** Whether the code before it takes its word as it is, so that the two can be weighed as one. */
    readonly joint: boolean;
  };
}

/** Where the outer of two codes fails: the inner one runs again with soft output, and with the words that did decode pinned. */
export interface SecondPass {
  readonly soft: SoftOutput;
  readonly rounds: number;
  /** Absent where there is nothing to pin, or a line code lies between the two. */
  readonly words: Interleaved | undefined;
}

export interface ChainDecoding {
  readonly secondPass: SecondPass | undefined;
  readonly chain: Chain;
  /** Nearest the air first. */
  readonly codes: readonly StageDecoding[];
  readonly settings: DecoderSettings;
  readonly hardLlr: number;
  readonly detectsFailure: boolean;
}

/** Picks the options of a nested code from the user's, which only the first one gets. */
export type OptionsFor = (code: Code, given: DecoderOptions, checkBits: number) => DecoderOptions;

/** The CRC that lies in a code's message, where nothing but padding comes between them. */
export function checkBefore(chain: Chain, index: number): OuterCheck | undefined {
  const at = chain.stages.slice(0, index).findLastIndex(({ kind }) => kind !== "pad");
  const [check, stage] = [chain.stages[at], chain.stage(index)];
  if (check?.kind !== "check" || chain.lengthsAt(at).length > 1) return undefined;
  if (stage.kind === "code" && stage.blocks !== undefined) return undefined;
  return check.outerCheck(chain.mostAt(at), chain.mostAt(index));
}

/** The largest radius whose balls around the codewords fill at most 2^-OUTER_VOUCH_BITS of the space. */
function mostMended(symbols: number, symbolBits: number, parityBits: number): number {
  let [shell, ball] = [0, 0];
  for (let radius = 0; radius <= symbols; radius++) {
    if (ball > parityBits - OUTER_VOUCH_BITS) return radius - 1;
    shell += Math.log2(((symbols - radius) / (radius + 1)) * (2 ** symbolBits - 1));
    ball += Math.log2(1 + 2 ** (shell - ball));
  }
  return symbols;
}

export function symbolBitsOf(stage: CodeStage): number {
  return stage.kind === "code" && stage.blocks === undefined ? (stage.code.symbolBits ?? 1) : 1;
}

/** The fewest bits that a stage adds. */
export function redundancyOf(chain: Chain, index: number): number {
  const stage = chain.stage(index);
  return Math.min(...chain.lengthsAt(index).map((bits) => stage.length(bits) - bits));
}

function vouchOf(chain: Chain, index: number, stage: CodeStage): NonNullable<StageDecoding["vouch"]> {
  const [symbolBits, next] = [symbolBitsOf(stage), chain.stage(index + 1)];
  return {
    mostMended: mostMended(chain.mostAt(index + 1) / symbolBits, symbolBits, redundancyOf(chain, index)),
    joint: next.kind === "code",
  };
}

/**
 * What refuses over 99% of noise. The bound is looser for long frames, so they need nothing to spare. Right words of a
 * code with little redundancy have little evidence, so there less is asked, and more is left to the CRC.
 */
function spareEvidenceFor(redundancy: number): number {
  return redundancy >= 128 ? 0 : Math.min(2, Math.floor(redundancy / 8) - 6);
}

/** Each round can pin more words. Few frames gain from more. */
const PINNING_ROUNDS = 3;

function secondPassOf(chain: Chain, [inner, outer, third]: readonly StageDecoding[]): SecondPass | undefined {
  if (
    inner?.stage.kind !== "kernel-code" ||
    inner.stage.soft === undefined ||
    outer?.stage.kind !== "code" ||
    third
  )
    return undefined;
  const between = chain.stages.slice(outer.index + 1, inner.index);
  const takesSoft = outer.decoder?.detectsFailure && outer.decoder.settings.llrMax > 1;
  const isMeasured = chain.lengthsAt(0).length === 1 || chain.measuredBy > inner.index;
  if (
    !takesSoft ||
    !isMeasured ||
    !chain.follows(inner.index) ||
    !between.every((stage) => isSoft(stage) && !readsLength(stage))
  )
    return undefined;
  const { depth = 1, symbolBits = 1, sentBits, messageBits } = outer.stage.code;
  const pins =
    depth > 1 &&
    outer.stage.blocks === undefined &&
    between.every((stage) => stage.kind !== "filter" || !stage.feedback);
  const mostMended = Math.floor((5 * (sentBits - messageBits)) / (8 * depth * symbolBits));
  const words = pins ? { depth, symbolBits, sentBits, mostMended } : undefined;
  return { soft: inner.stage.soft, rounds: pins ? PINNING_ROUNDS : 1, words };
}

const INPUT_OPTIONS: readonly string[] = ["bits", "llrBits", "llrScale", "llrMax"];

function withoutInput(options: DecoderOptions): DecoderOptions {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !INPUT_OPTIONS.includes(key)));
}

export function planDecoding(
  name: string,
  chain: Chain,
  given: DecoderOptions,
  optionsFor: OptionsFor = nestedOptions,
): ChainDecoding {
  const places = chain.stages.flatMap((stage, index) => (isCode(stage) ? [{ stage, index }] : [])).reverse();
  const [first] = places;
  if (first !== undefined && (first.index > 0 || chain.lengthsAt(0).length > 1)) {
    const added = chain.mostAt(first.index) > chain.leastAt(0);
    if (added) refusePrior(name, given, "the bits that are added to the message");
  }
  const optionsGoTo = places.find(({ stage }) => stage.kind === "code");
  const decoders = places.map(({ stage, index }) => {
    const check = checkBefore(chain, index);
    if (stage.kind !== "code") return { index, stage, check, options: {}, decoder: undefined };
    const own = index !== optionsGoTo?.index ? {} : index === first?.index ? given : withoutInput(given);
    const options = optionsFor(stage.code, own, check?.bits ?? 0);
    return { index, stage, check, options, decoder: stage.code.createDecoder(options, check) };
  });

  const nested = decoders.find(({ decoder }) => decoder !== undefined)?.decoder;
  const plain = {
    name: first?.stage.kind === "kernel-code" ? first.stage.decoderName : "signs",
    options: {},
  };
  if (nested === undefined) pickDecoder([plain], given, plain);
  const settings = decoders[0]?.decoder?.settings ?? {
    ...nested?.settings,
    ...softInput(plain.name, given),
    ...(nested && { decoder: nested.settings.decoder }),
  };
  const hardLlr = decoders[0]?.decoder?.hardLlr ?? hardLlrOf(settings);

  const detects = decoders.map(({ decoder }) => decoder?.detectsFailure === true);
  const isPacket = chain.stages.some(({ kind, sync }) => kind === "check" || sync !== undefined);
  // A skewed source has fewer likely messages than the bound counts.
  const weighs = isPacket && !detects.includes(true) && (given.prior ?? 0.5) === 0.5;
  const codes = decoders.map((code, order): StageDecoding => {
    const doubted = detects.slice(0, order).includes(true);
    const spareEvidence = spareEvidenceFor(redundancyOf(chain, code.index));
    return {
      ...code,
      hardLlr: code.decoder?.hardLlr ?? hardLlr,
      ...(weighs && order === 0 && { spareEvidence }),
      ...(doubted && { vouch: vouchOf(chain, code.index, code.stage) }),
    };
  });
  const detectsFailure = isPacket || codes.length > 1 || detects.includes(true) || !chain.follows(chain.air);
  return { chain, codes, settings, hardLlr, detectsFailure, secondPass: secondPassOf(chain, codes) };
}

/** About how many bits of a frame of noise must come right by chance, for the chain to accept it. */
export function guardBits(chain: Chain): number {
  return sum(
    chain.stages.map((stage, index) =>
      stage.kind === "check" ? stage.bits : isCode(stage) ? redundancyOf(chain, index) / 8 : 0,
    ),
  );
}
