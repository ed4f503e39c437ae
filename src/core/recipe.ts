import { InputError, oneOf, suggestion } from "../input/errors.ts";
import { parseNumber, type Range } from "../input/numbers.ts";
import { SEED_RANGE } from "../math/random.ts";

/** Splits at the commas that lie outside parentheses. */
function splitKeys(recipe: string, text: string): string[] {
  const pieces = [""];
  let depth = 0;
  for (const character of text) {
    if (character === "(") depth++;
    if (character === ")" && --depth < 0) break;
    if (character === "," && depth === 0) pieces.push("");
    else pieces[pieces.length - 1] += character;
  }
  if (depth !== 0) throw new InputError(`${recipe}: the parentheses do not match.`);
  return pieces;
}

/**
 * `name:key=value,...`, the form of every CODE and CHANNEL. A value that holds commas, such as a nested
 * recipe, goes in parentheses, and the items of a list are joined by `+`.
 * A reader without a fallback makes its key required. `finish` refuses the keys that nothing read.
 */
export class Recipe {
  readonly text: string;
  readonly name: string;
  private readonly values = new Map<string, string>();
  private readonly asked = new Set<string>();

  /** Where the keys come from a file, `text` only says where, for errors. */
  constructor(text: string, given?: { readonly name: string; readonly values: ReadonlyMap<string, string> }) {
    this.text = text.trim();
    if (given !== undefined) {
      this.name = given.name;
      this.values = new Map(given.values);
      return;
    }
    // A colon before a slash belongs to a path, as in C:\codes\uplink.alist.
    const colon = this.text.search(/:(?![\\/])/);
    this.name = colon < 0 ? this.text : this.text.slice(0, colon);
    if (colon < 0) return;
    for (const piece of splitKeys(this.text, this.text.slice(colon + 1))) {
      const [, key, value] = /^\s*([A-Za-z][\w-]*)\s*=\s*(\S.*?)\s*$/s.exec(piece) ?? [];
      if (key === undefined || value === undefined) {
        throw this.error(`expected key=value, found ${JSON.stringify(piece)}.`);
      }
      if (this.values.has(key)) throw this.error(`the key ${key} is given twice.`);
      this.values.set(key, /^\(.*\)$/s.test(value) ? value.slice(1, -1) : value);
    }
  }

  error(cause: string): InputError {
    return new InputError(`${this.text}: ${cause}`);
  }

  has(key: string): boolean {
    this.asked.add(key);
    return this.values.has(key);
  }

  string(key: string, fallback?: string): string {
    const value = this.has(key) ? this.values.get(key) : fallback;
    if (value === undefined) throw this.error(`the key ${key} is missing. Add ${key}=VALUE.`);
    return value;
  }

  number(key: string, range: Range, fallback?: number): number {
    if (fallback !== undefined && !this.has(key)) return fallback;
    return parseNumber(`${this.text}: ${key}`, this.string(key), range);
  }

  integer(key: string, range: Range, fallback?: number): number {
    return this.number(key, { ...range, integer: true }, fallback);
  }

  /** A polynomial or a mask. Standards print those in hex, so 1021 is refused, not taken as decimal. */
  bitPattern(key: string, range: Range, fallback?: number): number {
    const text = this.has(key) ? this.string(key) : "";
    if (/^\d{2,}$/.test(text) && Number(text) !== 0 && Number(text) !== range.max)
      throw this.error(`${key}=${text} could be hex or decimal. Write it in hex, with 0x in front.`);
    return this.integer(key, range, fallback);
  }

  choice<T extends string>(key: string, choices: readonly T[], fallback?: T): T {
    return oneOf(`${key} in ${this.text},`, this.string(key, fallback), choices);
  }

  flag(key: string, fallback: boolean): boolean {
    const value = this.choice(key, ["yes", "no", "true", "false", "1", "0"], fallback ? "yes" : "no");
    return value === "yes" || value === "true" || value === "1";
  }

  seed(): number {
    return this.integer("seed", SEED_RANGE, 1);
  }

  /** The bits of a symbol, from its number of values q. */
  symbolBits(fallback: number): number {
    const q = this.integer("q", { min: 2, max: 256 }, 2 ** fallback);
    if ((q & (q - 1)) !== 0) throw this.error(`q must be a power of two, not ${q}.`);
    return 31 - Math.clz32(q);
  }

  list(key: string, fallback?: string): string[] {
    return this.string(key, fallback)
      .split(/[+,]/)
      .map((item) => item.trim());
  }

  numbers(key: string, range: Range, fallback?: string): number[] {
    // The + of 1e+3 parts nothing.
    return this.string(key, fallback)
      .split(/,|(?<![\d.]e)\+/i)
      .map((item) => parseNumber(`${this.text}: each of ${key}`, item.trim(), range));
  }

  /** The same recipe with one key left out. */
  without(key: string): string {
    if (!this.values.has(key)) return this.text;
    const pieces = splitKeys(this.text, this.text.slice(this.name.length + 1));
    const kept = pieces.filter((piece) => piece.split("=")[0]?.trim() !== key);
    return kept.length === 0 ? this.name : `${this.name}:${kept.join(",")}`;
  }

  finish(): void {
    for (const key of this.values.keys()) {
      if (this.asked.has(key)) continue;
      const known = this.asked.size === 0 ? "no keys" : [...this.asked].join(", ");
      throw this.error(`unknown key ${key}. ${this.name} takes ${known}.${suggestion(key, this.asked)}`);
    }
  }
}

/** A CODE or CHANNEL with one more key. */
export function withKey(text: string, key: string, value: number): string {
  const recipe = new Recipe(text);
  if (recipe.has(key))
    throw recipe.error(`${key} is also being set or swept by a flag, so leave it out here.`);
  return `${recipe.text}${recipe.name === recipe.text ? ":" : ","}${key}=${value}`;
}
