// Runs test/bench or test/papers: every file, or those whose names hold one of the arguments.
// Each file's default export is an async function of `report`, which takes one figure: see judge.ts.
import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { packagePath } from "../../targets/package-root.ts";
import { judge, show } from "./judge.ts";

const [folder, ...filters] = process.argv.slice(2);
const suffix = folder === "bench" ? ".bench.ts" : ".paper.ts";
const counts = { MISSED: 0, slow: 0, differs: 0 };

function report(figure) {
  const { goal, verdict } = judge(figure);
  if (verdict in counts) counts[verdict]++;
  const value = `${show(figure.value)} ${figure.unit ?? ""}`;
  const line = `  ${figure.what.padEnd(64)} ${value.padEnd(20)} ${goal.padEnd(22)} ${verdict.padEnd(7)} ${figure.note ?? ""}`;
  console.log(line.trimEnd());
}

const all = readdirSync(packagePath("test", folder)).filter((file) => file.endsWith(suffix));
const chosen = all.filter((file) => filters.length === 0 || filters.some((filter) => file.includes(filter)));
if (chosen.length === 0) {
  console.error(`Nothing matches. Choose from: ${all.map((file) => file.replace(suffix, "")).join(", ")}`);
  process.exit(2);
}
for (const file of chosen.sort()) {
  console.log(`\n${file.replace(suffix, "")}`);
  try {
    await (await import(pathToFileURL(packagePath("test", folder, file)).href)).default(report);
  } catch (error) {
    console.log(`  could not run: ${error.message}`);
    process.exitCode = 1;
  }
}
console.log(counts.MISSED === 0 ? "\nNo figure was missed." : `\nFigures missed: ${counts.MISSED}.`);
if (counts.differs > 0) console.log(`Known disagreements, with our own values held: ${counts.differs}.`);
if (counts.slow > 0) console.log(`Times short of their goals, which depend on the machine: ${counts.slow}.`);
if (counts.MISSED > 0) process.exitCode = 1;
