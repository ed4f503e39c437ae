import { decoderGraph, type Graph, inLayerOrder } from "../../../../src/codes/ldpc/decoder/graph.ts";
import type { LdpcLayout } from "../../../../src/math/matrix/layout.ts";
import { ParityCheckMatrix } from "../../../../src/math/matrix/matrix.ts";
import type { QuasiCyclic } from "../../../../src/math/matrix/quasi-cyclic.ts";
import { narrowestType, type Table, type TableType, table } from "../../../plan/table.ts";

type Line = "row" | "column";

interface Span {
  readonly first: number;
  readonly count: number;
}

/** Entry i meets line `turn` of its group at bases[i] + stride * ((shifts[i] + turn) mod z). */
interface Circulants {
  readonly z: number;
  /** z - 1, where z is a power of two. */
  readonly mask: number | undefined;
  readonly stride: number | undefined;
  readonly bases: Table;
  readonly shifts: Table;
}

/** How emitted code lists the ones of H, a line at a time, without the shortened columns. */
export interface Walk {
  readonly line: Line;
  readonly member: Line;
  readonly lines: number;
  /** The type of a member, and the length of an array that holds any line's. */
  readonly type: TableType;
  readonly room: number;
  readonly hasEmptyLine: boolean;
  /** Entries for each group of lines: one number, or a table where they differ. */
  readonly degree: number;
  readonly degrees: Table | undefined;
  readonly members?: Table;
  readonly circulants?: Circulants;
  /** For a code of the DVB kind: its message bits, block rows and last column. */
  readonly staircase?: { readonly k: number; readonly q: number; readonly last: number } | undefined;
  /** Shortened columns that the circulants still hold. */
  readonly skippedMembers?: Span | undefined;
  readonly skippedLines?: Span | undefined;
}

/** Smaller circulants save less in tables than they cost in code. */
const LEAST_CIRCULANT = 4;

function largest(values: readonly number[]): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

export function lengths(start: Int32Array): number[] {
  return Array.from(start.subarray(1), (end, index) => end - (start[index] as number));
}

function degreesOf(counts: readonly number[], meaning: string): Pick<Walk, "degree" | "degrees"> {
  const degree = largest(counts);
  const regular = counts.every((count) => count === degree);
  return { degree, degrees: regular ? undefined : table("degrees", meaning, counts) };
}

function circulantWalk(
  graph: Graph,
  line: Line,
  blocks: QuasiCyclic,
): Omit<Walk, "member" | "hasEmptyLine" | "type" | "room" | "lines" | "line"> {
  const { z, blockRows } = blocks;
  const { staircase, shortenedColumns, columns } = graph;
  // By columns, the rows of a staircase keep the numbers that H gives them.
  const stride = staircase !== undefined && line === "column" ? blockRows.length : undefined;
  const groups = Array.from(
    { length: line === "row" ? blockRows.length : columns / z },
    (): { base: number; shift: number }[] => [],
  );
  blockRows.forEach((circulants, blockRow) => {
    for (const { blockColumn, shift } of circulants) {
      if (line === "row") groups[blockRow]?.push({ base: blockColumn * z, shift });
      else groups[blockColumn]?.push({ base: stride ? blockRow : blockRow * z, shift: (z - shift) % z });
    }
  });
  const entries = groups.flat();
  const member = line === "row" ? "column" : "row";
  const [first] = shortenedColumns;
  const shortened = first === undefined ? undefined : { first, count: shortenedColumns.length };
  return {
    ...degreesOf(
      groups.map((group) => group.length),
      `The circulants in each block ${line} of H.`,
    ),
    circulants: {
      z,
      mask: (z & (z - 1)) === 0 ? z - 1 : undefined,
      stride,
      bases: table(
        "bases",
        `The first ${member} of each circulant, by block ${line}s.`,
        entries.map(({ base }) => base),
      ),
      shifts: table(
        "shifts",
        `Where each circulant has the one of its first ${line}.`,
        entries.map(({ shift }) => shift),
      ),
    },
    staircase: staircase && { k: blocks.blockColumns * z, q: blockRows.length, last: columns - 1 },
    [line === "row" ? "skippedMembers" : "skippedLines"]: shortened,
  };
}

/** Undefined where a layer is not made of whole block rows. */
function reorderedBlocks(blocks: QuasiCyclic | undefined, order: readonly number[]): QuasiCyclic | undefined {
  if (blocks === undefined || blocks.blockRows.length % order.length !== 0) return undefined;
  const height = blocks.blockRows.length / order.length;
  const blockRows = order.flatMap((layer) => blocks.blockRows.slice(layer * height, (layer + 1) * height));
  return { ...blocks, blockRows };
}

/** The circulants that emitted code walks, where it can. It skips only one unbroken run of shortened columns. */
function walkedBlocks(layout: LdpcLayout, order: readonly number[] | undefined): QuasiCyclic | undefined {
  const { staircase, shortenedColumns } = decoderGraph(layout);
  const blocks =
    order === undefined
      ? (staircase?.message ?? layout.quasiCyclic)
      : reorderedBlocks(layout.quasiCyclic, order);
  const unbroken = shortenedColumns.every((column, index) => column - index === shortenedColumns[0]);
  return blocks !== undefined && blocks.z >= LEAST_CIRCULANT && unbroken ? blocks : undefined;
}

export function planWalk(layout: LdpcLayout, line: Line, layerOrder?: readonly number[]): Walk {
  const graph = inLayerOrder(decoderGraph(layout), layerOrder);
  const matrix = new ParityCheckMatrix(graph.columns, graph.rowStart, graph.edgeColumn);
  const [start, members, range] =
    line === "row"
      ? [matrix.rowStart, matrix.edgeColumn, matrix.n]
      : [matrix.columns.start, matrix.columns.rows, matrix.m];
  const counts = lengths(start);
  const member: Line = line === "row" ? "column" : "row";
  const common = {
    line,
    member,
    lines: counts.length,
    hasEmptyLine: counts.includes(0),
    type: narrowestType(range - 1),
  };
  const blocks = walkedBlocks(layout, layerOrder);
  if (blocks !== undefined) {
    const walk = circulantWalk(graph, line, blocks);
    // A shortened column's rows are listed before they are dropped.
    const room = Math.max(1, largest(counts), walk.skippedLines === undefined ? 0 : walk.degree);
    return { ...common, ...walk, room };
  }
  return {
    ...common,
    room: Math.max(1, largest(counts)),
    ...degreesOf(counts, `The ones in each ${line} of H.`),
    members: table(
      "ones",
      `The ${member} of each one in H, by ${line}s.`,
      members.length === 0 ? [0] : members,
    ),
  };
}

export function walkTables({ degrees, members, circulants }: Walk): Table[] {
  return [degrees, members, circulants?.bases, circulants?.shifts].filter((found) => found !== undefined);
}

/** A walk with what C needs for its cursor. */
export function cursorOf(walk: Walk): Walk & { countsGroups: boolean; countsLines: boolean; start: string } {
  const staircase = walk.staircase === undefined ? undefined : walk.line;
  const countsGroups = walk.degrees !== undefined || staircase === "row";
  const countsLines = walk.skippedLines !== undefined || staircase === "column";
  const fields = [true, countsGroups, walk.circulants !== undefined, countsLines].filter(Boolean);
  return { ...walk, countsGroups, countsLines, start: fields.map(() => "0u").join(", ") };
}
