import { modulate } from "../binary.ts";
import type { ChannelType } from "../channel.ts";
import { markovChannel } from "./channel.ts";
import { readErrorTrace, TRACE_FORMATS, type TraceFormat } from "./error-trace.ts";
import { fitBursts, MAX_FITTED_STATES } from "./fit.ts";
import { type BurstModel, flipState } from "./noise.ts";

interface Recording {
  readonly errors: Uint8Array;
  readonly model: BurstModel;
}

/** A sweep resolves its channel at every point, and fitting is slow. */
const recordings = new WeakMap<Uint8Array, Map<string, Recording>>();

function recordingOf(path: string, bytes: Uint8Array, format: TraceFormat, states: number): Recording {
  const known = recordings.get(bytes) ?? new Map<string, Recording>();
  let recording = known.get(`${format} ${states}`);
  if (recording === undefined) {
    const errors = readErrorTrace(path, bytes, format);
    recording = { errors, model: fitBursts(errors, states).model };
    recordings.set(bytes, known.set(`${format} ${states}`, recording));
  }
  return recording;
}

/** Frame f meets the errors from bit f n on, and the trace repeats. The detector uses a model fitted to it. */
export const TRACE: ChannelType = {
  name: "trace",
  example: "trace:file=errors.txt",
  summary: "replays a recorded trace of 0 for a right bit and 1 for a wrong one; keep thins its errors",
  nonGaussian: true,
  parameter: () => ({
    key: "keep",
    label: "share of the errors kept",
    noisy: 1,
    clean: 1e-3,
    logarithmic: true,
  }),
  create(recipe, context) {
    const { sentBits, file } = context;
    const path = recipe.string("file");
    const format = recipe.choice("format", TRACE_FORMATS, "text");
    const states = recipe.integer("states", { min: 1, max: MAX_FITTED_STATES }, 2);
    const keep = recipe.number("keep", { min: 0, max: 1 }, 1);
    if (recipe.string("estimate", "") === "genie")
      throw recipe.error("a trace has no true states to tell a genie.");
    const bytes = file(path);
    if (bytes === undefined) throw recipe.error(`there is no file ${path}.`);
    const { errors, model } = recordingOf(path, bytes, format, states);
    if (errors.length < sentBits)
      throw recipe.error(
        `the trace has ${errors.length} bits, less than one frame of ${sentBits}. Record more.`,
      );
    const thinned = { ...model, states: model.states.map(({ flip }) => flipState(keep * flip)) };
    const frames = Math.floor(errors.length / sentBits);
    const channel = markovChannel(recipe, thinned, context);
    channel.open = (random, firstFrame = 0) => {
      let at = ((firstFrame % errors.length) * sentBits) % errors.length;
      return (codeword) => ({
        samples: modulate(codeword, sentBits).map((clean) =>
          errors[at++ % errors.length] === 1 && random.uniform() < keep ? -clean : clean,
        ),
      });
    };
    const note = `the trace holds ${frames} frames. Later ones meet its errors again, so error bars for more are too narrow.`;
    return Object.assign(channel, { notes: [note] });
  },
};
