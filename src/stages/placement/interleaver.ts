import { needWholeBytes } from "../../core/chain/chain.ts";
import type { Placement } from "../../core/chain/stage.ts";
import { largestQuotient, strideFor } from "../../math/algebra/stride.ts";
import type { StageMaker } from "../maker.ts";
import {
  type BitOrder,
  beginBitOrder,
  beginInterleaver,
  type Interleaver,
  nextInterleaved,
  nextLowFirst,
} from "./interleaver.kernel.ts";

interface Pattern {
  /** In symbols. */
  readonly stride: number;
  /** Whether the symbols are written in rows of `stride`, and read by columns. */
  readonly byColumns?: boolean;
  readonly symbolBits?: number;
}

export function interleaverStage(
  { stride, byColumns = false, symbolBits = 1 }: Pattern,
  lengths: readonly number[],
): Placement<Interleaver> {
  const fixedBits = lengths.length === 1 ? (lengths[0] as number) : 0;
  const unit = symbolBits === 1 ? "bits" : `symbols of ${symbolBits} bits`;
  const columnStep = byColumns ? symbolBits : 0;
  return {
    kind: "placement",
    name: "interleaver",
    summary: byColumns
      ? `block interleaver, with rows of ${stride} ${unit}`
      : `interleaver, with a stride of ${stride} ${unit}`,
    definition: `${stride} ${Number(byColumns)} ${symbolBits}`,
    needsLength: true,
    stride: byColumns || symbolBits > 1 ? undefined : stride,
    length: (bits) => bits,
    state: () => ({ stride: stride * symbolBits, columnStep, symbolBits, fixedBits, bits: 0, place: 0 }),
    begin: beginInterleaver,
    nextPlace: nextInterleaved,
  };
}

export const INTERLEAVER: StageMaker = {
  name: "interleaver",
  help: "Spreads bursts of errors. With no key, it takes the stride that spreads them best.",
  keys: {
    stride: "Sent symbol i is symbol (i × stride) mod n.",
    columns: "Writes rows of so many symbols, and sends column after column.",
    symbol: "The bits of a symbol: 1, 2, 4 or 8. The default is 1.",
  },
  make(recipe, { lengths }) {
    const symbolBits = Number(recipe.choice("symbol", ["1", "2", "4", "8"], "1"));
    const byColumns = recipe.has("columns");
    const counts = lengths.map((bits) => bits / symbolBits);
    const odd = lengths.find((bits) => bits % symbolBits !== 0);
    if (odd !== undefined)
      throw recipe.error(`${odd} bits reach it, which are not whole symbols of ${symbolBits}.`);
    const fewest = counts[0] as number;
    const usual = byColumns || counts.length > 1 ? undefined : strideFor(fewest);
    const stride = recipe.integer(byColumns ? "columns" : "stride", { min: 1, max: fewest }, usual);
    const misfit = counts.find((count) =>
      byColumns ? count % stride !== 0 : largestQuotient(count, stride) === Infinity,
    );
    if (misfit === undefined) return interleaverStage({ stride, byColumns, symbolBits }, lengths);
    throw recipe.error(
      byColumns
        ? `${misfit} symbols reach it, which do not fill rows of ${stride}. Put \`pad: { multiple: ${stride * symbolBits} }\` before it.`
        : `${misfit} symbols reach it, and share a factor with the stride ${stride}, so some would never be sent.`,
    );
  },
};

export const LSB_FIRST: StageMaker = {
  name: "lsb-first",
  help: "Turns each byte round, so that its lowest bit comes first.",
  keys: {},
  make(_, { lengths }): Placement<BitOrder> {
    needWholeBytes(lengths, "it turns bytes round");
    return {
      kind: "placement",
      name: "lsb-first",
      summary: "each byte lowest bit first",
      definition: "",
      streams: true,
      length: (bits) => bits,
      state: () => ({ index: 0 }),
      begin: beginBitOrder,
      nextPlace: nextLowFirst,
    };
  },
};
