// Chooses the plans whose builds show a set of prices, and builds them.
import { listParts } from "../../generator/choose/choose.ts";
import { CORES } from "../../generator/plan/cost/cores.ts";
import { estimateFigures } from "../../generator/size/estimate.ts";
import { measureDesign } from "../../generator/size/measure.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { captureCode } from "../../src/registry/code-source.ts";
import { findTarget } from "../../targets/index.ts";

/** A plan is built while it shows a price that fewer builds than this have shown. */
const BUILDS_A_PRICE = 4;

const codes = new Map();

function codeOf(text) {
  if (!codes.has(text))
    codes.set(
      text,
      captureCode(text, () => undefined),
    );
  return codes.get(text);
}

function unlessUnmet(error) {
  if (!(error instanceof UnmetError || error instanceof InputError)) throw error;
}

/** How much of each row's price is in a part's flash or stack. */
function amountsOf(part, kind, rows, factor) {
  const functions = [part, ...(part.companions ?? [])].map(({ estimate }) => estimate);
  const counted =
    kind === "code" ? functions : functions.toSorted((a, b) => b.stackBytes - a.stackBytes).slice(0, 1);
  const amounts = new Map();
  for (const piece of counted.flatMap(({ priced }) => priced?.[kind] ?? [])) {
    const row = rows.find(({ values }) => values === piece[kind]);
    if (row !== undefined && piece.amount * factor !== 0)
      amounts.set(row, (amounts.get(row) ?? 0) + piece.amount * factor);
  }
  return amounts;
}

/** Every plan of every case that the target takes, with the prices that it shows. */
export function* plansOf(cases, targetName, rows) {
  const target = findTarget(targetName);
  // The 8051 has a column of its own, where a price gives one.
  const factors = target.core === "mcs51" ? { code: 1, stack: 1 } : CORES[target.core];
  for (const [text, given] of cases) {
    const sourced = codeOf(text);
    for (const role of given === undefined ? ["encoder", "decoder"] : [given.role ?? "decoder"]) {
      const options = { name: "demo", target: targetName, optimize: "size", ...given, role };
      let parts = [];
      try {
        parts = listParts(sourced.code, options, role);
      } catch (error) {
        unlessUnmet(error);
      }
      for (const part of parts) {
        const [code, stack] = ["code", "stack"].map((kind) => amountsOf(part, kind, rows, factors[kind]));
        const design = { name: "demo", target, ...sourced, options, parts: [part] };
        if (code.size + stack.size > 0) yield { design, code, stack };
      }
    }
  }
}

/** For code and for stack, what each build took beside its estimate. A plan too large to run shows nothing. */
export async function buildPlans(plans) {
  const builds = { code: [], stack: [] };
  const shown = new Map();
  for (const { design, code, stack } of plans) {
    const rows = [...code.keys(), ...stack.keys()];
    if (rows.every((row) => shown.get(row) >= BUILDS_A_PRICE)) continue;
    const size = await measureDesign(design, { quick: true }).catch(unlessUnmet);
    if (size === undefined) continue;
    if (size.estimated) throw new Error(size.method);
    for (const row of rows) shown.set(row, (shown.get(row) ?? 0) + 1);
    const guess = estimateFigures(design.parts[0], design.target);
    if (code.size > 0) builds.code.push({ amounts: code, estimated: guess.flash, measured: size.flash });
    if (stack.size > 0 && !size.estimatedFields.includes("stack") && size.stack > 0)
      builds.stack.push({ amounts: stack, estimated: guess.stack, measured: size.stack });
  }
  return builds;
}
