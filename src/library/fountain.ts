import { FountainCode } from "../codes/fountain/code.ts";
import { FOUNTAIN_DECODERS, SUM_PRODUCT } from "../codes/fountain/decoders.ts";
import { ErasureDecoder } from "../codes/fountain/erasure/decoder.ts";
import { SoftDecoder } from "../codes/fountain/soft/decoder.ts";
import { kindOf } from "../core/decoding/descriptor.ts";
import { iterateUntilDecoded } from "../core/decoding/stepped.ts";
import { checkBytes, checkLength } from "../input/arguments.ts";
import { InputError, oneOf } from "../input/errors.ts";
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

export function fountainCodeOf(code: string): FountainCode {
  const resolved = resolveCode(code);
  if (resolved instanceof FountainCode) return resolved;
  throw new InputError(`${code} is not a fountain code. Try lt, raptor or lorawan-ts004-v2.`);
}

function erasureReceiver({ block }: FountainCode): ErasureReceiver {
  const decoder = new ErasureDecoder(block);
  return {
    add(index, symbol) {
      checkBytes("the symbol", symbol, block.symbolBytes);
      decoder.add(block.checkIndex(index), symbol);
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
      soft.add(code.block.checkIndex(index), quantiseLlrs(llrs, settings.llrScale, settings.llrMax));
    },
    decode() {
      const status = iterateUntilDecoded(settings, soft);
      const message = new Uint8Array(byteLength(code.messageBits));
      soft.finish(message);
      return { message, ok: status >= 0, iterations: status >= 0 ? status : settings.iterations };
    },
  };
}

export function fountainOf(code: FountainCode): Fountain {
  const { block } = code;
  const messageBytes = byteLength(code.messageBits);
  return {
    sourceSymbols: block.shape.sources,
    symbolBits: block.symbolBits,
    symbolBytes: block.symbolBytes,
    messageBytes,
    sender(message) {
      checkBytes("the message", message, messageBytes);
      const columns = block.expand(message);
      return (index) => {
        const symbol = new Uint8Array(block.symbolBytes);
        block.addSymbols(columns, block.checkIndex(index), 1, symbol);
        return symbol;
      };
    },
    erasureReceiver: () => erasureReceiver(code),
    softReceiver: (options = {}) => softReceiver(code, checkDecoderOptions(options)),
  };
}

/** The rateless form of a fountain CODE, such as `raptor:k=1000,symbol-size=1024`. */
export function createFountain(code: string): Fountain {
  return fountainOf(fountainCodeOf(code));
}
