// Links that real radios speak, as lists of stages. docs/specification.md gives every bit, and the source of each.
import { type Family, familyOf, type Maker } from "../core/family.ts";
import { Recipe } from "../core/recipe.ts";
import { fromHex, toHex } from "../math/algebra/bits.ts";
import { readLinkFile } from "./file.ts";
import { bytesFrom, linkOf } from "./link.ts";

interface Listed {
  /** In bits, rising. */
  readonly payloads: readonly number[];
  readonly stages: readonly (string | false)[];
}

interface Link {
  readonly name: string;
  readonly summary: string;
  /** Where the key `preamble` puts its bytes, counted in stages back from the air, and what it repeats. */
  readonly preamble?: { readonly behind?: number; readonly pattern?: string };
  /** The first is sent, and all are received. */
  forms(keys: Recipe): Listed[];
}

const SHORTENED_RS = "code:code=(ccsds-rs:basis=conventional),fill=shorten-start";
const X25_CRC = "crc:bits=16,reflect=yes,xor=0xffff";
const RANDOMISERS = { short: "scrambler", long: "scrambler:preset=ccsds-long", none: false } as const;

/** Every length, up to the key `payload` where that is given. */
function upToKey(keys: Recipe, most: number, usual: number = most): number[] {
  return bytesFrom(1, keys.integer("payload", { min: 1, max: most }, usual));
}

function syncKey(keys: Recipe, usual: string): string {
  return `sync:word=(${keys.string("sync", usual)})`;
}

/** CCSDS 131.0-B, sections 4, 9 and 10. */
function ccsdsFrame(keys: Recipe): Listed {
  const depth = keys.integer("depth", { min: 1, max: 8 }, 1);
  const payload = keys.integer("payload", { min: 1, max: 223 * 8 }, 223 * depth);
  if (payload > 223 * depth)
    throw keys.error(
      `at depth ${depth} a frame holds at most ${223 * depth} bytes, not ${payload}. Raise depth.`,
    );
  if (payload % depth !== 0)
    throw keys.error(
      `${payload} bytes do not share out evenly among ${depth} words. Change payload or depth.`,
    );
  const basis = keys.choice("basis", ["dual", "conventional"], "dual");
  const stages = [
    `code:code=(ccsds-rs:depth=${depth},basis=${basis},shorten=${223 - payload / depth})`,
    RANDOMISERS[keys.choice("randomiser", ["short", "long", "none"], "short")],
    syncKey(keys, "1acffc1d"),
  ];
  return { payloads: [8 * payload], stages };
}

/** Of GomSpace's header: 0x200 for the randomiser, and 0x400 for Reed-Solomon. */
function u482cFrame(keys: Recipe, flags: number): Listed {
  const coded = (flags & 0x400) !== 0;
  const stages = [
    coded && SHORTENED_RS,
    (flags & 0x200) !== 0 && "scrambler",
    `length:bits=8,add=${coded ? 32 : 0},flags=0x${flags.toString(16)},ignore=0x800`,
    // With no code, only the sync word and the header vouch for the frame.
    `${syncKey(keys, "c3aa6655")}${coded ? "" : ",correlation=0.9"}`,
  ];
  return { payloads: coded ? upToKey(keys, 223) : bytesFrom(1, 255), stages };
}

/** By the bytes of parity: each correlation tag, under the bytes of data that it names. */
const FX25_TAGS: Readonly<Record<string, Readonly<Record<number, string>>>> = {
  16: { 32: "8f056eb4369660ee", 64: "c7dc0508f3d9b09e", 128: "26ff60a600cc8fde", 239: "b74db7df8a532f3e" },
  32: { 32: "dbf869bd2dbb1776", 64: "1eb7b9cdbc09c00e", 128: "ff94dc634f1cff4e", 223: "6e260b1ac5835fae" },
  64: { 64: "4a4abec4a724b796", 128: "ab69db6a543188d6", 191: "3adb0c13deae2836" },
};

function fx25Frame(parity: number): Listed {
  const tags = Object.entries(FX25_TAGS[parity] ?? {});
  const words = tags.map(([bytes, tag]) => `${Number(bytes) + parity}=${toHex(fromHex(tag).reverse())}`);
  const stages = [
    X25_CRC,
    `hdlc:flags=1,sizes=${tags.map(([bytes]) => bytes).join("+")}`,
    "lsb-first",
    `code:code=(rs:n=255,k=${255 - parity}),fill=shorten-end`,
    `sync:words=${words.join("+")}`,
    "lsb-first",
    "nrzi",
  ];
  return { payloads: bytesFrom(1, 255 - parity - 4), stages };
}

const LINKS: readonly Link[] = [
  {
    name: "ccsds-rs-frame",
    summary: "CCSDS Reed-Solomon frames; payload, depth, basis, randomiser, nrzm",
    preamble: {},
    forms(keys) {
      const { payloads, stages } = ccsdsFrame(keys);
      return [{ payloads, stages: [...stages, keys.flag("nrzm", false) && "nrzm"] }];
    },
  },
  {
    name: "ccsds-concatenated",
    summary: "those frames inside the CCSDS convolutional code; swap, invert",
    preamble: { behind: 1 },
    forms(keys) {
      const { payloads, stages } = ccsdsFrame(keys);
      const inversion = keys.flag("invert", true) ? "" : ",invert=none";
      const code = `convolutional:code=(ccsds-conv:swap=${keys.flag("swap", false)}${inversion}),end=running`;
      return [{ payloads, stages: [...stages, keys.flag("nrzm", false) && "nrzm", code] }];
    },
  },
  {
    name: "ax100-golay",
    summary: "GomSpace AX100 mode 5: a Golay length, Reed-Solomon",
    preamble: {},
    forms: (keys) => [
      {
        payloads: upToKey(keys, 223),
        stages: [SHORTENED_RS, "scrambler", "length:bits=8,add=32,ignore=0xf00", syncKey(keys, "930b51de")],
      },
    ],
  },
  {
    name: "u482c",
    summary: "GomSpace U482C: a Golay length with flags, Reed-Solomon",
    preamble: {},
    forms: (keys) => [0x600, 0x400, 0x200, 0].map((flags) => u482cFrame(keys, flags)),
  },
  {
    name: "ax100-rs",
    summary: "GomSpace AX100 mode 6: Reed-Solomon under G3RUH",
    preamble: { behind: 1 },
    forms: (keys) => [
      {
        payloads: upToKey(keys, 222),
        stages: [SHORTENED_RS, "length:protect=none,add=33", syncKey(keys, "930b51de"), "self-sync"],
      },
    ],
  },
  {
    name: "usp",
    summary: "Sputnix USP: 48 or 223 bytes, Reed-Solomon and convolutional",
    preamble: {},
    forms: () => [
      {
        payloads: [8 * 48, 8 * 223],
        stages: [
          "code:code=ccsds-rs,fill=shorten-start",
          "scrambler",
          "convolutional:end=truncated",
          "length:words=48=719d83c953422dfa+223=24c8d69c061778af",
          "sync:word=5072f64b2d90b1f5",
        ],
      },
    ],
  },
  {
    name: "ao40",
    summary: "AO-40 and FUNcube: 256 bytes, interleaved, with a spread sync word",
    preamble: {},
    forms: () => [
      {
        payloads: [8 * 256],
        stages: [
          "code:code=(ccsds-rs:basis=conventional,depth=2,shorten=95)",
          "scrambler",
          "convolutional",
          "pad:bits=3",
          "sync:bits=11111110000111011110010110010010000001000100110001011101011011000",
          "interleaver:columns=65",
        ],
      },
    ],
  },
  {
    name: "fx25",
    summary: "FX.25: AX.25 inside Reed-Solomon; parity=16, 32 or 64",
    preamble: { behind: 1, pattern: "7e" },
    forms(keys) {
      const sent = keys.choice("parity", Object.keys(FX25_TAGS), "16");
      return [...new Set([sent, ...Object.keys(FX25_TAGS)])].map((parity) => fx25Frame(Number(parity)));
    },
  },
  {
    name: "ax25-g3ruh",
    summary: "AX.25 at 9600 baud: HDLC, NRZI and G3RUH, with no code",
    preamble: { behind: 2, pattern: "7e" },
    // A receiver's descrambler needs 18 bits before the last opening flag.
    forms: (keys) => [
      { payloads: upToKey(keys, 4096, 512), stages: [X25_CRC, "hdlc:flags=4", "nrzi", "self-sync"] },
    ],
  },
  {
    name: "cc11xx",
    summary: "packets of the CC1101 and its kin, with no code; sync",
    preamble: { pattern: "aa" },
    forms: (keys) => [
      {
        payloads: upToKey(keys, 255),
        stages: [
          "length:protect=none",
          "crc:bits=16,polynomial=0x8005",
          "scrambler:preset=pn9",
          syncKey(keys, "d391d391"),
        ],
      },
    ],
  },
  {
    name: "horus-v2",
    summary: "Horus Binary v2, for balloons: 30 bytes, Golay",
    preamble: { pattern: "1b" },
    forms: () => [
      {
        payloads: [8 * 30],
        stages: [
          "crc:bits=16,order=little",
          "golay-parity",
          "pad:multiple=8",
          "lsb-first",
          "interleaver:stride=149",
          "scrambler:polynomial=0x8003,start=000000111111011",
          "lsb-first",
          "sync:word=2424",
        ],
      },
    ],
  },
  {
    name: "ft8-message",
    summary: "FT8's 77 bits with their CRC-14, in frames of fixed length",
    forms: () => [
      { payloads: [77], stages: ["crc:bits=14,polynomial=0x2757,start=0,zeros=5", "code:code=ft8"] },
    ],
  },
];

function makerOf({ name, summary, preamble, forms }: Link): Maker {
  return {
    listing: { code: name, summary },
    yieldsToFile: true,
    make(keys, resolver) {
      const listed = forms(keys);
      const bytes = preamble === undefined ? 0 : keys.integer("preamble", { min: 0, max: 4096 }, 0);
      keys.finish();
      const all = listed.map(({ payloads, stages }) => {
        const texts = stages.filter((stage) => stage !== false);
        const lead = `preamble:bytes=${bytes},pattern=${preamble?.pattern ?? "55"}`;
        if (bytes > 0) texts.splice(texts.length - (preamble?.behind ?? 0), 0, lead);
        return { payloads, stages: texts.map((text) => new Recipe(text)) };
      });
      return linkOf(keys.text, all, resolver);
    },
  };
}

const CATALOGUE = familyOf(LINKS.map(makerOf), { name: "link", decoders: [] });

export const LINK_FAMILY: Family = {
  ...CATALOGUE,
  resolve: (recipe, resolver) => CATALOGUE.resolve(recipe, resolver) ?? readLinkFile(recipe, resolver),
};
