import type { Graph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { marginsOf } from "../../../../src/codes/ldpc/decoder/hard.ts";
import type { HardSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import { ParityCheckMatrix } from "../../../../src/math/matrix/matrix.ts";
import { upTo } from "../../../../src/math/numeric/arrays.ts";
import { bitLength } from "../../../plan/integers.ts";
import type { Request } from "../../../plan/part.ts";
import { table } from "../../../plan/table.ts";
import { lanesOf } from "./lanes.ts";
import type { BatchMethod } from "./method.ts";
import { vectorUnit } from "./print.ts";
import { isLeading } from "./spans.ts";
import { transposition } from "./transpose.ts";

const CODE_BYTES = 4000;
const EDGE_INSTRUCTIONS = 60;

/** Vectors that transposing needs for itself. */
const SCRATCH_VECTORS = 32;

/** Gallager's decoders and bit flipping, with a frame in each bit of a vector. */
export function slicedMethods(
  graph: Graph,
  settings: HardSettings,
  request: Request,
  update: "gallager" | "bitFlip",
): BatchMethod[] {
  // A group runs until its slowest frame ends, so 512 frames gain little on 256.
  const { vector = "simd128" } = request.target;
  const lanes = lanesOf(vector === "avx512" ? "avx2" : vector, 8);
  const { columns, edgeColumn, sentColumns, messageColumns } = graph;
  if (sentColumns.length < lanes.vectorBytes || edgeColumn.length === 0) return [];
  const flips = update === "bitFlip";
  const rows = graph.rowStart.length - 1;
  const { start, rows: edgeRows } = new ParityCheckMatrix(columns, graph.rowStart, edgeColumn).columns;
  const degrees = start.subarray(1).map((end, column) => end - (start[column] as number));
  const mostDegree = degrees.reduce((a, b) => Math.max(a, b));
  // A score of bit flipping is raised by `mostDegree`, so that none is negative. Gallager's votes reach 3.
  const digits = upTo(bitLength(flips ? 2 * mostDegree + 2 : Math.max(3, mostDegree)));
  const tables = {
    degrees: table("sliced_degrees", "The checks on each column.", degrees),
    rows: table("sliced_rows", "For each edge, column by column: its row.", edgeRows),
    ...(!flips && {
      margins: table(
        "sliced_margins",
        "The margin of each iteration. The last serves for all that follow.",
        marginsOf(settings),
      ),
    }),
    ...(!isLeading(sentColumns) && {
      sent: table("sliced_sent", "The column of each sent bit, or -1 for none.", sentColumns),
    }),
    ...(!isLeading(messageColumns) && {
      message: table("sliced_message", "The column of each message bit.", messageColumns),
    }),
  };
  const memoryVectors = flips ? columns * digits.length : edgeColumn.length;
  const vectors = 3 * columns + 3 * rows + memoryVectors + 2 * sentColumns.length + SCRATCH_VECTORS;
  const frames = 8 * lanes.vectorBytes;
  const data = {
    ...{ lanes, tables, flips, columns, rows, frames, mostDegree, digits, memoryVectors },
    countedDigits: flips ? digits.slice(1) : digits,
    halves: lanes.vectorBytes / 16,
    rowBytes: 16,
    byteBits: upTo(8),
    transposition: transposition(),
    sentBits: sentColumns.length,
    messageBits: messageColumns.length,
    messageBytes: Math.ceil(messageColumns.length / 8),
    iterations: settings.iterations,
    earlyStop: settings.earlyStop,
  };
  return [
    {
      plan: "bit-sliced",
      summary: `Batches are bit-sliced, ${frames} frames at a time.`,
      batchBytes: lanes.vectorBytes * vectors,
      frameBytes: undefined,
      codeBytes: CODE_BYTES,
      instructions: (EDGE_INSTRUCTIONS * edgeColumn.length) / frames,
      unit: {
        ...vectorUnit(request, "sliced", data, Object.values(tables), lanes.set),
        kernels: flips ? [] : ["gallagerVotes"],
      },
    },
  ];
}
