import type { Decoder } from "../../core/code.ts";
import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";
import { type DecoderOptions, type OptionSpecs, SCHEDULE, whole } from "../../core/decoding/options.ts";
import type { FountainBlock } from "./block.ts";
import { erasureFrameDecoder } from "./erasure/frames.ts";
import { type FormOptions, type FountainSettings, fountainSettings } from "./settings.ts";
import { type BitRule, SoftDecoder, softFrameDecoder } from "./soft/decoder.ts";
import { floatFrameDecoder } from "./soft/float.ts";
import {
  formsMethod,
  hadamardMethod,
  multilevelMethod,
  type SymbolMethodMaker,
  symbolFrameDecoder,
} from "./symbols/decoder.ts";

/** The first `count` symbols of a fountain. */
export interface FountainFrame {
  readonly block: FountainBlock;
  readonly count: number;
}

export interface FountainDescriptor extends DecoderDescriptor<FountainFrame> {
  /** Where it decodes each bit of the symbols on its own, and so can go on as they arrive. */
  readonly rule?: BitRule | undefined;
  settings(block: FountainBlock, options: DecoderOptions): FountainSettings;
  create(frame: FountainFrame, options: DecoderOptions & FormOptions): Decoder;
}

interface Description {
  readonly name: string;
  readonly schedule?: FountainSettings["schedule"];
  readonly options?: OptionSpecs;
  readonly rule?: BitRule;
  /** The settings that are its own. */
  own?(block: FountainBlock, options: FormOptions): Partial<FountainSettings>;
  make(block: FountainBlock, count: number, settings: FountainSettings): Decoder;
}

function described({
  name,
  schedule = "layered",
  options,
  rule,
  own,
  make,
}: Description): FountainDescriptor {
  const settings = (block: FountainBlock, given: DecoderOptions & FormOptions): FountainSettings => ({
    ...fountainSettings(name, schedule, given),
    ...own?.(block, given),
  });
  return {
    name,
    rule,
    options: { ...SCHEDULE, ...options },
    settings,
    create: ({ block, count }, given) => make(block, count, settings(block, given)),
  };
}

function onBits(rule: BitRule): Pick<Description, "rule" | "make"> {
  return {
    rule,
    make: (block, count, settings) => softFrameDecoder(new SoftDecoder(block, settings, rule, count)),
  };
}

function onSymbols(methodOf: SymbolMethodMaker): Description["make"] {
  return (block, count, settings) => symbolFrameDecoder(methodOf, block, count, settings);
}

const FORMS = { forms: whole(1, 255, "linear forms of a symbol that are decoded") };

function formsOf({ symbolBits }: FountainBlock, { forms }: FormOptions): FormOptions {
  return { forms: forms ?? (symbolBits === 8 ? 29 : 2 ** symbolBits - 1) };
}

export const SUM_PRODUCT = described({ name: "sum-product", ...onBits("weights") });
export const ERASURE = described({
  name: "erasure",
  own: () => ({ iterations: 1 }),
  make: erasureFrameDecoder,
});
export const MAJORITY = described({ name: "majority", schedule: "flooding", ...onBits("votes") });
export const HADAMARD = described({ name: "hadamard", make: onSymbols(hadamardMethod) });

export const FOUNTAIN_DECODERS = [
  SUM_PRODUCT,
  ERASURE,
  MAJORITY,
  described({
    name: "float",
    schedule: "flooding",
    make: (block, count, settings) => floatFrameDecoder(new SoftDecoder(block, settings, "weights", count)),
  }),
  HADAMARD,
  described({ name: "multilevel", make: onSymbols(multilevelMethod) }),
  described({ name: "forms", options: FORMS, own: formsOf, make: onSymbols(formsMethod) }),
  described({
    name: "joined-forms",
    options: { ...FORMS, joinEvery: whole(1, 10_000, "iterations between the steps that join linear forms") },
    own: (block, options) => ({ ...formsOf(block, options), joinEvery: options.joinEvery ?? 2 }),
    make: onSymbols(formsMethod),
  }),
] as const;
