import type { Ladder } from "../../src/core/family.ts";
import { Recipe } from "../../src/core/recipe.ts";
import { unlessRefused } from "../../src/input/errors.ts";
import { parseNumber } from "../../src/input/numbers.ts";
import { LINK_FAMILY } from "../../src/links/catalogue.ts";
import { FAMILIES } from "../../src/registry/families.ts";
import { resolveCode } from "../../src/registry/resolve.ts";
import { CHIPS } from "../../targets/chips.ts";
import { TARGETS } from "../../targets/index.ts";
import { blaming } from "./errors.ts";

export interface Entry {
  readonly code: string;
  readonly family: string;
  readonly summary: string;
}

export interface Catalogue {
  readonly payloadBytes: number;
  /** Codes whose message is exactly the payload, at about the rate, and links that carry it. */
  readonly offers: readonly Entry[];
  readonly links: readonly Entry[];
  readonly named: readonly Entry[];
  readonly recipes: readonly Entry[];
  readonly chips: readonly { name: string; core: string; flash: number; ram: number }[];
  /** Targets in C that are no one chip. */
  readonly targets: readonly string[];
}

const EACH_RECIPE = 3;
const PAYLOAD_BYTES = { min: 1, max: 8192, integer: true };

const LISTED: readonly Entry[] = FAMILIES.flatMap(({ name: family, list }) =>
  list().map(({ code, summary }) => ({ code, family, summary })),
);

/** What `list` says of a name or a recipe. */
export function summaryOf(code: string): string {
  const { name } = new Recipe(code);
  return LISTED.find((entry) => new Recipe(entry.code).name === name)?.summary ?? "";
}

/** The top of each ladder, and no more than a few of one recipe. */
function strongestOf(ladders: readonly Ladder[]): string[] {
  const codes = [...new Set(ladders.flatMap((ladder) => ladder.slice(0, 1)))];
  const alike = (code: string): string[] =>
    codes.filter((other) => new Recipe(other).name === new Recipe(code).name);
  return codes.filter((code) => alike(code).indexOf(code) < EACH_RECIPE);
}

const isLink = ({ family }: Entry): boolean => family === LINK_FAMILY.name;

function codesFor(payloadBytes: number, rate: number): Entry[] {
  const room = {
    messageBits: 8 * payloadBytes,
    sentBits: Math.floor((8 * payloadBytes) / rate + 1e-9),
    padded: false,
  };
  return FAMILIES.flatMap(({ name: family, candidates }) =>
    strongestOf(candidates?.(room) ?? []).map((code) => ({
      code,
      family,
      summary: summaryOf(code),
    })),
  );
}

/** Those that can be cut down to the payload, which saves RAM. */
function linksFor(payloadBytes: number): Entry[] {
  return LISTED.filter(isLink)
    .map((entry) => ({ ...entry, code: `${entry.code}:payload=${payloadBytes}` }))
    .filter(({ code }) => unlessRefused(() => resolveCode(code)) !== undefined);
}

export function run({ payload, rate }: { readonly payload: string; readonly rate: string }): Catalogue {
  const payloadBytes = blaming("payload", () => parseNumber("--payload", payload, PAYLOAD_BYTES));
  const least = blaming("rate", () => parseNumber("--rate", rate, { min: 0.05, max: 0.99 }));
  return {
    payloadBytes,
    offers: [...codesFor(payloadBytes, least), ...linksFor(payloadBytes)],
    links: LISTED.filter(isLink),
    named: LISTED.filter((entry) => !isLink(entry) && !entry.code.includes(":")),
    recipes: LISTED.filter((entry) => !isLink(entry) && entry.code.includes(":")),
    chips: CHIPS.map(({ name, core, memory }) => ({ name, core, ...memory })),
    targets: TARGETS.filter(({ language, memory }) => language === "c" && !memory).map(({ name }) => name),
  };
}
