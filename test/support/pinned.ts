import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "vitest";
import { packagePath } from "../../targets/package-root.ts";

/**
 * Holds the `lines` that are documented to test/product/pinned/NAME.txt. The rest may change freely, and take no pin.
 * PARITYFORGE_PIN=1 adds new lines there, and never drops one.
 */
export function expectPinned(name, lines, isDocumented = () => true) {
  const path = packagePath("test", "product", "pinned", `${name}.txt`);
  const pinned = new Set(existsSync(path) ? readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean) : []);
  const now = new Set(lines.filter(isDocumented));
  expect(
    [...pinned].filter((line) => !isDocumented(line)),
    "these are pinned, so the manual must name them",
  ).toEqual([]);
  expect(
    [...pinned].filter((line) => !now.has(line)),
    "users rely on these, so they must stay",
  ).toEqual([]);
  const added = [...now].filter((line) => !pinned.has(line));
  if (process.env.PARITYFORGE_PIN) writeFileSync(path, `${[...now].sort().join("\n")}\n`);
  else expect(added, "to keep these for ever, run this test with PARITYFORGE_PIN=1").toEqual([]);
}
