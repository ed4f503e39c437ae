import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { probesOf } from "../../generator/choose/probes.ts";
import { packagePath } from "../../targets/package-root.ts";
import { scratch, shell } from "../support/cli.ts";
import { designOf } from "../support/emitted.ts";
import { needTool } from "../support/needs.ts";

test("a server recovers two emulated AVRs' readings from less than either holds, as the model would", async (context) => {
  needTool(context, "avr-gcc", "gcc-avr avr-libc");
  const folder = scratch(context);
  cpSync(packagePath("examples", "two-sensors"), folder, { recursive: true });
  const { status, stdout, stderr } = shell("./run.sh", folder);
  expect(status, stderr).toBe(0);
  const turns = Array.from(stdout.matchAll(/(\d+) \+ (\d+) bytes for 64 \+ 64, exact/g));
  expect(turns).toHaveLength(8);
  for (const [, left, right] of turns) expect(Math.max(left, right)).toBeLessThan(52);

  // What `verify` checks, without a second build of the module.
  const loaded = await (await import(pathToFileURL(join(folder, "server", "index.js")))).load();
  const probes = probesOf(designOf("syndrome:code=ccsds-tc512,word=8", { target: "wasm", role: "decoder" }));
  expect(probes.map(({ name }) => name)).toEqual(["recover", "recover_pair"]);
  for (const { run, cases } of probes) {
    for (const { input, expected, label } of cases("thorough"))
      expect(run(loaded, input), label).toEqual(expected);
  }
});
