import { concatBytes } from "@noble/hashes/utils.js";
import { describeLengths } from "../../core/chain/chain.ts";
import type { Header, Placement } from "../../core/chain/stage.ts";
import type { Recipe } from "../../core/recipe.ts";
import { packBits, toHex, unpackBits } from "../../math/algebra/bits.ts";
import { readHex, readWords, type StageMaker } from "../maker.ts";
import {
  beginOddWord,
  chooseWord,
  type FixedWord,
  fixedByte,
  type ListedWords,
  listedByte,
  nextAfterWord,
  type OddWord,
} from "./words.kernel.ts";

const SYNC_BITS = { least: 16, most: 256 } as const;

function bitsOf(word: Uint8Array): Uint8Array {
  return unpackBits(word, 8 * word.length);
}

export function syncStage(word: Uint8Array, correlation?: number): Header<FixedWord> {
  return {
    kind: "header",
    name: "sync",
    summary: `sync word ${toHex(word)}`,
    definition: toHex(word),
    bytes: word.length,
    sync: [{ bits: bitsOf(word), correlation }],
    length: (bits) => bits + 8 * word.length,
    state: () => ({ word, repeats: false }),
    byteAt: fixedByte,
  };
}

function oddSyncStage(bits: Uint8Array, correlation: number | undefined): Placement<OddWord> {
  return {
    kind: "placement",
    name: "sync",
    summary: `sync word of ${bits.length} bits`,
    definition: bits.join(""),
    sync: [{ bits, correlation }],
    length: (length) => length + bits.length,
    state: () => ({ word: packBits(bits), wordBits: bits.length, index: 0 }),
    begin: beginOddWord,
    nextPlace: nextAfterWord,
  };
}

/** A header that is one of several words. */
export function listedHeader(
  recipe: Recipe,
  lengths: readonly number[],
  key: "payload" | "bits",
): Header<ListedWords> & { readonly words: Map<number, Uint8Array> } {
  const words = readWords(recipe, "words");
  const listed = [...words.keys()].map((bytes) => 8 * bytes);
  if (listed.join() !== lengths.join()) {
    const what = key === "payload" ? "the payload has" : "it is followed by";
    throw recipe.error(
      `it has words for ${describeLengths(listed)}, and ${what} ${describeLengths(lengths)}.`,
    );
  }
  const wordBytes = [...words.values()][0]?.length ?? 0;
  const pairs = [...words].map(([bytes, word]) => `${toHex(word)} for ${bytes} bytes`);
  return {
    kind: "header",
    name: recipe.name,
    summary: `${key === "payload" ? "length code" : "sync word"} ${pairs.join(", ")}`,
    definition: [...words].map(([bytes, word]) => `${bytes} ${toHex(word)}`).join(" "),
    bytes: wordBytes,
    key,
    words,
    length: (bits) => bits + 8 * wordBytes,
    state: () => ({
      lengths: Int32Array.from(key === "payload" ? words.keys() : listed),
      wordBytes,
      words: concatBytes(...words.values()),
      first: 0,
    }),
    begin: chooseWord,
    byteAt: listedByte,
  };
}

export const SYNC: StageMaker = {
  name: "sync",
  help: "Puts in front the word that a receiver searches for. Later stages may code, scramble or spread it.",
  keys: {
    word: "The word, in hex.",
    bits: "The word as 0s and 1s, where it is not whole bytes.",
    words: "Several words, each under the number of bytes that follow it.",
    correlation: "The least correlation, up to 1, that is a match. The default suits the link's rate.",
  },
  make(recipe, { lengths }) {
    const correlation = recipe.has("correlation")
      ? recipe.number("correlation", { min: 0.2, max: 0.99 })
      : undefined;
    const checkSize = (bits: number): void => {
      if (bits < SYNC_BITS.least || bits > SYNC_BITS.most)
        throw recipe.error(`a sync word has ${SYNC_BITS.least} to ${SYNC_BITS.most} bits, not ${bits}.`);
    };
    if (recipe.has("words")) {
      const { words, ...header } = listedHeader(recipe, lengths, "bits");
      checkSize(8 * header.bytes);
      return {
        ...header,
        sync: [...words].map(([bytes, word]) => ({ bits: bitsOf(word), follows: 8 * bytes, correlation })),
      };
    }
    const text = recipe.has("bits") ? recipe.string("bits").replaceAll(" ", "") : undefined;
    if (text !== undefined && !/^[01]+$/.test(text))
      throw recipe.error("bits takes only 0s and 1s. Give hex as word.");
    const bits = text === undefined ? bitsOf(readHex(recipe, "word")) : Uint8Array.from(text, Number);
    checkSize(bits.length);
    return bits.length % 8 === 0 ? syncStage(packBits(bits), correlation) : oddSyncStage(bits, correlation);
  },
};

export const PREAMBLE: StageMaker = {
  name: "preamble",
  help: "Puts in front some bytes on which a radio can lock. The deframer does not need them.",
  keys: { bytes: "How many.", pattern: "What is repeated, in hex. The default is 55." },
  make(recipe): Header<FixedWord> {
    const bytes = recipe.integer("bytes", { min: 1, max: 4096 });
    const word = readHex(recipe, "pattern", recipe.string("pattern", "55"));
    return {
      kind: "header",
      name: "preamble",
      summary: `preamble of ${bytes} bytes of ${toHex(word)}`,
      definition: `${bytes} ${toHex(word)}`,
      bytes,
      isPreamble: true,
      length: (bits) => bits + 8 * bytes,
      state: () => ({ word, repeats: true }),
      byteAt: fixedByte,
    };
  },
};
