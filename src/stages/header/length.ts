import { needWholeBytes } from "../../core/chain/chain.ts";
import type { Header } from "../../core/chain/stage.ts";
import type { Recipe } from "../../core/recipe.ts";
import { golaySearch } from "../golay/golay.ts";
import { GOLAY_MESSAGE_BITS } from "../golay/nearest.kernel.ts";
import type { StageMaker } from "../maker.ts";
import { beginLengthField, type LengthField, lengthByte, readLengthField } from "./length.kernel.ts";
import { listedHeader } from "./sync.ts";
import { readListed } from "./words.kernel.ts";

/** The extended Golay code of GomSpace's radios. Each parity bit, first sent first, covers the data bits of one mask. */
const PARITY_MASKS = [0x8ed, 0x1db, 0x3b5, 0x769, 0xed1, 0xda3, 0xb47, 0x68f, 0xd1d, 0xa3b, 0x477, 0xffe];

function golayRows(): Int32Array {
  return new Int32Array(GOLAY_MESSAGE_BITS).map(
    (_, bit) =>
      (PARITY_MASKS.reduce((parity, mask) => (parity << 1) | ((mask >> bit) & 1), 0) << GOLAY_MESSAGE_BITS) |
      (1 << bit),
  );
}

function fieldStage(recipe: Recipe, payloads: readonly number[]): Header<LengthField> {
  const golay = recipe.choice("protect", ["golay", "none"], "golay") === "golay";
  const bits = recipe.integer(
    "bits",
    { min: 1, max: golay ? GOLAY_MESSAGE_BITS : 16 },
    golay ? GOLAY_MESSAGE_BITS : 8,
  );
  const bytes = golay ? 3 : Math.ceil(bits / 8);
  const [lengthMask, fieldMask] = [2 ** bits - 1, 2 ** (golay ? GOLAY_MESSAGE_BITS : 8 * bytes) - 1];
  const [least, most] = [payloads[0] as number, payloads.at(-1) as number];
  const extra = recipe.integer("add", { min: -least, max: lengthMask }, 0);
  if (most + extra > lengthMask)
    throw recipe.error(
      `it would have to hold ${most + extra}, and ${bits} bits hold at most ${lengthMask}. Widen it, or shorten the payload.`,
    );
  const flags = recipe.bitPattern("flags", { min: 0, max: fieldMask }, 0);
  if ((flags & lengthMask) !== 0) throw recipe.error(`flags must lie above the length's ${bits} bits.`);
  const flagMask = fieldMask & ~lengthMask & ~recipe.bitPattern("ignore", { min: 0, max: fieldMask }, 0);
  const lowFirst = !golay && recipe.choice("order", ["big", "little"], "big") === "little";
  const carried = Int32Array.from(payloads.length > most - least ? [] : payloads);
  const traits = [
    extra !== 0 && `plus ${extra}`,
    flags !== 0 && `with flags 0x${flags.toString(16)}`,
    golay && "as a Golay (24,12) word",
  ];
  return {
    kind: "header",
    name: "length",
    summary: [`the payload's length in ${bits} bits`, ...traits.filter(Boolean)].join(", "),
    definition: [bytes, Number(lowFirst), extra, flags].join(" "),
    bytes,
    key: "payload",
    length: (length) => length + 8 * bytes,
    state() {
      const search = golaySearch(golay ? golayRows() : new Int32Array(0));
      return {
        bytes,
        lowFirst,
        extra,
        lengthMask,
        flags,
        flagMask,
        golay: search,
        least,
        most,
        carried,
        word: 0,
      };
    },
    begin: beginLengthField,
    byteAt: lengthByte,
    readLength: readLengthField,
  };
}

export const LENGTH: StageMaker = {
  name: "length",
  help: "Puts in front the payload's length in bytes, from which a receiver knows where the frame ends.",
  keys: {
    protect:
      "golay, the default: 12 parity bits and then 12 bits, as GomSpace sends them. none: one or two plain bytes.",
    bits: "The low bits that hold the length. The default is 12 with golay, else 8.",
    add: "What the field counts beside the payload, such as the bytes of parity.",
    flags: "The constant value of the field's other bits. A receiver refuses a frame where they differ.",
    ignore: "A mask of the flags that a receiver does not compare.",
    order: "big or little: which of two plain bytes is sent first. The default is big.",
    words: "In place of a field: a word in hex under each length that the payload may have.",
  },
  make(recipe, { payloadLengths }) {
    needWholeBytes(payloadLengths, "it counts the payload's bytes");
    if (recipe.has("words"))
      return { ...listedHeader(recipe, payloadLengths, "payload"), readLength: readListed };
    return fieldStage(
      recipe,
      payloadLengths.map((bits) => bits / 8),
    );
  },
};
