import { RegisterCode } from "../../src/codes/trellis/convolutional/register.ts";
import { UnmetError } from "../../src/input/errors.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { compile } from "../compile/compile.ts";
import { compiledEncoder } from "../compile/parts.ts";
import { call, input } from "../compile/program.ts";
import type { Emitter, Part, Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { declareStructs, encoderState, field, indexType, structBytes } from "../plan/struct.ts";

function encoderPart(code: RegisterCode, request: Request): Part {
  const state = code.registerEncoder();
  const { polynomials, end } = code.about;
  const part = compiledEncoder(code, request, {
    plan: "register",
    summary: `A convolutional code with a register of ${state.memory + 1} bits, ${end}, with the octal polynomials ${polynomials}.`,
    encode: (message, codeword) => [call("encodeRegister", state, message, codeword)],
  });
  if (request.target.language !== "c") return part;
  // C also encodes a byte at a time, which needs the message's address in the state.
  const message = input("message", "Uint8Array", byteLength(code.messageBits));
  const compiled = compile(request, {
    workspace: { type: "encoder" },
    entries: [
      { name: "start", parameters: [message], steps: [call("beginRegister", state, message)] },
      { name: "next_byte", parameters: [message], steps: [call("nextRegisterByte", state, message)] },
    ],
  });
  const struct = encoderState([field("const uint8_t *", "message"), ...compiled.fields]);
  const glue = (): string => render("trellis/register.c", request, { index: indexType(code.sentBits) });
  return {
    ...part,
    features: ["encode", "encodeStream"],
    estimate: {
      ...part.estimate,
      stackBytes: part.estimate.stackBytes + structBytes(request.target, struct) - compiled.workspaceBytes,
    },
    units: [{ tables: compiled.tables, source: () => `${compiled.source()}\n\n${glue()}` }],
    declarations: declareStructs(request, struct),
  };
}

export const REGISTER_EMITTER: Emitter<RegisterCode> = {
  accepts: (code): code is RegisterCode => code instanceof RegisterCode,
  encoders: (code, request) => [encoderPart(code, request)],
  decoders(code) {
    throw new UnmetError(code.refusal);
  },
};
