import { FountainCode } from "../codes/fountain/code.ts";
import { FOUNTAIN_DECODERS, SUM_PRODUCT } from "../codes/fountain/decoders.ts";
import { RaptorqCode } from "../codes/fountain/raptorq/code.ts";
import type { Rateless } from "../codes/fountain/rateless.ts";
import { SoftDecoder } from "../codes/fountain/soft/decoder.ts";
import { kindOf } from "../core/decoding/descriptor.ts";
import { iterateUntilDecoded } from "../core/decoding/stepped.ts";
import { checkBytes, checkLength } from "../input/arguments.ts";
import { InputError, oneOf } from "../input/errors.ts";
import { checkNumber } from "../input/numbers.ts";
import { byteLength } from "../math/algebra/bits.kernel.ts";
import { quantiseLlrs } from "../math/fixed/quantise.ts";
import type { AnyDecoderOptions } from "../registry/decoders.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";
import { resolveCode } from "../registry/resolve.ts";
import type { Decoded } from "./codec.ts";

/** For a link that loses symbols and never alters them. */
export interface ErasureReceiver {
  /** Takes symbols in any order, and ignores an index that came before. Returns `needed`. */
  add(index: number, symbol: Uint8Array): number;
  /** The least number of further symbols that could be enough; 0 once the message is determined. */
  readonly needed: number;
  /** Undefined while symbols are needed. */
  message(): Uint8Array | undefined;
}

/** For a noisy link. */
export interface SoftReceiver {
  /** Takes a natural-log LLR for each bit of a symbol, in any order. */
  add(index: number, llrs: ArrayLike<number>): void;
  /** Iterates on from where the last call stopped. */
  decode(): Decoded;
}

/** An endless stream of symbols, numbered from 0. A symbol of under 8 bits sits at the top of its byte. */
export interface Fountain {
  readonly sourceSymbols: number;
  readonly symbolBits: number;
  readonly symbolBytes: number;
  readonly messageBytes: number;
  /** Gives the symbol at any index. */
  sender(message: Uint8Array): (index: number) => Uint8Array;
  erasureReceiver(): ErasureReceiver;
  softReceiver(options?: AnyDecoderOptions): SoftReceiver;
}

export type AnyFountainCode = FountainCode | RaptorqCode;

function anyFountainOf(code: string): AnyFountainCode {
  const resolved = resolveCode(code);
  if (resolved instanceof FountainCode || resolved instanceof RaptorqCode) return resolved;
  throw new InputError(`${code} is not a fountain code. Try lt, raptor, raptorq or lorawan-ts004-v2.`);
}

function binary(code: AnyFountainCode): FountainCode {
  if (code instanceof FountainCode) return code;
  throw new InputError(`${code.name} is decoded only from whole symbols. For noise, take lt or raptor.`);
}

/** A fountain whose rows are all over GF(2). */
export function fountainCodeOf(code: string): FountainCode {
  return binary(anyFountainOf(code));
}

function checkIndex({ indexLimit }: Rateless, index: number): number {
  return checkNumber("a symbol's index", index, { min: 0, max: indexLimit - 1, integer: true });
}

function erasureReceiver(rateless: Rateless): ErasureReceiver {
  const decoder = rateless.receiver();
  return {
    add(index, symbol) {
      checkBytes("the symbol", symbol, byteLength(rateless.symbolBits));
      decoder.add(checkIndex(rateless, index), symbol);
      return decoder.needed;
    },
    get needed() {
      return decoder.needed;
    },
    message: () => decoder.source(),
  };
}

function softReceiver(code: FountainCode, options: AnyDecoderOptions): SoftReceiver {
  const rateless = FOUNTAIN_DECODERS.flatMap(({ name, rule }) => (rule === undefined ? [] : { name, rule }));
  const names = rateless.map(({ name }) => name);
  const decoder = oneOf("rateless decoder", options.decoder ?? SUM_PRODUCT.name, names);
  const settings = code.settings({ ...options, decoder });
  const soft = new SoftDecoder(code.block, settings, kindOf(rateless, settings).rule);
  return {
    add(index, llrs) {
      checkLength("the symbol's list of LLRs", llrs.length, code.symbolBits);
      soft.add(checkIndex(code.rateless, index), quantiseLlrs(llrs, settings.llrScale, settings.llrMax));
    },
    decode() {
      const status = iterateUntilDecoded(settings, soft);
      const message = new Uint8Array(byteLength(code.messageBits));
      soft.finish(message);
      return { message, ok: status >= 0, iterations: status >= 0 ? status : settings.iterations };
    },
  };
}

export function fountainOf(code: AnyFountainCode): Fountain {
  const { rateless, symbolBits } = code;
  const messageBytes = byteLength(code.messageBits);
  return {
    sourceSymbols: rateless.sources,
    symbolBits,
    symbolBytes: byteLength(symbolBits),
    messageBytes,
    sender(message) {
      checkBytes("the message", message, messageBytes);
      const symbolAt = rateless.sender(message);
      return (index) => symbolAt(checkIndex(rateless, index));
    },
    erasureReceiver: () => erasureReceiver(rateless),
    softReceiver: (options = {}) => softReceiver(binary(code), checkDecoderOptions(options)),
  };
}

/** The rateless form of a fountain CODE, such as `raptor:k=1000,symbol-size=1024`. */
export function createFountain(code: string): Fountain {
  return fountainOf(anyFountainOf(code));
}
