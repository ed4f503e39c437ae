import { FountainCode } from "../../../src/codes/fountain/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { UnmetError } from "../../../src/input/errors.ts";
import type { Emitter, Part, Request } from "../../plan/part.ts";
import { deviceDecoders } from "./device.ts";
import { fountainEncoders } from "./encoder.ts";
import { erasureDecoder } from "./erasure.ts";
import { softDecoders } from "./soft.ts";

function decoders(code: FountainCode, options: DecoderOptions, request: Request): readonly Part[] {
  // Emitted code takes an LLR a bit, from which a decoder of whole symbols would learn nothing more.
  const settings = code.settings({ decoder: code.size.packets ? "erasure" : "sum-product", ...options });
  switch (settings.decoder) {
    case "erasure":
      return request.target.language === "c"
        ? deviceDecoders(code, request)
        : [erasureDecoder(code, request)];
    case "sum-product":
    case "majority":
      return softDecoders(code, settings, request);
    default:
      throw new UnmetError(
        `the ${settings.decoder} decoder runs only in the model. Choose erasure, sum-product or majority.`,
      );
  }
}

export const FOUNTAIN_EMITTER: Emitter<FountainCode> = {
  accepts: (code): code is FountainCode => code instanceof FountainCode,
  encoders: fountainEncoders,
  decoders,
};
