import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadCode } from "../../../cli/options/code.ts";
import { withSimulator } from "../../../generator/simulation/simulator.ts";
import { noCounts } from "../../../src/simulation/counts.ts";
import { simulatePoint } from "../../../src/simulation/simulate.ts";
import { parityforge, scratch } from "../../support/cli.ts";
import { needTool } from "../../support/needs.ts";

// Neither its message nor its codeword fills whole bytes.
const SOURCED = loadCode("ft8");
const DECODER = { iterations: 8 };
const POINTS = [
  { channel: "awgn:ebn0=2", frames: 2500 },
  { channel: "awgn:ebn0=2.5", errors: 37, seed: 2 ** 32 - 1 },
  { channel: "bsc:p=0.06", frames: 333 },
  { channel: "bec:p=0.4", frames: 333 },
  { channel: "flips:count=11", frames: 333 },
  { channel: "flips:count=164", frames: 33 },
  { channel: "flips:count=87", frames: 1 },
  // These frames' numbers pass 2^32.
  { channel: "awgn:ebn0=1", frames: 2 ** 32 + 50, skip: 2 ** 32 - 50 },
];

function measureAll(engine, workers) {
  return withSimulator(SOURCED, { decoder: DECODER, engine, workers }, async (simulator) => {
    const all = [];
    for (const point of POINTS) {
      all.push(await simulator.measure({ ...point, counts: { ...noCounts(), frames: point.skip ?? 0 } }));
    }
    return all;
  });
}

test.for([
  ["native", 1],
  ["native", 3],
  ["wasm", 2],
])("%s kernels on %i workers give the model's counts", async ([engine, workers], context) => {
  if (engine === "native") needTool(context, "cc", "gcc");
  expect(await measureAll(engine, workers)).toEqual(await measureAll("model", 1));
});

test.for([
  ["auto", /native|wasm/],
  ["model", /model/],
])("a point on engine %s moves to all workers midway, and loses no frame", async ([engine, name]) => {
  const point = { channel: "awgn:ebn0=2" };
  const counts = await withSimulator(SOURCED, { decoder: DECODER, engine, workers: 2 }, (simulator) => {
    let jobs = 0;
    const proceed = async () => {
      // Waiting here, the model takes few frames however long a build takes.
      await new Promise((resolve) => setTimeout(resolve, 160));
      if (simulator.engine.workers === 2 && name.test(simulator.engine.name)) jobs++;
      return jobs < 6;
    };
    return simulator.measure({ ...point, frames: 1e9, proceed });
  });
  expect(counts).toEqual(simulatePoint(SOURCED.code, { ...point, decoder: DECODER, frames: counts.frames }));
});

test("a build is cached, a spoilt one is not kept, and gcc will do", (context) => {
  needTool(context, "gcc", "gcc");
  const cache = scratch(context);
  const run = (CC) =>
    parityforge(["simulate", "ft8", "--at", 2, "--frames", 99, "--engine", "native", "--json"], {
      env: { ...process.env, PARITYFORGE_CACHE: cache, CC },
    });
  const expected = simulatePoint(SOURCED.code, { at: 2, frames: 99 });
  expect(JSON.parse(run("gcc").stdout).points[0]).toMatchObject(expected);
  const builds = readdirSync(join(cache, "kernels"));
  expect(builds).toHaveLength(1);
  writeFileSync(join(cache, "kernels", builds[0]), "#!/bin/sh\nexit 1\n");
  expect(JSON.parse(run("gcc").stdout).points[0]).toMatchObject(expected);
  expect(readdirSync(join(cache, "kernels"))).not.toContain(builds[0]);
  const missing = run("no-such-compiler");
  expect([missing.status, missing.stderr]).toEqual([1, expect.stringContaining("no C compiler was found")]);
});
