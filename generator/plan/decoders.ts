import type { Code } from "../../src/core/code.ts";
import type { DecoderKind } from "../../src/core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import { InputError } from "../../src/input/errors.ts";
import type { Emitter } from "./part.ts";

/** The plans of one of the model's decoders. */
export interface DecoderEmitter<C extends Code> {
  readonly decoder: DecoderKind;
  readonly parts: Emitter<C>["decoders"];
}

/** An emitter's `decoders`: hands each request to the plans of the decoder that the model picks. */
export function byDecoder<C extends Code>(
  pick: (code: C, options: DecoderOptions) => DecoderKind,
  emitters: readonly DecoderEmitter<C>[],
): Emitter<C>["decoders"] {
  return (code, options, request, planner) => {
    const { name, modelOnly } = pick(code, options);
    const emitter = emitters.find(({ decoder }) => decoder.name === name);
    if (emitter !== undefined) return emitter.parts(code, options, request, planner);
    const others = emitters.map(({ decoder }) => decoder.name).join(", ");
    throw new InputError(
      `the ${name} decoder ${modelOnly ?? `runs only in the model. Choose from ${others}.`}`,
    );
  };
}
