import type { Stage } from "../core/chain/stage.ts";
import type { Resolver } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import { fromHex } from "../math/algebra/bits.ts";

export interface StageContext {
  /** All that may reach the stage, in bits and rising. */
  readonly lengths: readonly number[];
  /** The same for the payload. */
  readonly payloadLengths: readonly number[];
  readonly resolver: Resolver;
}

/** How a link file or the catalogue asks for a stage. The schema of link files is made from these. */
export interface StageMaker {
  readonly name: string;
  readonly help: string;
  /** The help for each key. A lone value is the first key's. */
  readonly keys: Readonly<Record<string, string>>;
  make(recipe: Recipe, context: StageContext): Stage;
}

/** Undefined where the text is not whole bytes in hex. */
export function parseHex(text: string): Uint8Array | undefined {
  const digits = /^(?:0x)?((?:[\da-f]{2})+)$/i.exec(text.replaceAll(" ", ""))?.[1];
  return digits === undefined ? undefined : fromHex(digits);
}

export function readHex(recipe: Recipe, key: string, text: string = recipe.string(key)): Uint8Array {
  const bytes = parseHex(text);
  if (bytes === undefined)
    throw recipe.error(`${key} takes whole bytes in hex, not ${JSON.stringify(text)}.`);
  return bytes;
}

/** A key whose items are `BYTES=HEX`: words of one size, each for a length. */
export function readWords(recipe: Recipe, key: string): Map<number, Uint8Array> {
  const entries = recipe.list(key).map((item): [number, Uint8Array] => {
    const [, bytes, word] = /^(\d+)\s*=\s*(.+)$/.exec(item) ?? [];
    if (word === undefined)
      throw recipe.error(`${key} pairs each length in bytes with a word, not ${JSON.stringify(item)}.`);
    return [Number(bytes), readHex(recipe, key, word)];
  });
  const sizes = [...new Set(entries.map(([, word]) => word.length))];
  if (sizes.length > 1)
    throw recipe.error(`the ${key} must be of one size, not ${sizes.join(" and ")} bytes.`);
  return new Map(entries.sort(([a], [b]) => a - b));
}

/** Such as x^8 + x^7 + 1, from its powers. */
export function describePolynomial(powers: readonly number[]): string {
  const term = (power: number): string => (power === 0 ? "1" : power === 1 ? "x" : `x^${power}`);
  return powers
    .toSorted((a, b) => b - a)
    .map(term)
    .join(" + ");
}
