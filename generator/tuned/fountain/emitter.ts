import { FountainCode } from "../../../src/codes/fountain/code.ts";
import { ERASURE, SUM_PRODUCT } from "../../../src/codes/fountain/decoders.ts";
import { isSymbolFrameDecoder } from "../../../src/codes/fountain/symbols/decoder.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import { symbolDecoder } from "../../compiled/fountain-symbols.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";
import { deviceDecoders } from "./device.ts";
import { fountainEncoders } from "./encoder.ts";
import { erasureDecoder } from "./erasure.ts";
import { peelingInFlash } from "./peeling/flash.ts";
import { peelingInMemory } from "./peeling/memory.ts";
import { softDecoders } from "./soft.ts";

/** Emitted code takes an LLR a bit, from which a decoder of whole symbols would learn nothing more. */
function withUsual(code: FountainCode, options: DecoderOptions): DecoderOptions {
  return { decoder: (code.size.packets ? ERASURE : SUM_PRODUCT).name, ...options };
}

/** Peeling is much the faster, but takes RAM. It comes first where the target is known to have plenty. */
function erasureDecoders(code: FountainCode, request: Request): readonly Part[] {
  const { target, optimize, plan = "peel" } = request;
  const inC = target.language === "c";
  const whole = code.symbolBits % 8 === 0 && code.device.missing === code.size.sources;
  const peels = !code.block.isTs004 && (whole || !inC) && plan.startsWith("peel");
  const peeling = peels ? (inC ? peelingInFlash : peelingInMemory)(code, request) : [];
  let eliminating: readonly Part[];
  try {
    eliminating = inC ? deviceDecoders(code, request) : [erasureDecoder(code, request)];
  } catch (error) {
    if (peeling.length === 0 || !(error instanceof UnmetError)) throw error;
    eliminating = [];
  }
  const plenty = !inC || target.core === "host" ? Infinity : (target.memory?.ram ?? 0) / 2;
  const first = peeling.filter(({ estimate }) => optimize === "speed" && estimate.workspaceBytes <= plenty);
  return [...first, ...eliminating, ...peeling.filter((part) => !first.includes(part))];
}

function decoders(code: FountainCode, given: DecoderOptions, request: Request): readonly Part[] {
  const options = withUsual(code, given);
  const decoder = code.pickDecoder(options);
  const settings = code.settings(options);
  if (decoder.rule !== undefined) return softDecoders(code, settings, decoder.rule, request);
  if (decoder !== ERASURE) {
    const model = code.createDecoder(options);
    if (isSymbolFrameDecoder(model)) return [symbolDecoder(code, model, request)];
    throw new UnmetError(
      `the ${decoder.name} decoder is the reference, and runs only in the model. Choose sum-product.`,
    );
  }
  return erasureDecoders(code, request);
}

export const FOUNTAIN_EMITTER: Emitter<FountainCode> = {
  accepts: (code): code is FountainCode => code instanceof FountainCode,
  encoders: fountainEncoders,
  decoders,
};
