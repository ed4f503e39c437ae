import { type Family, namesFile } from "../../core/family.ts";
import type { Recipe } from "../../core/recipe.ts";
import { checkMatrixSize } from "../../math/matrix/limits.ts";
import { TS004_MAX_FRAGMENTS } from "./block.ts";
import { type DeviceLimits, FountainCode, type FountainSize } from "./code.ts";
import { FOUNTAIN_DECODERS } from "./decoders.ts";
import { meanDegree } from "./degrees.ts";
import { RaptorqCode } from "./raptorq/code.ts";
import { RAPTORQ_INDEXES, RAPTORQ_MOST_SOURCES } from "./raptorq/shape.ts";
import { KIND_SYSTEMATIC_LT } from "./rows.kernel.ts";
import { readScheme, ts004Scheme } from "./scheme.ts";

const MAX_SOURCES = 2 ** 20;
const MAX_FRAME_BITS = 2 ** 28;
export const MAX_SYMBOL_BYTES = 65535;

const TS004_NAME = /^(?:lorawan-)?ts004(?:-v([12]))?$/;

const DEFAULT_SPARE = 8;

/** `missing` is the default, for a code that sends its source symbols. With any other, all are missing. */
function readDevice(
  recipe: Recipe,
  { sources, symbolBits, packets }: FountainSize,
  missing?: number,
): DeviceLimits {
  if (!packets) return { missing: sources, writeUnit: 1, spare: DEFAULT_SPARE };
  const writeUnit = Number(recipe.choice("write-unit", ["1", "2", "4", "8", "16", "32"], "1"));
  if (symbolBits % (8 * writeUnit) !== 0) {
    throw recipe.error(
      `symbols of ${symbolBits / 8} bytes do not fill whole write units of ${writeUnit}. Change either.`,
    );
  }
  return {
    missing: missing === undefined ? sources : recipe.integer("missing", { min: 1, max: sources }, missing),
    writeUnit,
    spare: recipe.integer("spare", { min: 0, max: 1000 }, DEFAULT_SPARE),
  };
}

function readSymbol(recipe: Recipe): Pick<FountainSize, "symbolBits" | "packets"> {
  const packets = recipe.has("symbol-size");
  if (recipe.has("q") && packets) throw recipe.error("give q or symbol-size, not both.");
  if (packets)
    return { symbolBits: 8 * recipe.integer("symbol-size", { min: 1, max: MAX_SYMBOL_BYTES }), packets };
  return { symbolBits: recipe.symbolBits(1), packets };
}

/** Overhead is counted from the least that the channel's capacity allows (Ndzana 2009, section 1.3.1). */
function readCount(recipe: Recipe, sources: number): number {
  if (recipe.has("n")) {
    if (recipe.has("overhead")) throw recipe.error("give n or overhead, not both.");
    return recipe.integer("n", { min: sources, max: MAX_FRAME_BITS });
  }
  const overhead = recipe.number("overhead", { min: 0, max: 1000 }, 1);
  const capacity = recipe.number("capacity", { min: 0.001, max: 1 }, 1);
  return Math.ceil((sources * (1 + overhead)) / capacity - 1e-7);
}

function checkFrame(recipe: Recipe, { count, symbolBits }: FountainSize): void {
  if (count * symbolBits > MAX_FRAME_BITS) {
    throw recipe.error(
      `a frame of ${count * symbolBits} bits is over the limit of ${MAX_FRAME_BITS}. ` +
        "Take fewer symbols, or let `parityforge fountain send` cut the data into blocks.",
    );
  }
}

function checked(recipe: Recipe, code: FountainCode): FountainCode {
  const { block, size } = code;
  checkFrame(recipe, size);
  const edges = block.isTs004
    ? ((size.count - size.sources) * size.sources) / 2
    : size.count * meanDegree(block.shape);
  checkMatrixSize(recipe.text, block.shape.columns, size.count, Math.ceil(edges));
  return code;
}

function ltCode(recipe: Recipe): FountainCode {
  const sources = recipe.integer("k", { min: 1, max: MAX_SOURCES });
  const size = { sources, count: readCount(recipe, sources), ...readSymbol(recipe) };
  const scheme = readScheme(recipe);
  const device = readDevice(
    recipe,
    size,
    scheme.shape(sources).kind === KIND_SYSTEMATIC_LT ? sources : undefined,
  );
  return new FountainCode(recipe.text, scheme, size, device);
}

function raptorqCode(recipe: Recipe): RaptorqCode {
  const sources = recipe.integer("k", { min: 1, max: RAPTORQ_MOST_SOURCES });
  const bytes = recipe.integer("symbol-size", { min: 1, max: MAX_SYMBOL_BYTES }, 1);
  const size = { sources, count: readCount(recipe, sources), symbolBits: 8 * bytes, packets: true };
  if (size.count > RAPTORQ_INDEXES)
    throw recipe.error(`RaptorQ has ${RAPTORQ_INDEXES} symbols, and no more.`);
  checkFrame(recipe, size);
  return new RaptorqCode(recipe.text, size, readDevice(recipe, size));
}

function ts004Code(recipe: Recipe, named: string | undefined): FountainCode {
  const version = named ?? recipe.choice("version", ["1", "2"]);
  const sources = recipe.integer("fragments", { min: 1, max: TS004_MAX_FRAGMENTS }, 200);
  const bytes = recipe.integer("size", { min: 1, max: 255 }, 50);
  const room = TS004_MAX_FRAGMENTS - sources;
  const fifth = Math.ceil(sources / 5);
  const parity = recipe.integer("parity", { min: 0, max: room }, Math.min(room, fifth));
  const size = { sources, count: sources + parity, symbolBits: 8 * bytes, packets: true };
  const device = readDevice(recipe, size, Math.max(1, Math.min(sources, parity)));
  return new FountainCode(recipe.text, ts004Scheme(Number(version)), size, device);
}

export const FOUNTAIN_FAMILY: Family = {
  name: "fountain",
  decoders: FOUNTAIN_DECODERS,
  list: () => [
    { code: "lt:k=1000,overhead=1", summary: "LT fountain code; keys degrees, systematic, symbol-size, q" },
    { code: "raptor:k=1000,overhead=1", summary: "Raptor fountain code: LT over an LDPC precode" },
    { code: "raptorq:k=100,symbol-size=64", summary: "RaptorQ (RFC 6330): one source block" },
    ...[1, 2].map((version) => ({
      code: `lorawan-ts004-v${version}:fragments=200,size=50,parity=40`,
      summary: `LoRaWAN fragmented data block transport, version ${version}`,
    })),
  ],
  resolve(recipe, resolver) {
    if (recipe.name === "raptorq") return namesFile(recipe, resolver) ? undefined : raptorqCode(recipe);
    if (recipe.name === "lt" || recipe.name === "raptor") return checked(recipe, ltCode(recipe));
    const ts004 = TS004_NAME.exec(recipe.name);
    return ts004 === null ? undefined : checked(recipe, ts004Code(recipe, ts004[1]));
  },
};
