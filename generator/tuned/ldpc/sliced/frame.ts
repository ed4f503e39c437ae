// How a frame's bits reach the lanes, and what templates/ldpc/sliced/lanes.c and api.c print. Strings are expressions in C.
import type { Lanes } from "../../../../src/codes/ldpc/decoder/sliced/lanes.kernel.ts";
import { FILL, type LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import type { Request } from "../../../plan/part.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { readTable } from "../../../plan/print/render.ts";
import { runsOf } from "../../../plan/runs.ts";
import { indexType } from "../../../plan/struct.ts";
import { type Table, table, typeBytes } from "../../../plan/table.ts";
import { frameMaps } from "../decoder/frame.ts";
import { isWindowed, type Line } from "./edges.ts";
import type { Traits } from "./prices.ts";

export interface FrameView {
  readonly words: number;
  /** Sent and message bits that are moved one by one. */
  readonly scatteredBits: number;
  /** The lanes of `word` whose bits are not known beforehand. */
  readonly unknownLanes: string;
  readonly traits: Traits;
  readonly tables: Readonly<Record<string, Table | undefined>>;
  readonly data: object;
}

/** The whole blocks that a list of columns starts with, which are moved a word at a time. */
function plainStart(
  lanes: Lanes,
  columns: Int32Array,
): { bits: number; word: number; end: number } | undefined {
  const { column = FILL, length = 0 } = runsOf(columns)[0] ?? {};
  const blocks =
    isWindowed(lanes) || column === FILL || column % lanes.z !== 0 ? 0 : Math.floor(length / lanes.z);
  const word = (column / lanes.z) * lanes.blockWords;
  return blocks > 0 ? { bits: blocks * lanes.z, word, end: word + blocks * lanes.blockWords } : undefined;
}

/** For each word, the lanes that hold one of the columns. */
export function laneMasks(
  lanes: Lanes,
  n: number,
  name: string,
  meaning: string,
  columns: Iterable<number>,
): Table {
  const { z, blockWords, count } = lanes;
  const masks = new Uint32Array((n / z) * blockWords);
  for (const column of columns) {
    const place = column % z;
    const [word, lane] = isWindowed(lanes)
      ? [Math.floor(place / count), place % count]
      : [place % blockWords, Math.floor(place / blockWords)];
    const at = Math.floor(column / z) * blockWords + word;
    masks[at] = (masks[at] as number) | (1 << lane);
  }
  return table(name, meaning, masks, { type: "uint32_t", hex: true });
}

/** The table of edges, and the expressions that read the one at `edge`. A word takes `stride` words of the workspace. */
export function edgeTable(
  lines: readonly Line[],
  stride: number,
  meaning: string,
  { name, target }: Request,
): { edges: Table; word: string; shift: string } {
  const pairs = lines.flatMap(({ edges }) => edges.flatMap(({ word, shift }) => [word * stride, shift]));
  const edges = table("edges", meaning, pairs);
  const read = (at: number): string =>
    target.flashMacros
      ? `${name.toUpperCase()}_READ${8 * typeBytes(edges.type)}(edge[${at}])`
      : `edge[${at}]`;
  return { edges, word: read(0), shift: read(1) };
}

/** One number for each line: a constant where they agree, and otherwise a table. */
export function perLine(
  request: Request,
  index: string,
  name: string,
  meaning: string,
  values: readonly number[],
): { table?: Table; value: string } {
  if (values.every((value) => value === values[0])) return { value: `${values[0]}u` };
  const listed = table(name, meaning, values);
  return { table: listed, value: readTable(request, listed, index) };
}

export function frameView(layout: LdpcLayout, lanes: Lanes, request: Request, stride: number): FrameView {
  const { sentColumns, messageColumns, shortenedColumns, matrix } = layout;
  const { z, count, blockWords } = lanes;
  const { name, target } = request;
  const macro = (suffix: string): string => `${name.toUpperCase()}_${suffix}`;
  const windowed = isWindowed(lanes);
  const words = (matrix.n / z) * blockWords;
  const [plain, plainMessage] = [plainStart(lanes, sentColumns), plainStart(lanes, messageColumns)];
  const rest = (columns: Int32Array, first: number = 0): { first: number } | undefined =>
    first < columns.length ? { first } : undefined;
  const [scattered, scatteredMessage] = [
    rest(sentColumns, plain?.bits),
    rest(messageColumns, plainMessage?.bits),
  ];
  const { sent, message } = frameMaps(layout, request);
  const maps = { ...(scattered && { sent }), ...(scatteredMessage && { message }) };
  const known = new Set(shortenedColumns);
  const unknown =
    windowed || known.size > 0
      ? laneMasks(
          lanes,
          matrix.n,
          "unknown",
          "The lanes of each word that hold a column, and not a shortened one.",
          upTo(matrix.n).filter((column) => !known.has(column)),
        )
      : undefined;
  const columns = sentColumns.filter((column) => column !== FILL);
  const repeats = new Set(columns).size < columns.length;
  const clears = (plain?.bits ?? 0) < matrix.n;
  const [block, place] = [`(column / ${macro("BLOCK_BITS")})`, `(column % ${macro("BLOCK_BITS")})`];
  const inBlock = windowed ? `(${place} / 32u)` : `(column % ${macro("BLOCK_WORDS")})`;
  const ones = (word: number): string => (word > 0 ? `block + ${word}u` : "block");
  const unknownLanes = unknown ? readTable(request, unknown, "word") : macro("ALL_LANES");
  return {
    words,
    unknownLanes,
    scatteredBits:
      sentColumns.length - (plain?.bits ?? 0) + messageColumns.length - (plainMessage?.bits ?? 0),
    traits: {
      windowed,
      narrowWords: !windowed && count < 32,
      scattered: scattered !== undefined,
      scatteredMessage: scatteredMessage !== undefined,
      divides: (scattered ?? scatteredMessage) !== undefined && (z & (z - 1)) !== 0,
      clears,
      repeats,
    },
    tables: { sentColumn: maps.sent?.table, messageColumn: maps.message?.table, unknown },
    data: {
      index: indexType(Math.max(matrix.n, sentColumns.length)),
      z,
      blockWords,
      words,
      windowed,
      lanes: count,
      allLanes: `((uint32_t)${hexLiteral(2 ** count - 1, 32)})`,
      rotatesBytes: count === 32 && target.wordBits === 8,
      windowWord: stride > 1 ? `(place >> 5) * ${macro("POSTERIOR_WORDS")}` : "place >> 5",
      wordOf: blockWords > 1 ? `(${block} * ${macro("BLOCK_WORDS")}) + ${inBlock}` : block.slice(1, -1),
      laneOf: windowed
        ? `${place} % 32u`
        : blockWords > 1
          ? `${place} / ${macro("BLOCK_WORDS")}`
          : place.slice(1, -1),
      laneIndex: blockWords > 1 ? `lane * ${macro("BLOCK_WORDS")}` : "lane",
      maps,
      plain: plain && {
        ...plain,
        bytewise:
          z % 8 === 0 && 8 % blockWords === 0 && upTo(8 / blockWords).map((lane) => lane * blockWords),
        softCall: `${name}_read_soft(work, word, &llr[first])`,
        hardCall: `${name}_read_hard(work, word, ${name}_gather(codeword, first))`,
      },
      plainMessage: plainMessage && {
        ...plainMessage,
        few: 8 % blockWords === 0 && upTo(blockWords).map(ones),
      },
      scattered,
      scatteredMessage,
      repeats,
      clears,
      shortened: known.size > 0,
      unknownLanes,
      padBits: -messageColumns.length & 7,
    },
  };
}
