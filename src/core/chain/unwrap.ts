// The stages that map LLRs to LLRs on the way back, and beliefs the other way for a detector.
import { CERTAIN, KNOWN_ZERO } from "./frame.kernel.ts";
import type { Filter, Header, Pad, Placement, Stage } from "./stage.ts";

export type SoftStage = Filter | Placement | Header | Pad;

export function isSoft(stage: Stage): stage is SoftStage {
  return (
    stage.kind === "filter" || stage.kind === "placement" || stage.kind === "header" || stage.kind === "pad"
  );
}

type Values = Int8Array | Int16Array | Float32Array;

function like<V extends Values>(values: V, length: number): V {
  return new (values.constructor as new (length: number) => V)(length);
}

/** One soft stage, for any type of value. `bits` are those on the payload's side. */
export interface SoftPass {
  unwrap<V extends Values>(values: V, bits: number): V;
  /** What is believed of the stage's input, as beliefs in its output. Absent where bits depend on each other. */
  spread?<V extends Values>(beliefs: V): V;
}

/** `receiveLlr` of a line code, for the reference decoders. */
function feedbackFloat(
  levels: Float32Array,
  { delays, inverts }: NonNullable<Filter["feedback"]>,
): Float32Array {
  return levels.map((level, index) =>
    delays.reduce(
      (value, delay) => {
        const earlier = levels[index - delay] ?? Infinity;
        return Math.sign(value) * Math.sign(earlier) * Math.min(Math.abs(value), Math.abs(earlier));
      },
      inverts ? -level : level,
    ),
  );
}

function filterPass(stage: Filter): SoftPass {
  const state = stage.state("server");
  const run = <V extends Values>(values: V): V => {
    if (stage.feedback !== undefined && values instanceof Float32Array)
      return feedbackFloat(values, stage.feedback) as V;
    const out = like(values, values.length);
    stage.beginReceiving(state);
    for (let index = 0; index < out.length; index++) {
      const value = values[index] as number;
      // -128 has no opposite.
      out[index] =
        out instanceof Int8Array
          ? stage.receiveLlr(state, Math.max(-127, value))
          : value * stage.receiveLlr(state, 1);
    }
    return out;
  };
  return { unwrap: run, ...(stage.feedback === undefined && { spread: run }) };
}

function placementPass(stage: Placement): SoftPass {
  const state = stage.state();
  return {
    unwrap(values, bits) {
      const out = like(values, bits);
      stage.begin(state, bits);
      for (let index = 0; index < values.length; index++) {
        const place = stage.nextPlace(state);
        if (place >= 0) out[place] = values[index] as number;
      }
      return out;
    },
    spread(beliefs) {
      const out = like(beliefs, stage.length(beliefs.length));
      stage.begin(state, beliefs.length);
      for (let index = 0; index < out.length; index++) {
        const place = stage.nextPlace(state);
        out[index] = place >= 0 ? (beliefs[place] as number) : place === KNOWN_ZERO ? CERTAIN : -CERTAIN;
      }
      return out;
    },
  };
}

export function softPass(stage: SoftStage): SoftPass {
  if (stage.kind === "filter") return filterPass(stage);
  if (stage.kind === "placement") return placementPass(stage);
  const first = stage.kind === "header" ? 8 * stage.bytes : 0;
  return {
    unwrap: <V extends Values>(values: V, bits: number) => values.subarray(first, first + bits) as V,
    spread(beliefs) {
      const out = like(beliefs, stage.length(beliefs.length));
      out.set(beliefs, first);
      return out;
    },
  };
}
