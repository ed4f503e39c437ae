import { InputError, oneOf } from "../../input/errors.ts";
import type { Decoder, OuterCheck } from "../code.ts";
import { COMMON_OPTIONS, type DecoderOptions, flagOf, type OptionSpec, type OptionSpecs } from "./options.ts";

/** What is known of a decoder without a code to run it on. */
export interface DecoderKind {
  /** The value of `--decoder`. */
  readonly name: string;
  /** Its own options, beyond the common ones. Decoders that share an option share its spec. */
  readonly options: OptionSpecs;
  /** Where it is never emitted: why, and what to emit. It follows "the NAME decoder". */
  readonly modelOnly?: string;
  /**
   * Set for a decoder that is not its code's usual one. One for `chips` does much less work for a little loss, and one
   * for `servers` needs far more memory or time.
   */
  readonly suits?: "chips" | "servers";
  /** Whether the LP solver must be loaded before it is made. */
  readonly needsSolver?: boolean;
}

/** A decoder's one description of itself. `Subject` is what it needs of a code, and `Own` types its options. */
export interface DecoderDescriptor<Subject, Own = unknown> extends DecoderKind {
  readonly options: OptionSpecs & Readonly<Record<keyof Own, OptionSpec>>;
  /** The options are in range, and none is another decoder's. */
  create(subject: Subject, options: DecoderOptions & Own, check?: OuterCheck): Decoder;
}

/** The same decoder, for a family that must first work out what it needs. */
export function adapted<From, Subject, Own>(
  descriptor: DecoderDescriptor<Subject, Own>,
  subjectOf: (from: From) => Subject,
): DecoderDescriptor<From, Own> {
  return {
    ...descriptor,
    create: (from, options, check) => descriptor.create(subjectOf(from), options, check),
  };
}

/** The decoder that the options name, or the usual one. Refuses any option that it does not have. */
export function pickDecoder<Kind extends DecoderKind>(
  kinds: readonly Kind[],
  options: DecoderOptions,
  usual: DecoderKind,
  what: string = "decoder",
): Kind {
  const names = kinds.map(({ name }) => name);
  const picked = kinds[names.indexOf(oneOf(what, options.decoder ?? usual.name, names))] as Kind;
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || key in COMMON_OPTIONS || key in picked.options) continue;
    const owners = kinds.filter((kind) => key in kind.options).map(({ name }) => name);
    const others = owners.length > 0 ? `, or use --decoder ${owners.join(" or ")}` : "";
    const flag = value === false ? flagOf(key).replace("--", "--no-") : flagOf(key);
    throw new InputError(`the ${picked.name} decoder has no ${flag}. Leave it out${others}.`);
  }
  return picked;
}

/** Of the decoders that could have made these settings, the one that did. */
export function kindOf<Kind extends Pick<DecoderKind, "name">>(
  kinds: readonly Kind[],
  { decoder }: { readonly decoder: string },
): Kind {
  const kind = kinds.find(({ name }) => name === decoder);
  if (kind === undefined) throw new RangeError(`the ${decoder} decoder is not among those listed`);
  return kind;
}

/** The common options, and those of each decoder. */
export function optionsOf(kinds: readonly DecoderKind[]): OptionSpecs {
  return Object.assign({}, COMMON_OPTIONS, ...kinds.map(({ options }) => options));
}
