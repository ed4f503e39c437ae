import { InputError } from "../../input/errors.ts";
import type { Code, Decoder, DecoderOptions } from "../code.ts";

/** From `createDecoder`, for a code that can only be encoded. */
export class NoDecoderError extends InputError {}

/** The code's decoder or, where it has none, one that says so once it is used. */
export function decoderOrRefusal(code: Code, options: DecoderOptions): Decoder {
  try {
    return code.createDecoder(options);
  } catch (error) {
    if (!(error instanceof NoDecoderError)) throw error;
    const decode = (): never => {
      throw error;
    };
    return {
      settings: { decoder: "none", llrScale: 1, llrMax: 1 },
      hardLlr: 1,
      detectsFailure: false,
      decode,
    };
  }
}
