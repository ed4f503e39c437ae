import { expect, test } from "vitest";
import { needTarget } from "../support/emitted.ts";
import { buildPlans, plansOf } from "./builds.ts";
import { CASES } from "./cases.ts";
import { applyChanges, errorOf, fitChanges } from "./fit.ts";
import { priceFiles, printPrices, readPrices } from "./lists.ts";

test("a price that has gone wrong is fitted back to the builds, and its file is printed anew", async (context) => {
  needTarget(context, { target: "cortex-m0" });
  const rows = await readPrices(priceFiles().filter((path) => path.includes("ldpc/encoder")));
  const row = rows.find(({ name }) => name.endsWith(".shiftRegister"));
  const right = row.values[0];
  const cases = CASES.filter(([code]) => code === "gallager-cyclic");
  try {
    row.values[0] = right + 500;
    const { code } = await buildPlans(plansOf(cases, "cortex-m0", [row]));
    const changes = fitChanges(code, 0);
    expect(errorOf(code)).toBeGreaterThan(1);
    expect(errorOf(code, changes)).toBeLessThan(0.05);
    applyChanges(changes, 0);
    expect(Math.abs(row.values[0] - right)).toBeLessThan(30);
    expect(printPrices(rows).get(row.path)).toContain(`shiftRegister: [${row.values.join(", ")}],`);
  } finally {
    row.values[0] = right;
  }
});
