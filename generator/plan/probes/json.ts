import type { Code, Decoder } from "../../../src/core/code.ts";
import { hexId } from "../../../src/core/code.ts";
import { formatJson } from "../../../src/input/json.ts";
import { toHex } from "../../../src/math/algebra/bits.ts";
import type { SentFrame } from "./frames.ts";
import type { Trace } from "./trace.ts";

/** A folder's vectors may have no decoder, and their frames are traced only in part. */
interface JsonVectors {
  /** The CODE. */
  readonly text: string;
  readonly code: Code;
  readonly decoder: Decoder | undefined;
  /** Whether a positive value favours 1. */
  readonly inverted?: boolean;
  readonly traces: readonly (SentFrame & Partial<Trace>)[];
}

export function jsonText({ text, code, decoder, inverted, traces }: JsonVectors): string {
  return formatJson({
    format: "parityforge-vectors",
    version: 1,
    code: text,
    codeId: hexId(code),
    messageBits: code.messageBits,
    sentBits: code.sentBits,
    decoder: decoder?.settings,
    inverted: inverted || undefined,
    frames: traces.map(({ label, message, codeword, llr, decoded, states }) => ({
      label,
      message: toHex(message) || undefined,
      codeword: toHex(codeword) || undefined,
      llr: llr && [...llr],
      decoded: decoded && toHex(decoded.message),
      ok: decoded?.ok,
      iterations: decoded?.iterations,
      states: states?.map(({ posteriors, checks }, done) => ({
        iteration: done + 1,
        posteriors: [...posteriors],
        checks: checks.length > 0 ? [...checks] : undefined,
      })),
    })),
  });
}
