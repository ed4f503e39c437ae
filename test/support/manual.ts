// Which names the manual gives. A name counts where it is set as code, in a line or in a block.
import { readdirSync, readFileSync } from "node:fs";
import { flagOf } from "../../src/core/decoding/options.ts";
import { packagePath } from "../../targets/package-root.ts";

export const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];

export const textOf = (page) => readFileSync(packagePath(page), "utf8");

const WORDS = PAGES.filter((page) => page !== "docs/architecture.md")
  .flatMap((page) => textOf(page).match(/^```.*?^```|`[^`]+`/gms) ?? [])
  .flatMap((code) => code.match(/--[a-z][a-z\d-]*|\w+/g) ?? []);

const NAMES = new Set(WORDS);

/** Without their prefix. After `DEMO_MESSAGE_BITS`, the manual writes `_BYTES` for short. */
const C_NAMES = new Set(
  WORDS.flatMap((word, at) => {
    if (!word.startsWith("_")) return word.includes("_") ? [word, word.replace(/^[^_]+_/, "")] : [];
    const full = WORDS.slice(0, at).findLast((earlier) => /^[^_]+_/.test(earlier));
    const stem = full.replace(/^[^_]+_/, "");
    return [word.slice(1), stem + word, stem.replace(/_[^_]+$/, word)];
  }),
);

export const namesWord = (name) => NAMES.has(name);

/** The library's options are the flags in camel case. */
export const namesOption = (name) =>
  [name, flagOf(name), flagOf(name).replace("--", "--no-")].some(namesWord);

export const namesCSymbol = (name) => C_NAMES.has(name.replace(/^[^_]+_/, ""));
