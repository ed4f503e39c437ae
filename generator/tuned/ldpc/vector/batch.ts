import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { byteLength } from "../../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import type { Target } from "../../../../targets/target.ts";
import { type Table, table } from "../../../plan/table.ts";
import { type Assembly, assemble, SCRATCH_VECTORS } from "./assembly.ts";
import { heavyLast, type Schedule, scheduleOf } from "./checks.ts";
import type { Arithmetic } from "./lanes.ts";
import { isLeading, rowsOf, sentSpans, unsentSpans } from "./spans.ts";
import { STAGE_FRAMES, type Transposition, transposition } from "./transpose.ts";

/** A decoder that holds a frame in each lane, and so works for any H. */
export interface BatchPlan extends Omit<Schedule, "routines">, Assembly {
  readonly tables: {
    readonly edges: Table;
    readonly groups: Table;
    readonly sent?: Table;
    readonly unsent?: Table;
    readonly message?: Table;
  };
  /** The bytes that one step of an entry of `edges` stands for. */
  readonly unit: number;
  /** Whether each check of a run is the one before, moved on by a column, so that only the first is listed. */
  readonly sliding: boolean;
  /** Whether frames are transposed straight into the posteriors: all start together, with an LLR a column. */
  readonly direct: boolean;
  readonly transposition: Transposition;
  /** Whether a frame is shorter than a vector. */
  readonly short: boolean;
  /** Refilling costs about as much as an iteration of this many lanes, so it waits until they are idle. */
  readonly refillAt: number;
  /** How far the copying of a message is unrolled. */
  readonly copyTurns: number;
  readonly wholeBytes: number;
  /** The bits of a byte of the message, and of its last byte where that is not full, from the last to the first. */
  readonly byteBits: readonly number[];
  readonly lastBits: readonly number[];
  /** Offsets in the workspace, which starts with the posteriors. */
  readonly messagesAt: number;
  readonly packedAt: number;
  readonly scratchAt: number;
  readonly stageAt: number;
  readonly bytes: number;
}

/** The largest factor by which the instruction set's addresses scale an index. */
const INDEX_SCALE = { avx2: 8, avx512: 8, neon: 16, simd128: 1 } as const;

function frameTables(graph: Graph, inOrder: boolean): Omit<BatchPlan["tables"], "edges" | "groups"> {
  const unsent = unsentSpans(graph).flatMap(({ place, length }) => [place, length]);
  const sent = sentSpans(graph, (column) => column).flatMap((spans, round) =>
    spans.flatMap(({ place, length, bit, stride }) => [place, length, bit, stride, Math.min(1, round)]),
  );
  return {
    ...(!inOrder && {
      sent: table(
        "batch_sent",
        "Runs of columns: the first, how many, the sent bit of the first, the step between bits, and 1 if sent before.",
        sent,
        { perLine: 5 },
      ),
    }),
    ...(unsent.length > 0 && {
      unsent: table("batch_unsent", "Runs of columns that are not sent: the first, and how many.", unsent),
    }),
    ...(!isLeading(graph.messageColumns) && {
      message: table("batch_message", "The column of each message bit.", graph.messageColumns),
    }),
  };
}

/** Sliding saves a load for each edge, and costs about this many rows' worth of that at the start of a run. */
const LEAST_MEAN_RUN = 6;

const MOST_COPY_TURNS = 128;

export function planBatch(
  graph: Graph,
  arithmetic: Arithmetic,
  earlyStop: boolean,
  target: Target,
): BatchPlan {
  const { lanes, heavy } = arithmetic;
  const { vectorBytes } = lanes;
  const short = graph.sentColumns.length < vectorBytes;
  const rows = rowsOf(graph).map((row) => heavyLast([...row], (column) => heavy[column] === 1));
  const slides = rows.map(([columns], index) => {
    const [before = []] = rows[index - 1] ?? [];
    return before.length === columns.length && columns.every((column, edge) => column - 1 === before[edge]);
  });
  // WebAssembly has no address of two registers, so there an offset costs as much as a load.
  const sliding =
    target.language === "c" && LEAST_MEAN_RUN * slides.filter((slid) => !slid).length <= rows.length;
  const schedule = scheduleOf(
    rows.map(([{ length }, count], index) => ({
      degree: length,
      heavy: count,
      width: lanes.count,
      overlaps: false,
      leads: sliding && !slides[index],
    })),
  );
  const listed = sliding ? schedule.groups.flatMap(({ first }) => rows.slice(first, first + 1)) : rows;
  const unit = sliding ? 1 : INDEX_SCALE[lanes.set];
  const edges = table(
    "batch_edges",
    `For each edge${sliding ? " of the first check in each run" : ", check by check"}: its column, times ${vectorBytes / unit}.`,
    listed.flatMap(([columns]) => columns).map((column) => (column * vectorBytes) / unit),
    target.language === "c" ? {} : { type: "uint32_t" },
  );
  const code = assemble(schedule, arithmetic, sliding ? ["old", earlyStop ? "masked" : "none"] : [], edges);
  const inOrder = isLeading(graph.sentColumns);
  const direct =
    inOrder && !earlyStop && lanes.bits === 8 && graph.sentColumns.length === graph.columns && !short;
  const messageBits = graph.messageColumns.length;
  const messagesAt = vectorBytes * graph.columns;
  const packedAt = messagesAt + vectorBytes * graph.edgeColumn.length;
  const scratchAt = packedAt + vectorBytes * byteLength(messageBits);
  const stageAt = scratchAt + (code.assembly.length > 0 ? vectorBytes * SCRATCH_VECTORS : 0);
  return {
    ...schedule,
    ...code,
    direct,
    tables: {
      edges,
      groups: table(
        "batch_groups",
        "Runs of checks: their routine, their degree, and how many.",
        schedule.groups.flatMap(({ routine, degree, count }) => [routine, degree, count]),
      ),
      ...frameTables(graph, inOrder),
    },
    unit,
    sliding,
    transposition: transposition(),
    short,
    refillAt: earlyStop ? Math.ceil(lanes.count / 12) : 1,
    copyTurns: Math.min(MOST_COPY_TURNS, byteLength(messageBits)),
    wholeBytes: messageBits >> 3,
    byteBits: upTo(8).reverse(),
    lastBits: upTo(messageBits % 8).reverse(),
    messagesAt,
    packedAt,
    scratchAt,
    stageAt,
    bytes: stageAt + (direct ? 0 : STAGE_FRAMES * graph.sentColumns.length),
  };
}
