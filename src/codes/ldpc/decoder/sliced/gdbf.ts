import type { DecoderDescriptor } from "../../../../core/decoding/descriptor.ts";
import { SCHEDULE } from "../../../../core/decoding/options.ts";
import type { CommonSettings } from "../../../../core/decoding/settings.ts";
import { type DecoderWith, steppedDecoder } from "../../../../core/decoding/stepped.ts";
import type { LdpcLayout } from "../../../../math/matrix/layout.ts";
import { hardSettings } from "../choose.ts";
import { readMessage } from "../graph.kernel.ts";
import { decoderGraph } from "../graph.ts";
import { isHardDecoded } from "../hard.kernel.ts";
import { hardState } from "../hard.ts";
import { beginGdbf, type Gdbf, iterateGdbf } from "./gdbf.kernel.ts";
import { circulantsOf, lanesOf } from "./lanes.ts";

const NAME = "gdbf";

/** An iteration is cheap and flips few bits, and most frames need under twenty. */
const ITERATIONS = 300;

export function gdbfState(layout: LdpcLayout): Gdbf {
  const { n } = layout.matrix;
  return {
    lanes: lanesOf(circulantsOf(layout, NAME).z),
    hard: hardState(decoderGraph(layout)),
    recent: new Uint8Array(n),
    scores: new Int32Array(n),
    random: 0,
  };
}

export const GDBF = {
  name: NAME,
  options: SCHEDULE,
  create(layout, options): DecoderWith<CommonSettings> {
    const state = gdbfState(layout);
    const graph = decoderGraph(layout);
    const { posteriors } = state.hard;
    return steppedDecoder(hardSettings(NAME, options, ITERATIONS), 1, {
      posteriors,
      begin: (llr) => beginGdbf(graph, state, llr),
      iterate: () => iterateGdbf(state),
      isDecoded: () => isHardDecoded(state.hard),
      finish: (message) => readMessage(graph, posteriors, message),
    });
  },
} as const satisfies DecoderDescriptor<LdpcLayout>;
