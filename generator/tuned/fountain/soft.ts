import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import type { FountainSettings } from "../../../src/codes/fountain/settings.ts";
import type { BitRule } from "../../../src/codes/fountain/soft/decoder.ts";
import {
  MOST_POSTERIOR,
  SoftDecoder,
  softFrameDecoder,
  voteOf,
} from "../../../src/codes/fountain/soft/decoder.ts";
import type { FountainGraph } from "../../../src/codes/fountain/soft/graph.kernel.ts";
import { WEIGHT_LIMIT, type WeightTables } from "../../../src/codes/fountain/soft/sum-product.kernel.ts";
import { weightTables } from "../../../src/codes/fountain/soft/tables.ts";
import {
  DOUBT_LIMIT,
  EVIDENCE_A_BIT,
  EVIDENCE_CAP,
  evidenceOf,
} from "../../../src/codes/fountain/soft/verdict.kernel.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { longestList } from "../../../src/math/matrix/matrix.ts";
import type { Part, Request } from "../../plan/part.ts";
import { hexLiteral } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { type Field, field } from "../../plan/struct.ts";
import { narrowestType, type Table, table } from "../../plan/table.ts";
import { decoderParts } from "../../plan/to-part.ts";
import { softCost } from "./costs.ts";
import { hearProbe } from "./probes/hear.ts";
import { loaderOf, rowConstants, rowsView } from "./view.ts";

/** The C takes every entry past a table's end for 0. */
function withoutLastZeros(values: Int16Array | Int32Array): number[] {
  const all = [...values];
  return all.slice(0, all.findLastIndex((value) => value !== 0) + 1);
}

function numberTables(
  { weights, sizes, inputStep }: WeightTables,
  surest: number,
  majority: boolean,
  weighs: boolean,
): Record<string, Table | undefined> {
  const evidence = Array.from({ length: 2 * surest + 1 }, (_, entry) =>
    evidenceOf((entry - surest) * inputStep),
  );
  return {
    weights: !weighs
      ? undefined
      : table("weights", "Gallager's f(x) = ln coth(x/2), with 22 fraction bits.", withoutLastZeros(weights)),
    sizes: majority ? undefined : table("sizes", "From a weight to a size.", withoutLastZeros(sizes)),
    evidence: table(
      "evidence",
      `What an input says for a decision, in 1/64, from -${surest} steps up.`,
      evidence,
    ),
  };
}

/** The narrowest type for a column's sum of messages, and the most columns in a row. */
function graphExtremes(
  graph: FountainGraph,
  columns: number,
  message: number,
): { sum: string; longest: number } {
  const degrees = new Int32Array(columns);
  for (const column of graph.edgeColumn) degrees[column] = (degrees[column] as number) + 1;
  const heaviest = degrees.reduce((most, degree) => Math.max(most, degree));
  return {
    sum: heaviest * message <= MOST_POSTERIOR ? "int16_t" : "int32_t",
    longest: longestList(graph.rowStart),
  };
}

/** Sum-product or majority decoding of the symbols of a frame, whole or as they arrive. */
export function softDecoders(
  code: FountainCode,
  settings: FountainSettings,
  rule: BitRule,
  request: Request,
): Part[] {
  const { block, size } = code;
  const { shape, symbolBits } = block;
  const soft = new SoftDecoder(block, settings, rule, size.count);
  const { graph } = soft;
  const edges = graph.edgeColumn.length;
  const majority = rule === "votes";
  // Without a precode, even the stop rule of majority decoding weighs its doubt.
  const weighs = !majority || shape.checks === 0;
  const tables = weightTables(settings.llrScale);
  const vote = voteOf(settings);
  const surest = Math.min(settings.llrMax, Math.ceil(EVIDENCE_CAP / tables.inputStep));
  const { sum, longest } = graphExtremes(graph, shape.columns, majority ? vote : Math.max(...tables.sizes));
  const storedColumn = narrowestType(shape.columns - 1);
  // Where one loop steps through two members of different widths, gcc 12 may address one from null and then drop
  // the stores that follow. So the input is as wide as the extrinsic LLRs beside it, and decisions are packed.
  const keepsExtrinsic = block.isSystematicLt || request.soft === true;
  const input = keepsExtrinsic ? "int16_t" : "int8_t";
  const rows = rowsView(code, request, "decoder");
  const data = {
    ...rows.data,
    expands: false,
    soft: request.soft === true,
    rows: graph.rows,
    lastSymbol: size.count - 1,
    majority,
    weighs,
    vote,
    surest,
    storedColumn,
    input,
    posterior: sum,
    narrowPosteriors: sum === "int16_t",
    mostPosterior: MOST_POSTERIOR,
    weightLimit: hexLiteral(WEIGHT_LIMIT, 32),
    doubtLimit: hexLiteral(DOUBT_LIMIT, 32),
    evidenceEntry: `support + ${surest}`,
    evidenceNeeded: shape.sources * EVIDENCE_A_BIT,
  };
  const fields: Field[] = [
    field(sum, "posteriors", symbolBits * shape.columns),
    ...(majority ? [field(sum, "tallies", symbolBits * shape.columns)] : []),
    field("int16_t", "messages", symbolBits * edges),
    ...(keepsExtrinsic
      ? [field("int16_t", "extrinsic", request.soft ? code.sentBits : code.messageBits)]
      : []),
    field(storedColumn, "columns", longest),
    field(input, "channel", code.sentBits),
    field("uint8_t", "decisions", byteLength(shape.columns)),
  ];
  const emptyGraph: FountainGraph = {
    rows: 0,
    checks: shape.checks,
    rowStart: new Int32Array(graph.rows + 1),
    edgeColumn: new Int32Array(edges),
  };
  const parts = decoderParts(code, request, softFrameDecoder(soft), {
    plan: "drawn-rows",
    summary: `${code.scheme.title} ${settings.decoder} decoder, for each bit of the symbols on its own. It stores no graph in C.`,
    c: {
      template: "fountain/soft.c",
      header: "fountain/soft.h",
      tables: { ...rows.tables, ...numberTables(tables, surest, majority, weighs) },
      fields,
      data,
    },
    kernel: {
      template: "fountain/soft.ts",
      constants: {
        ...rowConstants(code),
        graph: ["FountainGraph", emptyGraph],
        tables: ["WeightTables", tables],
      },
      kernels: [
        "BitPlane",
        "buildFountainGraph",
        "clearBitPlane",
        "bitPlaneExtrinsic",
        "addChannelLlr",
        "isPlaneDecoded",
        "loadBitPlane",
        "readBitPlane",
        majority ? "iterateMajority" : "iterateBitPlane",
      ],
      data,
    },
    loader: loaderOf("soft", request, data, ["listen", "hear", "decodeOn"]),
    probes: [hearProbe(code, settings, rule, request)],
    macros: render("fountain/sizes.h", request, data),
    cost: softCost(code, request.target, rows, { ...settings, edges, majority }),
  });
  return request.soft
    ? parts.map((part) => ({ ...part, features: [...part.features, "decodeSoft"] }))
    : parts;
}
