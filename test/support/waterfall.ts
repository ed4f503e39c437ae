import { resolveCode } from "../../src/registry/resolve.ts";
import { simulatePoint } from "../../src/simulation/simulate.ts";

const codes = new Map();

/** Frames lost at one setting, on the model. */
function lossAt(text, channel, at, frames, decoder = {}) {
  if (!codes.has(text)) codes.set(text, resolveCode(text));
  return simulatePoint(codes.get(text), { channel, at, frames, decoder });
}

/**
 * The setting at which a share `fer` of frames is lost, for codes too slow for a full search. From `from`, it steps
 * toward that rate until it is crossed, and interpolates. `step` leads to more noise.
 */
export function crossing(text, channel, { from, step, frames, fer = 0.5, decoder }) {
  const rateAt = (index) =>
    lossAt(text, channel, Number((from + index * step).toPrecision(6)), frames, decoder).fer;
  let [index, rate] = [0, rateAt(0)];
  const way = rate < fer ? 1 : -1;
  for (let next = rateAt(way); Math.abs(index) < 20; next = rateAt(index + way)) {
    if (next < fer !== rate < fer) return from + step * (index + (way * (fer - rate)) / (next - rate));
    [index, rate] = [index + way, next];
  }
  return Number.NaN;
}
