// `npm run prices`: builds the plans of cases.ts, fits the numbers of each prices.ts to them, and rewrites those files.
// A word picks the files whose paths hold it. `--target T` picks a core, and `--check` writes nothing.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { packagePath } from "../../targets/package-root.ts";
import { buildPlans, plansOf } from "./builds.ts";
import { CASES } from "./cases.ts";
import { applyChanges, errorOf, fitChanges } from "./fit.ts";
import { priceFiles, printPrices, readPrices } from "./lists.ts";

/** WebAssembly borrows RV32's column, and so fits only the prices that no other target shows. */
const COLUMNS = { "cortex-m0": 0, "cortex-m4": 1, rv32: 2, avr: 3, mcs51: 4, wasm: 2 };

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: { target: { type: "string", multiple: true }, check: { type: "boolean" } },
});
const paths = priceFiles().filter((path) => words.length === 0 || words.some((word) => path.includes(word)));
const targets = flags.target ?? Object.keys(COLUMNS);
if (paths.length === 0 || targets.some((target) => !Object.hasOwn(COLUMNS, target))) {
  console.error(
    `Choose files from: ${priceFiles().join(", ")}\nand targets from: ${Object.keys(COLUMNS).join(", ")}`,
  );
  process.exit(2);
}

const rows = await readPrices(paths);
const rowsIn = (plans) => new Set([...plans].flatMap(({ code, stack }) => [...code.keys(), ...stack.keys()]));
const percent = (share) => `${(100 * share).toFixed(1)}%`;
const unseen = new Set(rows);

for (const target of targets) {
  const column = COLUMNS[target];
  const taken = target === "wasm" ? rowsIn(plansOf(CASES, "rv32", rows)) : new Set();
  const free = rows.filter((row) => column < row.values.length && !taken.has(row));
  if (free.length === 0) continue;
  for (const [kind, builds] of Object.entries(await buildPlans(plansOf(CASES, target, free)))) {
    if (builds.length === 0) continue;
    const changes = fitChanges(builds, column);
    const errors = `${percent(errorOf(builds))} before, ${percent(errorOf(builds, changes))} after`;
    console.log(
      `${target} ${kind}: ${changes.size} prices from ${builds.length} builds; rms error ${errors}`,
    );
    applyChanges(changes, column);
    for (const row of changes.keys()) unseen.delete(row);
  }
}

for (const { path, name, kind } of unseen) console.log(`No case shows the ${kind} of ${name}, in ${path}.`);
for (const [path, text] of flags.check ? [] : printPrices(rows)) {
  writeFileSync(packagePath(path), text);
  console.log(`Rewrote ${path}.`);
}
