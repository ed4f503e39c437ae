import { LdpcCode } from "../../../src/codes/ldpc/code.ts";
import { isLpName } from "../../../src/decoders/lp/names.ts";
import { InputError } from "../../../src/input/errors.ts";
import type { Emitter } from "../../plan/part.ts";
import { ldpcDecoderParts } from "./decoder/parts.ts";
import { ldpcEncoderParts } from "./encoder/parts.ts";
import { vectorDecoderParts } from "./vector/parts.ts";

export const LDPC_EMITTER: Emitter<LdpcCode> = {
  accepts: (code): code is LdpcCode => code instanceof LdpcCode,
  simplerDecoders: [{ bits: 2 }, { decoder: "gallager-b" }, { decoder: "bit-flip" }],
  encoders: ldpcEncoderParts,
  decoders(code, options, request) {
    if (isLpName(options.decoder)) {
      throw new InputError(
        `the ${options.decoder} decoder solves linear programs, and runs only in the model. Emit --decoder min-sum.`,
      );
    }
    const parts = request.target.vector === undefined ? ldpcDecoderParts : vectorDecoderParts;
    return parts(code, options, request);
  },
};
