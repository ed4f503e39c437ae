import type { Code, Decoder, OuterCheck } from "../../src/core/code.ts";
import type { DecoderOptions } from "../../src/core/decoding/options.ts";
import type { AnyDecoderOptions } from "../../src/registry/decoders.ts";
import type { Probe } from "../../targets/probe.ts";
import type { Target } from "../../targets/target.ts";
import type { Priced } from "./piece.ts";
import type { Table } from "./table.ts";

export type Role = "encoder" | "decoder";

export type Optimize = "speed" | "size";

/**
 * A group of the standard functions. The generator writes the prototypes, the WebAssembly exports, the
 * loader's methods and the probes for each; the part's source defines the functions.
 *
 *   feature       C, after NAME_                                    AssemblyScript export
 *   encode        encode                                            encode(message, codeword)
 *   encodeStream  encode_begin, encode_next; type NAME_encoder
 *   encodeBatch   encode_batch; type NAME_batch_encoder             encodeBatch(messages, frames, codewords)
 *   decode        decode; type NAME_decoder                         decode(llr, message): i32
 *   decodeHard    decode_hard                                       (the loader derives it)
 *   decodeSteps   decode_begin, _step, _finish, posterior           decodeBegin(llr), decodeStep(): bool,
 *                 (int NAME_posterior(const NAME_decoder *,         decodeFinish(message),
 *                  size_t index))                                   posterior(index): i32
 *   decodeSoft    decode_begin, _step, _finish, _extrinsic,         decodeBegin, decodeStep, decodeFinish,
 *                 _update; only where the request asks              decodeExtrinsic(out), decodeUpdate(llr)
 *   decodeBatch   decode_batch, cpu_supported;                      decodeBatch(llr, frames, messages, status)
 *                 type NAME_batch_decoder
 *
 * In AssemblyScript, frames are Uint8Array and Int8Array; the batch functions take addresses, as usize.
 */
export type Feature =
  | "encode"
  | "encodeStream"
  | "encodeBatch"
  | "decode"
  | "decodeHard"
  | "decodeSteps"
  | "decodeSoft"
  | "decodeBatch";

export interface Request {
  /** The prefix of every symbol. */
  readonly name: string;
  readonly target: Target;
  readonly optimize: Optimize;
  /** The plan that a manifest or the user named. A planner that has it may skip work on the others. */
  readonly plan?: string | undefined;
  /** Set where a detector will run. A C decoder whose model has `foreknown` then defines NAME_foreknown(). */
  readonly detector?: boolean;
  /** Set where a detector will iterate with the decoder, which should then have `decodeSoft`. */
  readonly soft?: boolean;
  /** Set where frames come whole, as in a simulation or inside another code, so that no framing is wanted. */
  readonly bare?: boolean;
  /** The check that follows the code, which a decoder that searches can use. */
  readonly check?: OuterCheck | undefined;
}

/** What a planner knows without a compiler, for the part's main function, built at -Os. */
export interface Estimate {
  /** Exact: the size of the workspace type. */
  readonly workspaceBytes: number;
  /** Flash apart from tables. */
  readonly codeBytes: number;
  readonly stackBytes: number;
  /** For a typical frame. */
  readonly instructions: number;
  readonly worstInstructions: number;
  /** The prices that went into the code and the deepest stack, for refitting them. */
  readonly priced?: Priced;
}

/** One source file, apart from its banner, standard includes and tables. */
export interface Unit {
  /** Added to the file name, where a part has several. */
  readonly suffix?: string;
  readonly tables: readonly Table[];
  /** The target's own headers, such as `immintrin.h`. */
  readonly includes?: readonly string[];
  /** A preprocessor condition without which the file has only stand-ins, for build systems that compile every file. */
  readonly condition?: string;
  /**
   * AssemblyScript: the kernel functions and interfaces that the source uses. They are lifted, with what
   * they call, and imported for it.
   */
  readonly kernels?: readonly string[];
  source(): string;
}

/** For functions beyond the standard features: AssemblyScript exports, and the loader's methods for them. */
export interface LoaderExtension {
  /** Names that the part's first unit exports, to be exported from the module. */
  readonly exports: readonly string[];
  /** JavaScript methods, each ending in a comma. `wasm` holds the exports; `bytes(address, length)` views memory. */
  readonly methods: string;
  /** Their TypeScript signatures. */
  readonly types: string;
}

/** A function that the role needs at the same time as its main one, such as the finder that feeds a decoder. */
export interface Companion {
  /** The name of its probe, among the part's. */
  readonly probe: string;
  /** For it alone. Its tables are among the part's. */
  readonly estimate: Pick<Estimate, "workspaceBytes" | "codeBytes" | "stackBytes" | "priced">;
  /** What it fills for the main function to read. */
  readonly bufferBytes: number;
}

/** One way to build one role of a code for a target. */
export interface Part {
  /** The request's name. */
  readonly name: string;
  readonly role: Role;
  readonly code: Code;
  /** A stable name for the method, such as `rotate-unrolled`. Manifests record it. */
  readonly plan: string;
  /** A sentence for the banner. */
  readonly summary: string;
  /** For a decoder: the model that it must match. */
  readonly model?: Decoder;
  /** The first is its main function, which `size` and budgets go by. */
  readonly features: readonly Feature[];
  /** Adds the functions that no estimate needs, and that are slow to plan. It is called on a part that will be printed. */
  readonly complete?: ((part: Part) => Part) | undefined;
  /** The probe of its main function, where that is not a feature. */
  readonly mainProbe?: string;
  /** For a nested part: set where the main function of the part around it does not call it. */
  readonly apart?: boolean;
  readonly estimate: Estimate;
  /** `size` and budgets count these with the main function. A part that nests this one does not. */
  readonly companions?: readonly Companion[];
  /** Samples that must be gathered before the main function can start. They count as RAM. */
  readonly sampleBytes?: number;
  /** The decoder of a perfect code, which finds one nearest codeword for any hard decisions. */
  readonly perfect?: boolean;
  /** Where a receiver leaves the costs of whole symbols, for decode_symbols(). */
  readonly symbolCosts?: { readonly member: string; readonly length: number };
  /** A decoder that a device gets only when it is asked for, since a sender of this code seldom receives it. */
  readonly forServers?: boolean;
  readonly units: readonly Unit[];
  /** C: macros that both roles need. Where the two give the same text, the header has it once. */
  readonly macros?: string;
  /** C: the part's share of the header: workspace types, and macros and prototypes beyond its features. */
  readonly declarations?: string;
  readonly loader?: LoaderExtension;
  /** Probes beyond those of its features. */
  readonly probes?: readonly Probe[];
  /**
   * Parts of nested codes, under longer names, that this one calls. Each gets its own files: C finds it
   * through the header, and AssemblyScript imports from "./INNERNAME_ROLE".
   */
  readonly inner?: readonly Part[];
}

/** Plans any code of any family; for the planner of a code that nests another. */
export interface Planner {
  encoders(code: Code, request: Request): readonly Part[];
  decoders(code: Code, options: DecoderOptions, request: Request): readonly Part[];
}

/**
 * A family's planner. Each method lists the plans that work on the target, the best for `optimize` first.
 * Listing must be cheap: text is printed only when `source()` is called.
 */
export interface Emitter<C extends Code = Code> {
  accepts(code: Code): code is C;
  /** What a budget may fall back on where narrower messages are not enough, strongest first. */
  readonly simplerDecoders?: readonly AnyDecoderOptions[];
  encoders(code: C, request: Request, planner: Planner): readonly Part[];
  decoders(code: C, options: DecoderOptions, request: Request, planner: Planner): readonly Part[];
}
