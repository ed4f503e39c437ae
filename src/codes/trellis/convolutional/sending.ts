import { MAX_FRAME_BITS } from "../../../core/family.ts";
import type { Recipe } from "../../../core/recipe.ts";
import type { JsonObject } from "../../../input/json.ts";
import { popcnt } from "../../../math/fixed/intrinsics.ts";
import { ENDS } from "./shape.ts";

/** The most delays of a code that is decoded. */
export const MOST_MEMORY = 14;
const MOST_PERIOD = 4096;
/** A stream's decoder tries every phase of the period. */
const MOST_STREAM_PERIOD = 256;
const USUAL_BITS = 256;

/** The puncturing of CCSDS 131.0-B, table 3-1: a row for each polynomial. */
export const PATTERNS: ReadonlyMap<string, string> = new Map([
  ["1/2", "1+1"],
  ["2/3", "10+11"],
  ["3/4", "101+110"],
  ["5/6", "10101+11010"],
  ["7/8", "1000101+1111010"],
]);

/** How the outputs of a circuit make a frame. */
export interface Sending {
  /** The outputs, as they are sent. */
  readonly order: readonly number[];
  readonly inverted: readonly number[];
  /** The outputs that each step of the puncturing period sends, the first at the top. */
  readonly pattern: Uint8Array;
  readonly end: (typeof ENDS)[number];
  readonly bits: number;
  readonly about: JsonObject;
}

export function bitsSent(pattern: Uint8Array, steps: number): number {
  const count = (end: number): number =>
    pattern.subarray(0, end).reduce((sum, sent) => sum + popcnt(sent), 0);
  return Math.floor(steps / pattern.length) * count(pattern.length) + count(steps % pattern.length);
}

/** Which outputs each step sends, as a row of 0s and 1s for each. */
function readPuncturing(recipe: Recipe, outputs: number): string[] {
  if (recipe.has("rate") && recipe.has("puncture")) throw recipe.error("give rate or puncture, not both.");
  const text = recipe.string(recipe.has("rate") ? "rate" : "puncture", Array(outputs).fill("1").join("+"));
  const named = [...PATTERNS].find(([rate]) => rate === text || rateOf(rate) === Number(text));
  const rows = (named?.[1] ?? text).split(/[+,]/);
  const period = rows[0]?.length ?? 0;
  if (
    rows.length !== outputs ||
    period > MOST_PERIOD ||
    rows.some((row) => !/^[01]+$/.test(row) || row.length !== period)
  ) {
    throw recipe.error(
      `puncture takes ${outputs} rows of 0s and 1s, one for each output, of one length up to ${MOST_PERIOD}: ` +
        `for example 101+110. A code of rate 1/2 also takes rate=${[...PATTERNS.keys()].join(", ")}.`,
    );
  }
  return rows;
}

function rateOf(fraction: string): number {
  const [top = 0, bottom = 1] = fraction.split("/").map(Number);
  return top / bottom;
}

function readInverted(recipe: Recipe, outputs: number, fallback: string): number[] {
  const text = recipe.string("invert", fallback);
  if (text === "none" || text === "no") return [];
  if (text === "ccsds" || text === "yes") return [1];
  return recipe.numbers("invert", { min: 1, max: outputs, integer: true }).map((output) => output - 1);
}

/** Reads the last keys of a recipe, and finishes it. */
export function readSending(recipe: Recipe, inputs: number, outputs: number, inversion: string): Sending {
  const rows = readPuncturing(recipe, outputs);
  const punctured = rows.some((row) => row.includes("0"));
  const inverted = readInverted(recipe, outputs, punctured ? "none" : inversion);
  const swap = recipe.flag("swap", false);
  const end = recipe.choice("end", ENDS, "terminated");
  const bits = recipe.integer(
    "bits",
    { min: 1, max: MAX_FRAME_BITS },
    inputs * Math.ceil(USUAL_BITS / inputs),
  );
  recipe.finish();

  const order = rows.map((_, output) => (swap ? outputs - 1 - output : output));
  const pattern = new Uint8Array(punctured ? (rows[0]?.length ?? 0) : 1).map((_, step) =>
    order.reduce((sent, output) => 2 * sent + Number(rows[output]?.[step]), 0),
  );
  if (pattern.includes(0) || bitsSent(pattern, pattern.length) <= inputs * pattern.length)
    throw recipe.error("puncture must leave a bit in every step, and more bits in all than the steps take.");
  if (end === "stream" && pattern.length > MOST_STREAM_PERIOD)
    throw recipe.error(`the puncturing of a stream repeats within ${MOST_STREAM_PERIOD} steps. Use frames.`);
  const about = { puncture: punctured ? rows.join("+") : null, inverted: inverted.map((at) => at + 1), swap };
  return { order, inverted, pattern, end, bits, about };
}
