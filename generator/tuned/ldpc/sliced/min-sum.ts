import type { LdpcCode } from "../../../../src/codes/ldpc/code.ts";
import { decoderGraph } from "../../../../src/codes/ldpc/decoder/graph.ts";
import { circulantsOf } from "../../../../src/codes/ldpc/decoder/sliced/lanes.ts";
import {
  posteriorRange,
  SLICED_MIN_SUM,
  slicedState,
} from "../../../../src/codes/ldpc/decoder/sliced/min-sum.ts";
import { sum, upTo } from "../../../../src/math/numeric/arrays.ts";
import { compiledDecoder, type Iterations } from "../../../compile/parts.ts";
import { call } from "../../../compile/program.ts";
import type { DecoderEmitter } from "../../../plan/decoders.ts";
import { field } from "../../../plan/struct.ts";
import { type Table, table } from "../../../plan/table.ts";
import { isWindowed, linesOf } from "./edges.ts";
import { edgeTable, frameView, perLine } from "./frame.ts";
import { slicedPart } from "./part.ts";
import { slicedPieces } from "./prices.ts";

/** A typical frame takes about this many, and a long one a few more. */
const typicalIterations = (bits: number): number => Math.max(2, Math.log2(bits) - 5.5);

function between(first: number, end: number): number[] {
  return upTo(Math.max(0, end - first)).map((index) => first + index);
}

function nibbleTable(levels: Uint8Array): Table {
  const nibbles = upTo(256).map((byte) =>
    byte < 128 ? (levels[byte] as number) : -(levels[256 - byte] as number),
  );
  return table(
    "nibbles",
    "The posterior that each LLR starts as, in four bits.",
    nibbles.map((level) => (level >> 1) & 15),
    { perLine: 32 },
  );
}

/** What the templates loop over, for sizes of `sizePlanes` and posteriors of `planes`. */
function planesView(sizePlanes: number, planes: number): object {
  const overPlanes = between(sizePlanes, planes - 1);
  const joined = (terms: readonly string[]): string => terms.join(" | ");
  return {
    sign: planes - 1,
    posteriorPlanes: planes,
    stride: planes + 1,
    sizePlanes: upTo(sizePlanes),
    upperSizePlanes: between(1, sizePlanes),
    middleSizePlanes: between(1, sizePlanes - 1).toReversed(),
    topSizePlane: sizePlanes - 1,
    messagePlanes: upTo(sizePlanes + 1),
    messageWords: sizePlanes + 1,
    overPlanes,
    extendedPlanes: between(4, planes),
    over: joined(overPlanes.map((plane) => `(rest[${plane}] ^ sign)`)),
    severalSteps: joined(between(1, sizePlanes).map((plane) => `heard[${plane}]`)),
  };
}

export const SLICED_MIN_SUM_EMITTER: DecoderEmitter<LdpcCode> = {
  decoder: SLICED_MIN_SUM,
  parts(code, options, request) {
    const { layout } = code;
    const model = SLICED_MIN_SUM.create(layout, options);
    const { settings } = model;
    const state = slicedState(layout, settings);
    const summary = `The decoder is layered min-sum on bit planes, with messages of ${settings.checkBits} bits, for ${settings.earlyStop ? "up to " : ""}${settings.iterations} iterations.`;
    if (request.target.language !== "c") {
      const { posteriors } = state;
      const steps = {
        begin: (llr) => [call("beginSliced", state, llr)],
        step: call("stepSliced", state),
        finish: (message) => [call("readMessage", decoderGraph(layout), posteriors, message)],
        posteriors,
      } satisfies Iterations;
      return [compiledDecoder(code, request, model, { plan: "kernel", summary, steps })];
    }
    const { blockRows } = circulantsOf(layout, settings.decoder);
    const layers = linesOf(state.lanes, blockRows).filter(({ edges }) => edges.length > 0);
    const degrees = layers.map(({ edges }) => edges.length);
    const windowed = isWindowed(state.lanes);
    const overlaps =
      windowed || layers.some(({ edges }) => new Set(edges.map(({ word }) => word)).size < edges.length);
    const { certain, most } = posteriorRange(layout, settings);
    const sizePlanes = settings.checkBits - 1;
    const planes = Math.max(4, sizePlanes + 2, 33 - Math.clz32(most));
    const frame = frameView(layout, state.lanes, request, planes + 1);
    const meaning = `For each edge of each layer: where its posteriors start, and the ${windowed ? "place" : "lane"} that meets the first row.`;
    const { edges, word, shift } = edgeTable(layers, planes + 1, meaning, request);
    const degree = perLine(request, "layer", "degrees", "The edges of each layer.", degrees);
    const rows = layers.map(({ lanes }) => lanes);
    const lanes = perLine(request, "layer", "lanes", "The rows of each layer.", rows);
    const allLanes = `${request.name.toUpperCase()}_ALL_LANES`;
    const hardSteps = (state.levels[model.hardLlr] as number) >> 1;
    const [edgeCount, mostEdges] = [sum(degrees), Math.max(...degrees)];
    const edgeTime = (35 + 11 * planes + 30 * sizePlanes) * (windowed ? 4.5 : overlaps ? 1.3 : 1);
    const moving = 12 * (code.sentBits + code.messageBits) + 120 * frame.scatteredBits;
    return slicedPart(code, request, model, summary, {
      template: "ldpc/sliced/min-sum.c",
      tables: {
        ...frame.tables,
        edges,
        degrees: degree.table,
        laneCounts: lanes.table,
        nibbles: nibbleTable(state.levels),
      },
      fields: [
        field("uint32_t", "posteriors", frame.words * (planes + 1)),
        field("uint32_t", "least", Math.max(2, mostEdges) * sizePlanes),
        ...(overlaps ? [field("uint32_t", "heard", mostEdges * (sizePlanes + 1))] : []),
        field("uint32_t", "messages", edgeCount * (sizePlanes + 1)),
      ],
      data: {
        ...frame.data,
        ...planesView(sizePlanes, planes),
        lines: { count: layers.length, degree: degree.value, lanes: lanes.value, word, shift },
        overlaps,
        from: overlaps ? "from" : "to",
        lone: degrees.includes(1),
        prepares: false,
        largest: state.levels.at(-1),
        allMessageWords: edgeCount * (sizePlanes + 1),
        startPlanes: upTo(planes).map((plane) => ((certain >> plane) & 1 ? `unknown ^ ${allLanes}` : "0u")),
        hardPlanes: upTo(planes).map((plane) => ((hardSteps >> plane) & 1 ? `ones ^ ${allLanes}` : "ones")),
      },
      cost: {
        pieces: slicedPieces({ ...frame.traits, minSum: true, planes, sizePlanes, overlaps }),
        instructions: moving + typicalIterations(code.sentBits) * edgeCount * edgeTime,
        worstInstructions: moving + settings.iterations * edgeCount * edgeTime,
      },
    });
  },
};
