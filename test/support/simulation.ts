import { loadCode } from "../../cli/options/code.ts";
import { withSimulator } from "../../generator/simulation/simulator.ts";
import { loadSolverFor } from "../../generator/simulation/solver.ts";

// `code` is a CODE, or what loadCode or captureCode returned. Every function takes
// { channel, decoder: {...options}, seed, engine, workers }, and runs on the fastest engine by default.

async function simulating(code, options, use) {
  await loadSolverFor(options.decoder ?? {});
  return withSimulator(typeof code === "string" ? loadCode(code) : code, options, use);
}

/** One point: also { at, errors, frames }. Gives its counts and rates. */
export function measure(code, options) {
  return simulating(code, options, (simulator) => simulator.measure(options));
}

/** The same at each of `values`, with one build for all. */
export function measureCurve(code, values, options) {
  return simulating(code, options, async (simulator) => {
    const points = [];
    for (const at of values) points.push({ at, ...(await simulator.measure({ ...options, at })) });
    return points;
  });
}

/** The channel's main parameter at a frame error rate: also { fer, errors }. NaN where it is never reached. */
export function settingFor(code, options) {
  return simulating(
    code,
    options,
    async (simulator) => (await simulator.findSetting(options))?.at ?? Number.NaN,
  );
}
