import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { decoderGraph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { GDBF_SEED } from "../../../../src/codes/ldpc/decoder/sliced/gdbf.kernel.ts";
import { GDBF, gdbfState } from "../../../../src/codes/ldpc/decoder/sliced/gdbf.ts";
import { circulantsOf } from "../../../../src/codes/ldpc/decoder/sliced/lanes.ts";
import { sum, upTo } from "../../../../src/math/numeric/arrays.ts";
import { compiledDecoder, type Iterations } from "../../../compile/parts.ts";
import { call } from "../../../compile/program.ts";
import type { DecoderEmitter } from "../../../plan/decoders.ts";
import { hexLiteral } from "../../../plan/print/literals.ts";
import { field } from "../../../plan/struct.ts";
import { table } from "../../../plan/table.ts";
import { isWindowed, linesOf, transposed } from "./edges.ts";
import { edgeTable, frameView, laneMasks, perLine } from "./frame.ts";
import { slicedPart } from "./part.ts";
import { slicedPieces } from "./prices.ts";

const TYPICAL_ITERATIONS = 10;
/** How many LLRs are read between two tests of the loop. */
const LANE_GROUPS = [8, 4, 3, 2];

export const GDBF_EMITTER: DecoderEmitter<LdpcCode> = {
  decoder: GDBF,
  parts(code, options, request) {
    const { layout } = code;
    const model = GDBF.create(layout, options);
    const { settings } = model;
    const state = gdbfState(layout);
    const summary = `The decoder is gradient-descent bit flipping, for ${settings.earlyStop ? "up to " : ""}${settings.iterations} iterations.`;
    if (request.target.language !== "c") {
      const [graph, { posteriors }] = [decoderGraph(layout), state.hard];
      const steps = {
        begin: (llr) => [call("beginGdbf", graph, state, llr)],
        step: call("stepGdbf", state),
        finish: (message) => [call("readMessage", graph, posteriors, message)],
        posteriors,
      } satisfies Iterations;
      return [compiledDecoder(code, request, model, { plan: "kernel", summary, steps })];
    }
    const circulants = circulantsOf(layout, settings.decoder);
    const columns = linesOf(state.lanes, transposed(circulants));
    const degrees = columns.map(({ edges }) => edges.length);
    const windowed = isWindowed(state.lanes);
    const frame = frameView(layout, state.lanes, request, 1);
    const meaning = `For each edge of each word of columns: a word of rows, and its ${windowed ? "place" : "lane"} that meets the first column.`;
    const { edges, word, shift } = edgeTable(columns, 1, meaning, request);
    const starts = [0];
    for (const degree of degrees) starts.push((starts.at(-1) as number) + 2 * degree);
    const counts = columns.map(({ lanes }) => lanes);
    const lanes = perLine(request, "word", "lanes", "The columns of each word.", counts);
    const rowWords = circulants.blockRows.length * state.lanes.blockWords;
    // While erasures are filled, two planes of marks serve for rows.
    const planeWords = Math.max(frame.words, rowWords);
    const twice = degrees.map((degree) => 2 * degree);
    const entries = perLine(request, "word", "entries", "Twice the edges of each word.", twice);
    const { count, laneStep } = state.lanes;
    const group = LANE_GROUPS.find((size) => count % size === 0) ?? 1;
    const countPlanes = upTo(32 - Math.clz32(Math.max(...degrees) + 2));
    const inFailedCheck = countPlanes.map((plane) => `count${plane}`).join(" | ");
    const iterationTime = 70 * frame.words + sum(degrees) * (windowed ? 90 : 10 + 2 * countPlanes.length);
    const moving = 11 * (code.sentBits + code.messageBits) + 90 * frame.scatteredBits;
    return slicedPart(code, request, model, summary, {
      template: "ldpc/sliced/gdbf.c",
      tables: {
        ...frame.tables,
        edges,
        starts: table("starts", "Where each word's edges start.", starts),
        entryCounts: entries.table,
        laneCounts: lanes.table,
        messageLanes: laneMasks(
          state.lanes,
          layout.matrix.n,
          "message_lanes",
          "The lanes of each word that hold the message.",
          layout.messageColumns,
        ),
      },
      fields: [
        field("uint32_t", "syndrome", rowWords),
        field("uint32_t", "random"),
        field("uint32_t", "undetermined"),
        field("uint32_t", "marks", frame.words + 2 * planeWords),
        field("uint32_t", "ones", frame.words),
      ],
      data: {
        ...frame.data,
        rowWords,
        entries: entries.value,
        twoEach: Math.min(...degrees) >= 2,
        marks: { before: frame.words, changed: frame.words + planeWords },
        seed: hexLiteral(GDBF_SEED, 32),
        lines: { word, shift },
        lanesParameter: windowed ? ", unsigned int lanes" : "",
        lanesArgument: windowed ? `, ${lanes.value}` : "",
        words32: `${request.name}_words`,
        laneGroup: {
          span: group * laneStep,
          offsets: upTo(group).map((lane) => (group - 1 - lane) * laneStep),
        },
        countPlanes,
        upperCountPlanes: countPlanes.slice(1),
        scorePlanes: countPlanes.toReversed().map((plane) => ({ plane, worth: 1 << plane })),
        suspects:
          layout.shortenedColumns.length > 0 ? `(${inFailedCheck}) & ${frame.unknownLanes}` : inFailedCheck,
        noScore: -Math.max(...degrees),
        prepares: true,
      },
      cost: {
        pieces: slicedPieces({ ...frame.traits, gdbf: true, countPlanes: countPlanes.length }),
        instructions: moving + TYPICAL_ITERATIONS * iterationTime,
        worstInstructions: moving + settings.iterations * iterationTime,
      },
    });
  },
};
