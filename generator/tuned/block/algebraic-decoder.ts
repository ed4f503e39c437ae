import type { AlgebraicCode } from "../../../src/codes/block/algebraic/code.ts";
import { gmdDecoderOf, wordDecoderOf } from "../../../src/codes/block/algebraic/decoder.ts";
import type { GmdDecoder } from "../../../src/codes/block/algebraic/gmd.kernel.ts";
import type { AlgebraicShape } from "../../../src/codes/block/algebraic/shape.ts";
import type { Decoder } from "../../../src/core/code.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { upTo } from "../../../src/math/numeric/arrays.ts";
import type { KernelPlan } from "../../plan/bind.ts";
import type { Cost } from "../../plan/cost/estimate.ts";
import type { Request } from "../../plan/part.ts";
import { CORRECTED_LOADER, correctedProbe } from "../../plan/probes/corrected.ts";
import { type Field, field } from "../../plan/struct.ts";
import { narrowestType, type Table, table } from "../../plan/table.ts";
import type { Plan } from "../../plan/to-part.ts";
import { lengthMacros, titleOf, type WordsView, wordsView } from "./algebraic-view.ts";
import { decoderView } from "./decoder-view.ts";
import { byteLengthsOf, decodeLengthProbes } from "./lengths.ts";
import { classicalPieces } from "./prices.ts";

/** `doubled` spares a product the folding of its logarithm. */
function fieldTables(
  { field: tables, toSent }: AlgebraicShape,
  doubled: boolean,
): Record<string, Table | undefined> {
  const period = tables.order - 1;
  const powers = upTo((doubled ? 2 : 1) * period + 1).map((power) => tables.alpha(power));
  return {
    exp: table("exp", `Powers of alpha${doubled ? ", twice over" : ""}.`, powers),
    logs: table("log", "Logarithms. The entry for 0 stands for nothing.", tables.log.with(0, 0)),
    fromSent:
      toSent &&
      table(
        "from_sent",
        "From the dual basis.",
        toSent.map((_, sent) => toSent.indexOf(sent)),
        { hex: true },
      ),
    toSent: toSent && table("to_sent", "To the dual basis.", toSent, { hex: true }),
  };
}

function workspaceOf(shape: AlgebraicShape, counter: string, gmd: GmdDecoder | undefined): Field[] {
  const { symbolBits, roots, depth, anyLength } = shape;
  const element = narrowestType(shape.field.order - 1);
  const binary = symbolBits === 1;
  const errata = binary ? roots / 2 : roots;
  const listed = gmd?.words.finder.places.length ?? errata;
  const fields = [
    field(element, "syndromes", roots),
    field(element, "locator", errata + 1),
    field(element, "earlier", errata + 1),
    field(element, "places", listed),
    field(counter, "corrected"),
    ...(anyLength ? [field(element, "length")] : []),
    ...(depth > 1 ? [field("uint8_t", "lane")] : []),
  ];
  if (gmd === undefined) return fields;
  const ranked = gmd.weakest.length + 1;
  return [
    ...fields,
    field(binary ? "uint8_t" : element, "values", listed),
    field(element, "weakest", ranked),
    field("uint8_t", "sizes", ranked),
    ...(binary ? [] : [field(element, "masks", ranked)]),
    field("uint16_t", "errata"),
    field("int32_t", "zeros"),
    field("int32_t", "evidence"),
  ];
}

function costOf({ shape, sentBits, messageBits }: AlgebraicCode, words?: WordsView, gmd?: GmdDecoder): Cost {
  const { symbolBits, n, k, roots, depth, step, first, punctured = 0 } = shape;
  const binary = symbolBits === 1;
  const reading = 12 * messageBits + 20 * sentBits;
  const syndromes = words
    ? byteLength(messageBits) * (14 + 7 * words.count) + depth * (n - k) * roots * (binary ? 3 : 11)
    : depth * n * (30 + roots * (binary ? 3 : 11));
  // Roots are divided out as they are found, which halves the usual search.
  const finding = (errata: number): number =>
    depth * (n * (15 + 8 * errata) + (binary ? 30 : 60) * errata ** 2 + 30 * roots);
  const searching = gmd
    ? gmd.trials * finding(1.3 * roots) + 31 * 25 * sentBits
    : finding(binary ? 2 * roots : 1.5 * roots);
  return {
    pieces: classicalPieces({
      errata: !binary,
      errataBinary: binary,
      errataSymbols: !binary && symbolBits !== 8,
      errataLanes: depth > 1,
      errataWide: shape.field.bits > 8,
      errataRoots: step !== 1 || first > 1,
      errataPunctured: punctured > 0,
      errataLengths: shape.anyLength ?? false,
      errataRemainder: words !== undefined,
      word: words === undefined || words.single ? 0 : words.count,
      gmd: gmd !== undefined && !binary,
      gmdBinary: gmd !== undefined && binary,
    }),
    stack: gmd ? 152 : 104,
    localBytes: 8 * (words?.count ?? 0),
    instructions: reading + syndromes + finding(roots / 4) + (gmd ? 30 * sentBits : 0),
    worstInstructions: reading + syndromes + searching,
  };
}

function kernelOf({ shape, messageBits }: AlgebraicCode, gmd: GmdDecoder | undefined): KernelPlan {
  const call = (bits: number | string): string =>
    `${gmd ? "decodeGmd" : "decodeErrata"}(state, llr, ${bits}, message)`;
  return {
    template: "block/decoder.ts",
    constants: { state: gmd ? ["GmdDecoder", gmd] : ["WordDecoder", wordDecoderOf(shape)] },
    calls: { decode: call(messageBits), decodeLength: call("messageBits") },
    data: { anyLength: shape.anyLength, corrected: `state.${gmd ? "words." : ""}corrected` },
  };
}

/** Fastest first. The plans differ in how they find the syndromes. `soft` is for gmd. */
export function algebraicDecoders(
  code: AlgebraicCode,
  model: Decoder,
  request: Request,
  soft: boolean,
): Plan[] {
  const { shape } = code;
  const gmd = soft ? gmdDecoderOf(shape, model.settings.llrMax) : undefined;
  const lengths = byteLengthsOf(code);
  const counter = narrowestType(shape.depth * (gmd?.words.finder.places.length ?? shape.roots));
  const summary = gmd
    ? `${titleOf(code)}, decoded from soft input in at most ${gmd.trials} trials a word.`
    : `Each word survives e errors and f erasures while 2e + f <= ${shape.roots - (shape.punctured ?? 0)}.`;
  const plan = (words?: WordsView): Plan => {
    const doubled = words !== undefined && shape.field.bits <= 8;
    return {
      plan: `${model.settings.decoder}${words ? "-words" : ""}`,
      summary,
      ...lengthMacros(code, request),
      loader: { ...CORRECTED_LOADER, exports: ["corrected", ...(lengths ? ["decodeLength"] : [])] },
      probes: [
        correctedProbe(code, model, request),
        ...(lengths ? decodeLengthProbes(code, lengths, model, request) : []),
      ],
      kernel: kernelOf(code, gmd),
      c: {
        template: "block/algebraic-decoder.c",
        header: "block/decoder.h",
        tables: {
          ...fieldTables(shape, doubled),
          rows: words?.rows(),
          softplus: gmd && table("softplus", "log2(1 + 2^-x), for x in eighths, rounded up.", gmd.softplus),
        },
        fields: workspaceOf(shape, counter, gmd),
        data: { ...decoderView(code, request, gmd), words, doubled, counter },
      },
      cost: costOf(code, words, gmd),
    };
  };
  const words =
    request.target.language === "c" ? wordsView(code, request, `${request.name}_check`) : undefined;
  return words ? [plan(words), plan()] : [plan()];
}
