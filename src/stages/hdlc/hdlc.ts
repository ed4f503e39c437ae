import { needWholeBytes } from "../../core/chain/chain.ts";
import type { Stuffing } from "../../core/chain/stage.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import type { StageMaker } from "../maker.ts";
import { type Hdlc, stuffFrame, unstuffFrame } from "./hdlc.kernel.ts";

function hdlcStage(
  openingFlags: number,
  sizes: readonly number[],
  least: number,
  most: number,
): Stuffing<Hdlc> {
  const flagBits = 8 * openingFlags + 8;
  const length = (bits: number): number => {
    const longest = 8 * Math.ceil((flagBits + bits + Math.floor(bits / 5)) / 8);
    return sizes.find((size) => size >= longest) ?? longest;
  };
  const shortest = flagBits + least;
  const filling =
    sizes.length > 0 ? `, and flags up to ${sizes.map((bits) => bits / 8).join(" or ")} bytes` : "";
  return {
    kind: "stuffing",
    name: "hdlc",
    summary: `HDLC flags and bit stuffing${filling}`,
    definition: [openingFlags, ...sizes].join(" "),
    lengths:
      sizes.length > 0 ? sizes : upTo((length(most) - shortest) / 8 + 1).map((bytes) => shortest + 8 * bytes),
    needsLength: true,
    shortestSpan: least + 16,
    length,
    filledTo: (bits) => hdlcStage(openingFlags, [bits], least, most),
    state: () => ({ openingFlags, sizes: Int32Array.from(sizes), least, most }),
    stuff: stuffFrame,
    unstuff: unstuffFrame,
  };
}

export const HDLC: StageMaker = {
  name: "hdlc",
  help: "Sends the bytes lowest bit first between flags of 7e, with a 0 after any five 1s.",
  keys: {
    flags: "How many flags open a frame. The default is 4, which a line code and a scrambler need to settle.",
    sizes: "Sizes in bytes. More flags fill the frame to the first that holds it.",
  },
  make(recipe, { lengths }) {
    needWholeBytes(lengths, "it sends bytes lowest bit first");
    const flags = recipe.integer("flags", { min: 1, max: 4096 }, 4);
    const bytes = recipe.has("sizes") ? recipe.numbers("sizes", { min: 3, max: 65_535, integer: true }) : [];
    const sizes = [...new Set(bytes)].sort((a, b) => a - b);
    const [least, most] = [lengths[0] as number, lengths.at(-1) as number];
    const [needed, largest = Infinity] = [most / 8 + flags + 1, sizes.at(-1)];
    if (needed > largest)
      throw recipe.error(
        `the longest frame takes at least ${needed} bytes with its flags, and the largest size is ${largest}.`,
      );
    return hdlcStage(
      flags,
      sizes.map((size) => 8 * size),
      least,
      most,
    );
  },
};
