import type { DecoderOptions } from "../../../core/decoding/options.ts";
import { largestOf } from "../../../core/decoding/settings.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import type { Graph } from "./graph.ts";

type SoftDecoder = "min-sum" | "sum-product";

/** Gallager 1960, ch. IV: ask for a clear lead while errors are many, and for a bare one once they are few. */
export const DEFAULT_MARGINS: readonly number[] = [...Array.from({ length: 15 }, () => 3), 1];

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
  readonly offset: number;
  readonly levels: readonly number[] | undefined;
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
export function widthsOf(outline: Outline, decoder: SoftDecoder, options: DecoderOptions): Widths {
  const { bits = 8, llrBits = Math.min(8, bits), checkBits = bits } = options;
  const widestForByte = decoder === "min-sum" ? 8 : 6;
  return {
    llrBits,
    checkBits,
    posteriorBits: options.posteriorBits ?? (checkBits > widestForByte || outline.crowded ? 16 : 8),
  };
}

const FINEST_SCALE = 8;
/** Sum-product's table ends near an LLR of 16. Min-sum gains nothing past twice that. */
const HIGHEST_CAP = { "min-sum": 255, "sum-product": 127 };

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
  decoder: SoftDecoder,
  widths: Widths,
  options: DecoderOptions,
): Pick<Numbers, "llrMax" | "checkMax"> {
  const posteriorMax = largestOf(widths.posteriorBits);
  const asked = options.llrMax ?? Math.ceil(usefulRange(outline) * (options.llrScale ?? 0));
  // At the first, an input and three messages cannot saturate, which vector decoders gain by.
  const [usual, most] = [Math.floor(((posteriorMax - 1) * 2) / 7), Math.floor(0.45 * posteriorMax)];
  const room = Math.max(1, usual, Math.min(most, 2 * asked));
  const checkMax =
    options.checkMax ??
    options.levels?.at(-1) ??
    Math.min(largestOf(widths.checkBits), HIGHEST_CAP[decoder], room);
  const share = Math.floor((decoder === "min-sum" ? 0.5 : 0.75) * checkMax);
  const llrMax = Math.min(largestOf(widths.llrBits), posteriorMax, checkMax, Math.max(12, share));
  return { checkMax, llrMax: options.llrMax ?? Math.max(1, llrMax) };
}

function suitedScale(outline: Outline, decoder: SoftDecoder, llrMax: number): number {
  const spanning = llrMax / usefulRange(outline);
  // With few steps, it is better to clip than to round coarsely.
  const clipping = spanning / 0.75;
  if (decoder === "sum-product") return llrMax < 16 ? clipping : spanning / 1.25;
  if (spanning >= FINEST_SCALE) return spanning;
  // An offset is whole, so the scale is chosen to make it the right size.
  const excess = overestimate(outline);
  return Math.min(clipping, Math.max(1, Math.floor(excess * spanning + 0.25)) / excess);
}

export function defaultNumbers(
  outline: Outline,
  decoder: SoftDecoder,
  widths: Widths,
  options: DecoderOptions,
): Numbers {
  const { llrMax, checkMax } = caps(outline, decoder, widths, options);
  const inEighths = Math.max(1, Math.round(8 * suitedScale(outline, decoder, llrMax))) / 8;
  const llrScale = options.llrScale ?? Math.min(FINEST_SCALE, inEighths);
  const offset = Math.floor(overestimate(outline) * llrScale + 0.55);
  return { llrScale, llrMax, checkMax, offset, levels: options.levels };
}
