import { type Decoder, type DecoderSettings, type DecoderSteps, FAILED } from "../../../core/code.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { hardLlrOf, softInput } from "../../../core/decoding/settings.ts";
import { InputError } from "../../../input/errors.ts";
import { byteLength } from "../../../math/algebra/bits.kernel.ts";
import { popcnt } from "../../../math/fixed/intrinsics.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import {
  beginNarrow,
  finishNarrow,
  type NarrowFrame,
  narrowPosterior,
  stepNarrow,
} from "../narrow.kernel.ts";
import type { Trellis } from "../trellis.kernel.ts";
import { TRACEBACK, type TrellisDescriptor } from "./decoder.ts";
import { type TracebackOptions, type ViterbiMethod, viterbiMethod } from "./method.ts";
import type { TrellisFrame } from "./shape.ts";
import { decoderStream } from "./stream.ts";

const NAME = "viterbi-narrow";

/** What a signed byte holds, less the 1 by which state 0 leads at the start of a stream. */
const MOST_DIFFERENCE = 126;

const USUAL_PIECE = 32;
const MOST_PIECES = 1000;

/** The least weight of a path from state 0 into each state, and of one that leaves state 0 and comes back. */
function leastWeights({ inputs, states, previous, labels }: Trellis): { into: Float64Array; free: number } {
  const into = new Float64Array(states).fill(Infinity, 1);
  const through = (branch: number): number =>
    (into[previous[branch] as number] as number) +
    popcnt(((labels[branch] as number) ^ (labels[0] as number)) >> inputs);
  for (let changed = true; changed; ) {
    changed = false;
    for (let branch = 0; branch < labels.length; branch++) {
      if (through(branch) >= (into[branch >> inputs] as number)) continue;
      into[branch >> inputs] = through(branch);
      changed = true;
    }
  }
  return { into, free: Math.min(...Array.from({ length: 2 ** inputs - 1 }, (_, way) => through(way + 1))) };
}

/**
 * The code is linear, so any path has a rival that differs from it by a path of least weight. Two ways into a
 * state therefore differ by at most the free distance times the largest LLR, and a state differs from state 0
 * by at most its weight times that. The LLRs are clipped so that both fit a byte, with one step's cost added.
 */
function narrowInput(code: TrellisFrame, widest: number, options: DecoderOptions): DecoderSettings {
  const limit = Math.floor(MOST_DIFFERENCE / widest);
  const asked = softInput(NAME, options).llrMax;
  if (limit < (options.llrMax ?? 1)) {
    throw new InputError(
      `${code.name}: the costs of ${NAME} fit a byte only with --llr-max ${limit} or less. Lower it, or use --decoder viterbi.`,
    );
  }
  const llrMax = Math.min(asked, limit);
  // In natural-log units. A code of higher rate works on a cleaner channel.
  const usefulRange = 2 + 10 * code.streamRate;
  const llrScale = options.llrScale ?? Math.max(0.625, Math.round((8 * llrMax) / usefulRange) / 8);
  return { decoder: NAME, llrScale, llrMax };
}

type NarrowMethod = ViterbiMethod & { readonly narrow: NarrowFrame };

/** `iterations` is the number of pieces in which a frame is taken. */
function narrowMethod(code: TrellisFrame, options: DecoderOptions & TracebackOptions): NarrowMethod {
  const { into, free } = leastWeights(code.trellis);
  const widest = into.reduce((most, weight) => Math.max(most, weight + code.trellis.outputs), free);
  const method = viterbiMethod(code, narrowInput(code, widest, options), options.traceback);
  const { state, walk, settings } = method;
  const pieces = options.iterations ?? clamp(Math.ceil(walk.steps / USUAL_PIECE), 1, MOST_PIECES);
  const piece = Math.ceil(walk.steps / pieces);
  // A known start is as if the frame followed zeros that were all received for certain.
  const certainty = walk.startCost === 0 ? 0 : settings.llrMax;
  const frame: NarrowFrame = {
    viterbi: state,
    walk,
    starts: Int16Array.from(into, (weight) => certainty * weight),
    piece,
    llr: new Int8Array(code.sentBits),
    message: new Uint8Array(byteLength(code.messageBits)),
    at: 0,
    left: 0,
  };
  return { ...method, narrow: frame, settings: { ...settings, iterations: Math.ceil(walk.steps / piece) } };
}

function narrowSteps(frame: NarrowFrame): DecoderSteps {
  const { sink } = frame.viterbi;
  const posteriors = new Int8Array(sink.limit);
  return {
    posteriors,
    begin(llr) {
      beginNarrow(frame, llr);
      posteriors.fill(0);
    },
    step() {
      const first = Math.max(0, sink.position);
      const ended = stepNarrow(frame);
      for (let bit = first; bit < Math.min(sink.position, sink.limit); bit++)
        posteriors[bit] = narrowPosterior(frame, bit);
      return ended;
    },
    finish: (message) => finishNarrow(frame, message),
  };
}

function narrowDecoder(code: TrellisFrame, options: DecoderOptions & TracebackOptions): Decoder {
  const { narrow: frame, settings } = narrowMethod(code, options);
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: false,
    decode(llr, message) {
      beginNarrow(frame, llr);
      let used = 0;
      let heard = false;
      for (; frame.left > 0; used++) heard = stepNarrow(frame);
      finishNarrow(frame, message);
      return heard ? used : FAILED;
    },
    steps: narrowSteps(frame),
    ...(code.shape.end === "stream" && {
      openStream: () => decoderStream(code, narrowMethod(code, options)),
    }),
  };
}

export const VITERBI_NARROW: TrellisDescriptor<TracebackOptions> = {
  name: NAME,
  suits: "chips",
  options: TRACEBACK,
  method: narrowMethod,
  create: narrowDecoder,
};
