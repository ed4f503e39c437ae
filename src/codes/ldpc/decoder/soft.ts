import { hardLlrOf, priorLlrOf } from "../../../core/decoding/settings.ts";
import { type DecoderWith, steppedDecoder } from "../../../core/decoding/stepped.ts";
import { isErased } from "../../../math/fixed/erased.kernel.ts";
import { posteriorRange } from "./conventions.ts";
import { checksHold, isDecoded, readMessage } from "./graph.kernel.ts";
import type { Graph } from "./graph.ts";
import type { SoftSettings } from "./settings.ts";
import { beginSoft, keepInput, type SoftState, softExtrinsic, softUpdate } from "./soft.kernel.ts";

export function softDecoder<Settings extends SoftSettings>(
  graph: Graph,
  settings: Settings,
  iterate: (state: SoftState, done: number) => void,
): DecoderWith<Settings> {
  const flooding = settings.schedule === "flooding";
  const state: SoftState = {
    llrMax: settings.llrMax,
    checkMax: settings.checkMax,
    ...posteriorRange(settings),
    prior: priorLlrOf(settings),
    flooding,
    channel: new Int16Array(graph.columns),
    posteriors: new Int16Array(graph.columns),
    sums: new Int16Array(flooding ? graph.columns : 0),
    messages: new Int16Array(graph.edgeColumn.length),
    incoming: new Int32Array(graph.maxDegree),
  };
  const input = new Int8Array(graph.sentColumns.length);
  return steppedDecoder(settings, hardLlrOf(settings), {
    posteriors: state.posteriors,
    checkMessages: state.messages,
    begin(llr) {
      keepInput(state, llr, input);
      beginSoft(graph, state, llr);
    },
    iterate: (done) => iterate(state, done),
    isDecoded:
      settings.stop === "syndrome"
        ? () => checksHold(graph, state.posteriors)
        : // Where nothing arrived, a prior alone would make a codeword.
          () => isDecoded(graph, state.posteriors) && (state.prior === 0 || !isErased(input)),
    finish: (message) => readMessage(graph, state.posteriors, message),
    soft: {
      extrinsic: (out) => softExtrinsic(graph, state, input, out),
      update: (llr) => softUpdate(graph, state, input, llr),
    },
  });
}
