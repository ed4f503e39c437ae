import type { Decoder, DecoderOptions, DecoderSettings, OuterCheck } from "../../core/code.ts";
import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";

/** A fast decoder, and then a kernel that takes its status and message, and searches where they will not do. */
export interface SearchDecoder extends Decoder {
  /** The fast decoder's. */
  readonly firstSettings: DecoderSettings;
  /** The kernel's. */
  readonly state: object;
}

export interface SearchDescriptor<Subject, Own = unknown> extends DecoderDescriptor<Subject, Own> {
  create(subject: Subject, options: DecoderOptions & Own, check?: OuterCheck): SearchDecoder;
}

/** `own` holds the decoder's name, and the settings that it adds to those of `first`. */
export function thenSearch<State extends object>(
  first: Decoder,
  own: { readonly decoder: string } & Readonly<Record<string, string | number>>,
  state: State,
  revise: (state: State, llr: Int8Array, message: Uint8Array, status: number) => number,
): SearchDecoder {
  return {
    settings: { ...first.settings, ...own },
    hardLlr: first.hardLlr,
    detectsFailure: true,
    firstSettings: first.settings,
    state,
    decode: (llr, message) => revise(state, llr, message, first.decode(llr, message)),
  };
}
