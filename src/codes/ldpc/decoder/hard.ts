import { SCHEDULE, wholes } from "../../../core/decoding/options.ts";
import { byIteration } from "../../../core/decoding/settings.ts";
import { type Algorithm, type DecoderWith, steppedDecoder } from "../../../core/decoding/stepped.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { checkStages, hardSettings } from "./choose.ts";
import { graphDecoder } from "./descriptor.ts";
import { readMessage } from "./graph.kernel.ts";
import type { Graph } from "./graph.ts";
import {
  beginErasure,
  beginHard,
  canPeel,
  type HardState,
  isHardDecoded,
  iterateBitFlip,
  iterateGallager,
  peelErasures,
} from "./hard.kernel.ts";
import type { HardSettings, MarginOptions } from "./settings.ts";

/** The margin that no vote reaches, so that only unanimity counts: Gallager A. */
const UNANIMOUS = 0x100000;

/** Gallager 1960, ch. IV: ask for a clear lead while errors are many, and for a bare one once they are few. */
const DEFAULT_MARGINS: readonly number[] = [...Array.from({ length: 15 }, () => 3), 1];

/** Peeling stops by itself, and a long code near its threshold needs hundreds of rounds. */
const PEELING_ROUNDS = 10_000;

/** The margin of each iteration of a Gallager decoder. The last serves for all that follow. */
export function marginsOf(settings: HardSettings): readonly number[] {
  return settings.margins ?? [UNANIMOUS];
}

export function hardState(graph: Graph): HardState {
  const rows = graph.rowStart.length - 1;
  const byColumn = new ParityCheckMatrix(graph.columns, graph.rowStart, graph.edgeColumn).columns;
  return {
    columnStart: byColumn.start,
    edgeRow: byColumn.rows,
    posteriors: new Int16Array(graph.columns),
    received: new Uint8Array(graph.columns),
    syndrome: new Uint8Array(rows),
    erasures: new Uint8Array(rows),
    told: new Uint8Array(graph.edgeColumn.length),
    parity: new Uint8Array(rows),
    undetermined: false,
  };
}

type Rule = (state: HardState) => Pick<Algorithm, "iterate"> & Partial<Pick<Algorithm, "begin" | "isStuck">>;

function hardDecoder(graph: Graph, settings: HardSettings, rule: Rule): DecoderWith<HardSettings> {
  const state = hardState(graph);
  return steppedDecoder(settings, 1, {
    begin: (llr) => beginHard(graph, state, llr),
    ...rule(state),
    posteriors: state.posteriors,
    isDecoded: () => isHardDecoded(state),
    finish: (message) => readMessage(graph, state.posteriors, message),
  });
}

function gallagerDecoder(graph: Graph, settings: HardSettings): DecoderWith<HardSettings> {
  const margins = marginsOf(settings);
  return hardDecoder(graph, settings, (state) => ({
    iterate: (done) => iterateGallager(state, byIteration(margins, done)),
  }));
}

export const GALLAGER_A = graphDecoder<HardSettings>({
  name: "gallager-a",
  options: SCHEDULE,
  settings: (_outline, options) => hardSettings("gallager-a", options),
  onGraph: gallagerDecoder,
});

export const GALLAGER_B = graphDecoder<HardSettings, MarginOptions>({
  name: "gallager-b",
  options: {
    ...SCHEDULE,
    margins: wholes(1, 255, "gallager-b: lead in votes that overturns a bit, by iteration"),
  },
  settings(_outline, { margins = DEFAULT_MARGINS, ...options }) {
    checkStages("margins", margins);
    return { ...hardSettings("gallager-b", options), margins };
  },
  onGraph: gallagerDecoder,
});

export const BIT_FLIP = graphDecoder<HardSettings>({
  name: "bit-flip",
  options: SCHEDULE,
  settings: (_outline, options) => hardSettings("bit-flip", options),
  onGraph: (graph, settings) =>
    hardDecoder(graph, settings, (state) => ({ iterate: () => iterateBitFlip(state) })),
});

export const PEELING = graphDecoder<HardSettings>({
  name: "erasure",
  erasuresOnly: true,
  options: SCHEDULE,
  settings: ({ checks }, options) =>
    hardSettings("erasure", options, Math.max(1, Math.min(checks, PEELING_ROUNDS))),
  onGraph: (graph, settings) =>
    hardDecoder(graph, settings, (state) => ({
      begin: (llr) => beginErasure(graph, state, llr),
      iterate: () => peelErasures(graph, state),
      isStuck: () => !canPeel(state),
    })),
});
