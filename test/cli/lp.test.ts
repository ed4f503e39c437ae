import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dot } from "../model/lp/support.ts";
import { parityforge, parityforgeJson, scratch, shell } from "../support/cli.ts";

// On these checks of the (7,4) Hamming code, (1, 1/2, 0, 1/2, 0, 0, 1/2) costs -1/4, and no codeword less than 0.
const HAMMING = "1 1 0 1 1 0 0\n0 1 1 1 0 1 0\n0 0 0 1 1 1 1\n";
const COSTS = [-1.75, 1, 1, 1, 1, 1, 1];

test("decode reports a pseudocodeword as a failure, and a codeword as maximum likelihood", (context) => {
  const cwd = scratch(context);
  writeFileSync(join(cwd, "h.txt"), HAMMING);
  const input = `${COSTS.join(" ")}\n-2 -2 -2 3 3 -0.5 3\n`;
  const args = ["decode", "h.txt", "--format", "llr", "--decoder", "lp", "--report", "report"];
  expect(parityforge(args, { cwd, input }).status).toBe(1);
  const [first, second] = readFileSync(join(cwd, "report"), "utf8").trim().split("\n").map(JSON.parse);
  expect(first).toMatchObject({ status: "failed", maximumLikelihood: false });
  expect(dot(first.pseudocodeword, COSTS)).toBeLessThanOrEqual(-0.25);
  expect(second).toMatchObject({ status: "ok", maximumLikelihood: true, bitsCorrected: 1 });
});

test("the library asks for the solver, and works once it is loaded", (context) => {
  const script = `
    import { createCodec } from "parityforge";
    import { loadLpSolver } from "parityforge/lp";
    const codec = createCodec("hamming:m=3", { decoder: "lp" });
    const llr = [4, 4, 4, 4, 4, 4, -1];
    try { codec.decodeLlrs(llr); } catch (error) { console.log(error.message); }
    await loadLpSolver();
    console.log(codec.decodeLlrs(llr).maximumLikelihood);`;
  const folder = scratch(context);
  writeFileSync(join(folder, "use.mjs"), script);
  expect(shell("node use.mjs", folder).stdout).toMatch(/loadLpSolver.*\ntrue\n$/);
});

test("simulate gives the same counts on any number of workers", () => {
  const args = ["simulate", "gallager:n=96,j=3,k=6", "--decoder", "lp", "--at", 2, "--frames", 200];
  const [one, two] = [1, 2].map((workers) => parityforgeJson([...args, "--workers", workers]).points[0]);
  expect(one.frameErrors).toBeGreaterThan(10);
  expect(two).toEqual(one);
});
