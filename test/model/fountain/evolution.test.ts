import { expect, test } from "vitest";
import { degreeChances } from "../../../src/codes/fountain/degrees.ts";
import { bitErrorRate, evolveMajority, optimiseMajority } from "../../../src/codes/fountain/evolution.ts";
import { fountainCodeOf } from "../../../src/library/fountain.ts";

const predict = (weights, problem) => bitErrorRate(evolveMajority(weights, problem).at(-1));
const weightsOf = (text) => [...degreeChances(fountainCodeOf(text).block.shape)];

test("with no noise it is the recursion of peeling (Luby, Mitzenmacher and Shokrollahi 1998)", () => {
  const weights = [
    [1, 0.1],
    [2, 0.5],
    [4, 0.4],
  ];
  let unknown = 1;
  for (const votes of evolveMajority(weights, { stretch: 1.2, flip: 0, iterations: 12 })) {
    unknown = Math.exp(-1.2 * (0.1 + 2 * 0.5 * (1 - unknown) + 4 * 0.4 * (1 - unknown) ** 3));
    expect(votes.tied).toBeCloseTo(unknown, 12);
    expect(votes.wrong).toBe(0);
  }
});

test("the search beats the published distribution, on the channel that that was made for", () => {
  const problem = { stretch: 3, flip: 0.11, iterations: 20 };
  const found = optimiseMajority(problem, 88);
  expect(Math.max(...found.map(([degree]) => degree))).toBeLessThanOrEqual(88);
  expect(predict(found, problem)).toBeLessThan(predict(weightsOf("lt:k=1000,degrees=majority"), problem));
});
