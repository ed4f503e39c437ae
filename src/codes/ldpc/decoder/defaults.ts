import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { largestOf } from "../../../core/decoding/settings.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import type { Graph } from "./graph.ts";
import type { WidthOptions } from "./settings.ts";

/** All that the defaults depend on. An ensemble has it as well as a code. */
export interface Outline {
  /** The size of a check, averaged over edges. */
  readonly checkDegree: number;
  readonly rate: number;
  readonly checks: number;
  readonly shortened: boolean;
  readonly crowded: boolean;
}

export function outlineOf(graph: Graph): Outline {
  const { rowStart, edgeColumn, messageColumns, sentColumns, shortenedColumns } = graph;
  let squares = 0;
  for (let row = 1; row < rowStart.length; row++)
    squares += ((rowStart[row] as number) - (rowStart[row - 1] as number)) ** 2;
  return {
    checkDegree: squares / Math.max(1, edgeColumn.length),
    rate: messageColumns.length / sentColumns.length,
    checks: rowStart.length - 1,
    shortened: shortenedColumns.length > 0,
    crowded: isCrowded(graph),
  };
}

export interface Widths {
  readonly llrBits: number;
  readonly checkBits: number;
  readonly posteriorBits: number;
}

export interface Numbers {
  readonly llrScale: number;
  readonly llrMax: number;
  readonly checkMax: number;
}

/** What a rule for the checks asks of the number formats. */
export interface SoftRule {
  readonly name: string;
  /** The widest message that a posterior of one byte serves. */
  readonly widestForByte: number;
  /** Past this size, a message gains nothing. */
  readonly highestCap: number;
  /** The largest input, as a share of the largest message. */
  readonly inputShare: number;
  /** The best scale. At `spanning`, the inputs just cover the LLRs that matter. */
  scale(spanning: number, llrMax: number, outline: Outline): number;
}

/**
 * A heavy column in a very short code lies on so many short cycles that a wrong guess feeds itself, and would
 * freeze an 8-bit posterior. The smallest 5G codes then lose about one frame in 1,000 on any channel.
 */
function isCrowded({ columns, edgeColumn }: Graph): boolean {
  const degrees = new Int32Array(columns);
  for (const column of edgeColumn) degrees[column] = (degrees[column] as number) + 1;
  return degrees.some((degree) => degree >= 12 && columns < 25 * degree);
}

/** The `--bits` presets. A posterior takes one byte or two, so it has all the bits of those. */
export function widthsOf(outline: Outline, rule: SoftRule, options: DecoderOptions & WidthOptions): Widths {
  const { bits = 8, llrBits = Math.min(8, bits), checkBits = bits } = options;
  return {
    llrBits,
    checkBits,
    posteriorBits: options.posteriorBits ?? (checkBits > rule.widestForByte || outline.crowded ? 16 : 8),
  };
}

export const FINEST_SCALE = 8;

/** With few steps, it is better to clip than to round coarsely: inputs then cover this share of what matters. */
export const CLIPPED_SHARE = 0.75;

/**
 * How far min-sum overestimates a message, in natural-log units. It grows with the size of a check.
 * This and the other constants in this file are fitted to simulations of the catalogue.
 */
export function overestimate({ checkDegree }: Outline): number {
  return clamp(0.3 + 0.07 * (checkDegree - 4), 0.3, 0.55);
}

/** The LLR up to which inputs matter, in natural-log units. A code of higher rate works on a cleaner channel. */
function usefulRange({ rate }: Outline): number {
  return 3 + 7.5 * Math.min(1, rate);
}

/** A message must outweigh a wrong input, so the cap is twice the largest input wherever the widths allow. */
function caps(
  outline: Outline,
  rule: SoftRule,
  widths: Widths,
  options: DecoderOptions & WidthOptions,
): Pick<Numbers, "llrMax" | "checkMax"> {
  const posteriorMax = largestOf(widths.posteriorBits);
  const asked = options.llrMax ?? Math.ceil(usefulRange(outline) * (options.llrScale ?? 0));
  // At the first, an input and three messages cannot saturate, which vector decoders gain by.
  const [usual, most] = [Math.floor(((posteriorMax - 1) * 2) / 7), Math.floor(0.45 * posteriorMax)];
  const room = Math.max(1, usual, Math.min(most, 2 * asked));
  const checkMax = options.checkMax ?? Math.min(largestOf(widths.checkBits), rule.highestCap, room);
  const share = Math.floor(rule.inputShare * checkMax);
  const llrMax = Math.min(largestOf(widths.llrBits), posteriorMax, checkMax, Math.max(12, share));
  return { checkMax, llrMax: options.llrMax ?? Math.max(1, llrMax) };
}

export function defaultNumbers(
  outline: Outline,
  rule: SoftRule,
  widths: Widths,
  options: DecoderOptions & WidthOptions,
): Numbers {
  const { llrMax, checkMax } = caps(outline, rule, widths, options);
  const inEighths =
    Math.max(1, Math.round(8 * rule.scale(llrMax / usefulRange(outline), llrMax, outline))) / 8;
  const llrScale = options.llrScale ?? Math.min(FINEST_SCALE, inEighths);
  return { llrScale, llrMax, checkMax };
}
