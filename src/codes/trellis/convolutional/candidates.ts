// The convolutional codes that `design` compares. Each ladder runs from the longest register down.
import type { Ladder, Room } from "../../../core/family.ts";
import { Recipe } from "../../../core/recipe.ts";
import { unlessRefused } from "../../../input/errors.ts";
import { sum, upTo } from "../../../math/numeric/arrays.ts";
import { givenCode } from "./recipes.ts";
import { PATTERNS } from "./sending.ts";

/** Those of greatest free distance at rates 1/2, 1/3 and 1/4 (Odenwalder 1970, Larsen 1973). */
const REGISTERS = [
  { memory: 8, polynomials: ["753+561", "557+663+711", "463+535+733+745"] },
  { memory: 6, polynomials: ["171+133", "133+171+165", "135+135+147+163"] },
  { memory: 5, polynomials: ["75+53", "47+53+75", "53+67+71+75"] },
  { memory: 4, polynomials: ["35+23", "25+33+37", "25+27+33+37"] },
  { memory: 3, polynomials: ["17+15", "13+15+17", "13+15+15+17"] },
  { memory: 2, polynomials: ["7+5", "5+7+7", "5+7+7+7"] },
];

/** Past this length, a tail costs next to nothing, and 256 states take too long to simulate. */
const LONG_BITS = 1024;
/** A tail-biting frame needs a few registers' length to find its start. */
const LEAST_BITING_LENGTHS = 4;
/** The last output may be left out once in each of these numbers of steps. */
const PERIODS = [16, 12, 8, 6, 5, 4, 3, 2];

/** Rows of 0 and 1, one for each output, from the most bits sent to the fewest. */
const PUNCTURINGS: readonly (readonly string[])[] = [
  ...[4, 3, 2].flatMap((outputs) => [
    Array<string>(outputs).fill("1"),
    ...PERIODS.map((period) =>
      upTo(outputs).map((row) => "1".repeat(period - 1) + Number(row < outputs - 1)),
    ),
  ]),
  ...[...PATTERNS.values()].slice(2).map((pattern) => pattern.split("+")),
];

function sentIn(steps: number, rows: readonly string[]): number {
  const ones = (text: string): number => text.replaceAll("0", "").length;
  return sum(
    rows.map((row) => Math.floor(steps / row.length) * ones(row) + ones(row.slice(0, steps % row.length))),
  );
}

/** Some patterns make some codes catastrophic. */
function isSound(text: string): boolean {
  return unlessRefused(() => givenCode(new Recipe(text))) !== undefined;
}

function ladderOf({ messageBits, sentBits }: Room, biting: boolean): Ladder {
  return REGISTERS.flatMap(({ memory, polynomials }) => {
    if (biting ? messageBits < LEAST_BITING_LENGTHS * memory : messageBits > LONG_BITS && memory > 6)
      return [];
    const recipeOf = (rows: readonly string[]): string => {
      const keys = [
        ...(rows.join("").includes("0") ? [`puncture=${rows.join("+")}`] : []),
        `bits=${messageBits}`,
        ...(biting ? ["end=tail-biting"] : []),
      ];
      return `conv:polys=${polynomials[rows.length - 2]},${keys.join(",")}`;
    };
    const fitting = PUNCTURINGS.filter(
      (rows) => sentIn(messageBits + (biting ? 0 : memory), rows) <= sentBits,
    );
    return fitting.map(recipeOf).find(isSound)?.replace("conv:polys=171+133,", "conv-k7:") ?? [];
  });
}

/** A tail takes a little from the rate, which puncturing gives back. Tail-biting needs none, and more RAM. */
export function convolutionalCandidates(room: Room): Ladder[] {
  return [ladderOf(room, false), ...(room.messageBits <= LONG_BITS ? [ladderOf(room, true)] : [])];
}
