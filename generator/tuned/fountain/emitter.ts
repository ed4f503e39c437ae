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
import { softDecoders } from "./soft.ts";

/** Emitted code takes an LLR a bit, from which a decoder of whole symbols would learn nothing more. */
function withUsual(code: FountainCode, options: DecoderOptions): DecoderOptions {
  return { decoder: (code.size.packets ? ERASURE : SUM_PRODUCT).name, ...options };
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
  return request.target.language === "c" ? deviceDecoders(code, request) : [erasureDecoder(code, request)];
}

export const FOUNTAIN_EMITTER: Emitter<FountainCode> = {
  accepts: (code): code is FountainCode => code instanceof FountainCode,
  encoders: fountainEncoders,
  decoders,
};
