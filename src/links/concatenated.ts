// `concat:`, an outer code's word sent as an inner code's message.
import { ccsdsReedSolomon } from "../codes/block/algebraic/recipes.ts";
import { ConvolutionalCode } from "../codes/trellis/convolutional/code.ts";
import { ccsdsConvolutional } from "../codes/trellis/convolutional/recipes.ts";
import { Chain } from "../core/chain/chain.ts";
import { ChainCode } from "../core/chain/code.ts";
import { type Code, codeId } from "../core/code.ts";
import { checkWrappable } from "../core/decoding/nesting.ts";
import { type Family, familyOf, type Ladder, type Maker, type Room } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import { codeStage } from "../stages/code.ts";

/** A convolutional inner code is cut to the length of the outer's word. */
function concatenate(recipe: Recipe, outer: Code, given: Code): ChainCode {
  const convolutional = given instanceof ConvolutionalCode;
  if (convolutional && given.shape.end === "stream")
    throw recipe.error("the inner code must send frames, so it cannot have end=stream.");
  const inner: Code = convolutional ? new ConvolutionalCode(given.name, given.shape, outer.sentBits) : given;
  if (inner.messageBits !== outer.sentBits) {
    throw recipe.error(
      `the outer code sends ${outer.sentBits} bits, and the inner code takes ${inner.messageBits}. Make them equal.`,
    );
  }
  const identity = {
    name: recipe.text,
    family: "trellis",
    id: () => codeId("concatenated", outer.id, inner.id),
    describe: () => ({
      n: inner.sentBits,
      k: outer.messageBits,
      outer: outer.describe(),
      inner: inner.describe(),
    }),
    symbolBits: inner.symbolBits ?? 1,
  };
  return new ChainCode(identity, new Chain([outer.messageBits], [codeStage(outer), codeStage(inner)]));
}

const MAKERS: readonly Maker[] = [
  {
    listing: {
      code: "ccsds-rs-conv",
      summary: "the deep-space standard: ccsds-rs over ccsds-conv",
      messageBits: 1784,
      sentBits: 4092,
    },
    make(recipe) {
      if (recipe.has("bits")) throw recipe.error("the length is set by depth and shorten, and not by bits.");
      return concatenate(recipe, ccsdsReedSolomon(recipe), ccsdsConvolutional(recipe));
    },
  },
  {
    listing: {
      code: "concat:outer=(rs:n=204,k=188),inner=conv-k7",
      summary: "one code inside another",
      messageBits: 1504,
      sentBits: 3276,
    },
    make: (recipe, resolver) =>
      concatenate(
        recipe,
        resolver.code(recipe.string("outer")),
        checkWrappable(recipe, resolver.code(recipe.string("inner"))),
      ),
  },
];

/** Reed-Solomon parity takes up what the rate leaves beside the K = 7 code. */
function candidates({ messageBits, sentBits }: Room): Ladder[] {
  const k = messageBits / 8;
  const n = Math.floor((sentBits / 2 - 6) / 8);
  const suits = Number.isInteger(k) && n <= 255 && n - k >= 4 && n - k <= k / 2;
  return suits ? [[`concat:outer=(rs:n=${n},k=${k},m=8),inner=conv-k7`]] : [];
}

export const CONCATENATED_FAMILY: Family = familyOf(MAKERS, { name: "trellis", decoders: [], candidates });
