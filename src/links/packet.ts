// `packet:`, any code wrapped for the air. Its keys, its bits and its id are frozen.
import { ConvolutionalCode } from "../codes/trellis/convolutional/code.ts";
import { Chain, type StageBuilder } from "../core/chain/chain.ts";
import { ChainCode } from "../core/chain/code.ts";
import { type Code, codeId } from "../core/code.ts";
import { checkWrappable } from "../core/decoding/nesting.ts";
import type { Family } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import { InputError } from "../input/errors.ts";
import { toHex } from "../math/algebra/bits.ts";
import { CRC_WIDTHS } from "../math/algebra/crc.ts";
import { strideFor } from "../math/algebra/stride.ts";
import { codeStage } from "../stages/code.ts";
import { crcStage, USUAL_CRCS } from "../stages/crc/crc.ts";
import { feedbackStage, NRZM_WIRING } from "../stages/feedback/feedback.ts";
import { syncStage } from "../stages/header/sync.ts";
import { parseHex } from "../stages/maker.ts";
import { padTo } from "../stages/pad.ts";
import { interleaverStage } from "../stages/placement/interleaver.ts";
import { galoisTaps, SEQUENCES, scramblerStage } from "../stages/scrambler/scrambler.ts";

const SHORT_MARKER = "1acffc1d";
const LONG_MARKER = "034776c7272895b0";

const PRESETS = {
  default: { sync: SHORT_MARKER, randomiser: "ccsds", interleave: true },
  ccsds: { sync: SHORT_MARKER, randomiser: "ccsds", interleave: false },
  "ccsds-ldpc": { sync: LONG_MARKER, randomiser: "ccsds", interleave: false },
  "ccsds-tc": { sync: LONG_MARKER, randomiser: "ccsds-tc", interleave: false },
} as const;

export const PRESET_NAMES = Object.keys(PRESETS) as readonly (keyof typeof PRESETS)[];
export const RANDOMISER_NAMES = ["none", "ccsds", "ccsds-tc"] as const;
export const DEFAULT_CRC = "16";
export const SYNC_FORM = "2 to 8 bytes in hex, such as 1acffc1d, or none";

/** Undefined where the text is no sync word. */
export function parseSync(text: string): Uint8Array | undefined {
  const word = text === "none" ? new Uint8Array(0) : parseHex(text);
  return word === undefined || word.length === 1 || word.length > 8 ? undefined : word;
}

/** A recipe that is no longer taken, and the one that sends the same bits. */
export class RenamedRecipe extends InputError {
  readonly from: string;
  readonly to: string;

  constructor(message: string, from: string, to: string) {
    super(message);
    this.from = from;
    this.to = to;
  }
}

function endsInConvolution(code: Code): boolean {
  const last = code instanceof ChainCode ? code.chain.stages.at(-1) : undefined;
  return code instanceof ConvolutionalCode || (last?.kind === "code" && endsInConvolution(last.code));
}

function refuseLateRandomiser(recipe: Recipe): never {
  const same = `${recipe.without("preset")}${recipe.has("interleave") ? "" : ",interleave=no"}`;
  const cause =
    "CCSDS randomises before its convolutional code, and this would do so after it, which no ground station undoes. " +
    `For the standard's stream, use ccsds-concatenated. For these same bits, put interleave=no in place of preset=ccsds: ${same}`;
  throw new RenamedRecipe(recipe.error(cause).message, recipe.text, same);
}

function packetOf(recipe: Recipe, inner: Code): ChainCode {
  const presetName = recipe.choice("preset", PRESET_NAMES, "default");
  const preset = PRESETS[presetName];
  const crc = recipe.choice("crc", CRC_WIDTHS, DEFAULT_CRC);
  const crcBytes = Number(crc) / 8;
  const room = Math.floor(inner.messageBits / 8) - crcBytes;
  const payloadBytes = recipe.integer("payload", { min: 1, max: 2 ** 24 }, Math.max(1, room));
  if (payloadBytes > room) {
    throw recipe.error(
      `${inner.name} carries ${inner.messageBits} bits, too few for a payload of ${payloadBytes} bytes and a CRC of ${crc} bits. ` +
        "Choose a longer code or a shorter payload.",
    );
  }
  const sync = parseSync(recipe.string("sync", preset.sync));
  if (sync === undefined) throw recipe.error(`sync takes ${SYNC_FORM}.`);
  const randomiser = recipe.choice("randomiser", RANDOMISER_NAMES, preset.randomiser);
  const sequence = randomiser === "none" ? undefined : SEQUENCES[randomiser];
  if (presetName === "ccsds" && sequence !== undefined && endsInConvolution(inner))
    refuseLateRandomiser(recipe);
  const { symbolBits = 1, density = 0.5, sentBits } = inner;
  // Spread out, a burst would spoil more symbols than it does in one piece.
  const stride = recipe.flag("interleave", preset.interleave && symbolBits === 1) ? strideFor(sentBits) : 1;
  const nrzm = recipe.flag("nrzm", false);

  const stages: (StageBuilder | false)[] = [
    crc !== "0" && ((lengths) => crcStage(USUAL_CRCS[crc], lengths)),
    8 * (payloadBytes + crcBytes) < inner.messageBits && (() => padTo(inner.messageBits)),
    () => codeStage(inner),
    stride > 1 && ((lengths) => interleaverStage({ stride }, lengths)),
    sequence !== undefined && ((lengths) => scramblerStage(sequence, lengths)),
    sync.length > 0 && (() => syncStage(sync)),
    nrzm && (() => feedbackStage(NRZM_WIRING, false)),
  ];
  const taps = sequence === undefined ? 0 : galoisTaps(sequence);
  const randomised = sequence !== undefined;
  const identity = {
    name: recipe.text,
    family: "packet",
    id: () => codeId("packet", inner.id, payloadBytes, crcBytes, toHex(sync), stride, taps, Number(nrzm)),
    describe: () => ({
      inner: inner.name,
      payloadBytes,
      crcBits: 8 * crcBytes,
      sync: toHex(sync),
      stride,
      randomised,
      nrzm,
    }),
    // A randomiser, or NRZ-M, makes any code dense.
    density: randomised || nrzm ? 0.5 : 0.5 + ((density - 0.5) * sentBits) / (sentBits + 8 * sync.length),
    symbolBits: stride === 1 && !nrzm && (8 * sync.length) % symbolBits === 0 ? symbolBits : 1,
  };
  return new ChainCode(
    identity,
    new Chain(
      [8 * payloadBytes],
      stages.filter((stage) => stage !== false),
    ),
  );
}

export const PACKET_FAMILY: Family = {
  name: "packet",
  decoders: [],
  list: () => [
    {
      code: "packet:code=ccsds-tc512",
      summary: "any code with a CRC, interleaver, randomiser and sync word",
    },
  ],
  resolve: (recipe, resolver) =>
    recipe.name === "packet"
      ? packetOf(recipe, checkWrappable(recipe, resolver.code(recipe.string("code"))))
      : undefined,
};
