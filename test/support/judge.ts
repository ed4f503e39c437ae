// A figure of a benchmark or a paper:
//   { what, value, unit?, note?, atMost? | atLeast? | published?, tolerance?, timed?, held? }
// `timed` marks a ratio of times; a figure in seconds or per second needs no mark.
// `held: [ours, within]` records a known disagreement with the goal, and holds the figure to our own value.

const TIME_UNIT = /^(CPU )?[mµn]?s\b|\/s$/;

export function show(value) {
  if (typeof value !== "number") return value;
  if (value !== 0 && Math.abs(value) < 1e-3) return value.toExponential(2);
  return value.toLocaleString(
    "en-US",
    Math.abs(value) < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 },
  );
}

function goalOf({ value, atMost, atLeast, published, tolerance }) {
  if (atMost !== undefined) return [`at most ${show(atMost)}`, value <= atMost];
  if (atLeast !== undefined) return [`at least ${show(atLeast)}`, value >= atLeast];
  if (published === undefined) return [""];
  const goal = `published ${show(published)}`;
  if (typeof value === "string") return [goal, value === published];
  return [goal, tolerance === undefined ? undefined : Math.abs(value - published) <= tolerance];
}

/** The verdict is "met", "differs", "slow", "MISSED", or empty where there is no goal. Only "MISSED" fails a run. */
export function judge(figure) {
  const { value, unit = "", timed = TIME_UNIT.test(unit), held } = figure;
  const [goal, met] = goalOf(figure);
  if (met) return { goal, verdict: "met" };
  if (held !== undefined) {
    const [ours, within] = held;
    const verdict = Math.abs(value - ours) <= within ? "differs" : "MISSED";
    return { goal: `${goal}; ours ${show(ours)}`, verdict };
  }
  return { goal, verdict: met === undefined ? "" : timed ? "slow" : "MISSED" };
}
