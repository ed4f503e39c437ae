import { expect, test } from "vitest";
import { judge } from "../support/judge.ts";

test.for([
  [{ value: 301, unit: "bytes", atMost: 300 }, "MISSED"],
  [{ value: 300, unit: "bytes", atMost: 300 }, "met"],
  [{ value: Number.NaN, atMost: 2e-3 }, "MISSED"],
  [{ value: 9, unit: "successes", atLeast: 10 }, "MISSED"],
  [{ value: "closed", published: "open" }, "MISSED"],
  [{ value: 3, unit: "CPU s", atMost: 2 }, "slow"],
  [{ value: 3, unit: "kB/s", atLeast: 20 }, "slow"],
  [{ value: 0.9, unit: "times", timed: true, atLeast: 1 }, "slow"],
  [{ value: 0.37, atMost: 0.3, held: [0.37, 0.01] }, "differs"],
  [{ value: 0.4, atMost: 0.3, held: [0.37, 0.01] }, "MISSED"],
  [{ value: 60, published: "2 of 13", held: [52, 1] }, "MISSED"],
])("the figure %j is judged %s", ([figure, verdict]) => {
  expect(judge(figure).verdict).toBe(verdict);
});
