import { InputError } from "./errors.ts";

export interface Range {
  readonly min: number;
  readonly max: number;
  readonly integer?: boolean;
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const HEXADECIMAL = /^0x[\da-f]+$/i;

export function checkNumber(
  what: string,
  value: number,
  range: Range,
  shown: string = String(value),
): number {
  if (value >= range.min && value <= range.max && (!range.integer || Number.isInteger(value))) return value;
  const kind = range.integer ? "a whole number" : "a number";
  throw new InputError(`${what} must be ${kind} from ${range.min} to ${range.max}, not ${shown}.`);
}

/** Reads `12`, `1e-3`, `0x1f` or the fraction `1/2`. Unlike `Number`, it refuses blanks. */
export function parseNumber(what: string, text: string, range: Range): number {
  const parts = text.split("/").map((part) => part.trim());
  const wellFormed = parts.length <= 2 && parts.every((part) => DECIMAL.test(part) || HEXADECIMAL.test(part));
  const value = wellFormed ? Number(parts[0]) / Number(parts[1] ?? 1) : Number.NaN;
  return checkNumber(what, value, range, JSON.stringify(text));
}

/** A size such as `2048`, `2k` or `1MB`. As on a chip's data sheet, k is 1,024. */
export function parseBytes(what: string, text: string): number {
  const [, count = text, unit = ""] = /^([\d.]+) ?([km])i?b?$/i.exec(text) ?? [];
  const factor = { k: 2 ** 10, m: 2 ** 20 }[unit.toLowerCase()] ?? 1;
  const range = { min: 0, max: 2 ** 32, integer: true };
  const bytes = factor === 1 ? parseNumber(what, count, range) : Number(count) * factor;
  return checkNumber(what, bytes, range, JSON.stringify(text));
}
