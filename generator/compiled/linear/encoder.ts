import type { LinearCode } from "../../../src/codes/block/linear/code.ts";
import { encodeLinear, type ParityRows } from "../../../src/codes/block/linear/linear.kernel.ts";
import { byteLength, xorBit } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import { compiledEncoder } from "../../compile/parts.ts";
import { bound, call } from "../../compile/program.ts";
import { queued, streamEncoder } from "../../compile/stream.ts";
import { flashOf } from "../../plan/nested.ts";
import type { Part, Request } from "../../plan/part.ts";
import type { RowAdder, WordTable } from "./stream.kernel.ts";

/** A table of every word is offered up to this size. */
const LOOKUP = { k: 8, n: 24 };

function wordOf(generator: ParityRows, message: Uint8Array, bytes: number): Uint8Array {
  const word = new Uint8Array(bytes);
  encodeLinear({ ...generator, layout: { ...generator.layout, blocks: 1 } }, message, word);
  return word;
}

/** Where no message bit is sent as it is, every bit of a word is parity. */
function wholeRows(generator: ParityRows): Uint8Array {
  const { n, k } = generator.layout;
  const rows = upTo(k).flatMap((bit) => {
    const message = new Uint8Array(byteLength(k));
    xorBit(message, bit, 1);
    return [...wordOf(generator, message, byteLength(n))];
  });
  return Uint8Array.from(rows);
}

function rowsPart(code: LinearCode, request: Request): Part {
  const { generator, systematic } = code;
  const { n, k, blocks, places } = generator.layout;
  const about = { plan: "rows", summary: `A (${n},${k}) linear code, encoded by adding rows of parity.` };
  if (request.target.language !== "c")
    return compiledEncoder(code, request, {
      ...about,
      encode: (message, codeword) => [call("encodeLinear", generator, message, codeword)],
    });
  const plainBits = systematic ? k : 0;
  const adder: RowAdder = {
    n,
    k,
    blocks,
    plainBits,
    rows: systematic ? generator.rows : wholeRows(generator),
    sources: places.map((_, place) => (systematic ? places.indexOf(place) : place)),
    parity: new Uint8Array(byteLength(n - plainBits)),
    place: 0,
    first: 0,
  };
  const { begin, next } = queued(code.sentBits, 1, (message) => bound("nextRowBit", adder, message));
  return streamEncoder(code, request, {
    ...about,
    keepsMessage: true,
    begin: (message) => [...begin(message), call("beginRows", adder)],
    next,
  });
}

function lookupPart(code: LinearCode, request: Request): Part {
  const { n, k, blocks } = code.generator.layout;
  const words = Int32Array.from({ length: 2 ** k }, (_, message) => {
    const word = wordOf(code.generator, Uint8Array.of(message << (8 - k)), 4);
    return new DataView(word.buffer).getUint32(0) >>> (32 - n);
  });
  const table: WordTable = { blockBits: k, words };
  return streamEncoder(code, request, {
    plan: "lookup",
    summary: `A (${n},${k}) linear code, encoded from a table of its words.`,
    keepsMessage: true,
    ...queued(blocks, n, (message) => bound("lookUpWord", table, message)),
  });
}

export function linearEncoders(code: LinearCode, request: Request): Part[] {
  const { n, k } = code.generator.layout;
  const short = request.target.language === "c" && k <= LOOKUP.k && n <= LOOKUP.n;
  const parts = [...(short ? [lookupPart(code, request)] : []), rowsPart(code, request)];
  return request.optimize === "size" ? parts.toSorted((a, b) => flashOf(a) - flashOf(b)) : parts;
}
