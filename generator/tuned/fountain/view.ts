import { TS004_MAX_FRAGMENTS } from "../../../src/codes/fountain/block.ts";
import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import {
  DEGREE_HARMONIC,
  DEGREE_SOLITON,
  type FountainRow,
  type FountainShape,
  KIND_TS004_V2,
  TAIL_COLUMNS,
  TAIL_DEGREE,
} from "../../../src/codes/fountain/rows.kernel.ts";
import type { AnyFountainCode } from "../../../src/library/fountain.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import type { LoaderExtension, Request, Role } from "../../plan/part.ts";
import { hexLiteral } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { indexType } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";

/** The entries of the degree table that a draw can pick. */
function liveEntries({ bounds, degrees }: FountainShape): { bound: number; degree: number }[] {
  return Array.from(degrees, (degree, entry) => ({ bound: bounds[entry] as number, degree })).filter(
    ({ bound }, entry) => bound > (bounds[entry - 1] ?? -1),
  );
}

/** What the sizes in the header, and the loader, know of any fountain. */
export function sizesView({
  rateless,
  size,
  symbolBits,
}: AnyFountainCode): Readonly<Record<string, unknown>> {
  return {
    shape: { sources: size.sources },
    symbolBits,
    symbolBytes: byteLength(symbolBits),
    count: size.count,
    lastIndex: rateless.indexLimit - 1,
    limited: rateless.indexLimit < 2 ** 32,
    whole: symbolBits % 8 === 0,
    ts004: rateless.indexLimit === TS004_MAX_FRAGMENTS,
  };
}

export interface RowsView {
  readonly tables: Readonly<Record<"bounds" | "degrees", Table | undefined>>;
  readonly data: Readonly<Record<string, unknown>>;
  /** Which pieces of the row generator are printed. */
  readonly pieces: Readonly<Record<"soliton" | "harmonic" | "tail", boolean>>;
}

/** What every template knows of a code, and what templates/fountain/rows needs for one role's file. */
export function rowsView(code: FountainCode, { name }: Request, role: Role): RowsView {
  const { block, messageBits } = code;
  const { shape, symbolBits } = block;
  const unit = `${name}_${role}`;
  const entries = liveEntries(shape);
  const has = (degree: number): boolean => entries.some((entry) => entry.degree === degree);
  const pieces = {
    soliton: has(DEGREE_SOLITON),
    harmonic: has(DEGREE_HARMONIC),
    tail: block.isSystematicLt && shape.sources > TAIL_COLUMNS,
  };
  // The solitons have at most three entries, which are smaller as branches.
  const branched = pieces.soliton || pieces.harmonic || entries.length <= 1;
  const drawn = {
    [DEGREE_SOLITON]: `${unit}_soliton(counter)`,
    [DEGREE_HARMONIC]: `${unit}_harmonic(counter)`,
  };
  const choices = entries.map(({ bound, degree }, entry) => ({
    keyword: entry === 0 ? "if" : "} else if",
    bound: hexLiteral((bound << 16) | 0xffff, 32),
    degree: drawn[degree] ?? `${degree}u`,
  }));
  const column = (key: "bound" | "degree", meaning: string): Table | undefined =>
    branched
      ? undefined
      : table(
          `${role}_${key}s`,
          meaning,
          entries.map((entry) => entry[key]),
        );
  return {
    pieces,
    tables: {
      bounds: column("bound", "A 16-bit draw picks the first entry whose bound it does not pass."),
      degrees: column("degree", "The degree of each entry."),
    },
    data: {
      ...sizesView(code),
      unit,
      shape,
      messageBits,
      blockBytes: byteLength(shape.columns * symbolBits),
      markBytes: byteLength(shape.sources),
      redraws: shape.kind === KIND_TS004_V2,
      systematic: block.isSystematicLt,
      // Unless a decoder wants the precode's parity symbols as columns, each stands for the sources in its check.
      expands: shape.checks > 0,
      column: indexType(2 * shape.prime),
      seed: hexLiteral(shape.seed, 32),
      soliton: pieces.soliton,
      harmonic: pieces.harmonic && { degrees: (shape.degrees.at(-1) as number) - 1 },
      // One loop for both parts is smaller than two.
      robust: pieces.soliton &&
        pieces.harmonic &&
        choices.length === 3 && { solitonBound: choices[0]?.bound, harmonicBound: choices[1]?.bound },
      tail: pieces.tail && { degree: TAIL_DEGREE, first: shape.sources - TAIL_COLUMNS },
      choices: choices.slice(0, -1),
      lastChoice: choices.at(-1)?.degree,
    },
  };
}

/** The constants that every AssemblyScript part starts with. */
export function rowConstants({ block: { shape } }: FountainCode): KernelPlan["constants"] {
  const row: FountainRow = { counter: 0, columns: new Int32Array(shape.columns) };
  return { shape: ["FountainShape", shape], row: ["FountainRow", row] };
}

export function loaderOf(
  template: string,
  request: Request,
  data: object,
  exports: readonly string[],
): LoaderExtension {
  const print = (ending: string): string => render(`fountain/loader/${template}.${ending}`, request, data);
  return { exports, methods: print("js"), types: print("d.ts") };
}
