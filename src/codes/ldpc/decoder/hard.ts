import { byIteration } from "../../../core/decoding/settings.ts";
import { type Algorithm, type DecoderWith, steppedDecoder } from "../../../core/decoding/stepped.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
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
import type { HardSettings } from "./settings.ts";

/** The margin that no vote reaches, so that only unanimity counts: Gallager A. */
const UNANIMOUS = 0x100000;

/** The margin of each iteration of a Gallager decoder. The last serves for all that follow. */
export function marginsOf(settings: HardSettings): readonly number[] {
  return settings.margins ?? [UNANIMOUS];
}

function hardState(graph: Graph): HardState {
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

function rule(
  graph: Graph,
  state: HardState,
  settings: HardSettings,
): Pick<Algorithm, "begin" | "iterate" | "isStuck"> {
  if (settings.decoder === "erasure") {
    return {
      begin: (llr) => beginErasure(graph, state, llr),
      iterate: () => peelErasures(graph, state),
      isStuck: () => !canPeel(state),
    };
  }
  const margins = marginsOf(settings);
  return {
    begin: (llr) => beginHard(graph, state, llr),
    iterate:
      settings.decoder === "bit-flip"
        ? () => iterateBitFlip(state)
        : (done) => iterateGallager(state, byIteration(margins, done)),
  };
}

export function hardDecoder(graph: Graph, settings: HardSettings): DecoderWith<HardSettings> {
  const state = hardState(graph);
  return steppedDecoder(settings, 1, {
    ...rule(graph, state, settings),
    posteriors: state.posteriors,
    isDecoded: () => isHardDecoded(state),
    finish: (message) => readMessage(graph, state.posteriors, message),
  });
}
