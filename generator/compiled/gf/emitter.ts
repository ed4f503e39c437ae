import { FieldCode } from "../../../src/codes/gf/code.ts";
import type { DecoderOptions } from "../../../src/core/decoding/options.ts";
import { InputError } from "../../../src/input/errors.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { createSymbolCheck } from "../../../src/math/algebra/symbol-check.ts";
import { compiledDecoder } from "../../compile/parts.ts";
import { type CallerArray, call, output, type Step } from "../../compile/program.ts";
import { kernelUnit } from "../../plan/bind.ts";
import { estimateOf } from "../../plan/cost/estimate.ts";
import type { Emitter, Part, Request, Unit } from "../../plan/part.ts";
import { readTable, render } from "../../plan/print/render.ts";
import { runsOf } from "../../plan/runs.ts";
import { declareStructs, encoderState, field, indexType, structBytes } from "../../plan/struct.ts";
import { type Table, table } from "../../plan/table.ts";
import { fieldPieces } from "./prices.ts";

const SENT_AS = {
  binary: "its binary digits",
  sparse: "one bit that is mostly 0",
  watermark: "a sparse word under a watermark",
} as const;

/** Only the tables that this code needs, by the template's name for each. */
function senderTables({ encoding, map, mapping, digits, h }: FieldCode): Record<string, Table | false> {
  const { starts, columns, weights, targets, gapColumns, corrections } = encoding;
  const { order, characteristic, exp, log } = h.field;
  const lengths = starts.subarray(1).map((end, row) => end - (starts[row] as number));
  const [gap, binary] = [gapColumns.length > 0, characteristic === 2];
  return {
    lengths: table(
      "lengths",
      "The terms in each sum: those that give a symbol, then the spare checks.",
      lengths,
    ),
    columns: table("columns", "The symbol in each term.", columns),
    weights: table("weights", "The factor in each term.", weights),
    targets: table("targets", "The symbol that each sum gives.", targets),
    gapColumns: gap && table("gap_columns", "The symbols that no single check solves.", gapColumns),
    corrections:
      gap && table("corrections", "For each spare check, what its sum adds to each of those.", corrections),
    positions:
      runsOf(digits.positions).length > 1 || digits.positions[0] !== 0
        ? table("positions", "The symbols that hold the message.", digits.positions)
        : false,
    exp: binary && table("exp", "The powers of alpha, twice over.", exp.subarray(0, 2 * order - 2)),
    log: binary && table("log", "The logarithm of each element from 1.", log.subarray(1)),
    turns:
      mapping === "sparse" && table("turns", "What is added to each symbol before it is mapped.", map.turns),
    patterns:
      mapping === "watermark" &&
      table("patterns", "The sparse word of each value.", map.patterns, { hex: true }),
    masks:
      mapping === "watermark" &&
      table("masks", "The watermark, a symbol at a time.", map.masks, { hex: true }),
  };
}

function senderKernels({ encoding, digits, map, h }: FieldCode, request: Request): Unit {
  return kernelUnit(request, {
    template: "gf/encoder.ts",
    constants: {
      digits: ["MessageDigits", digits],
      encoding: ["FieldEncoding", { ...encoding, gap: new Uint8Array(encoding.gap.length) }],
      map: ["SymbolMap", map],
    },
    calls: {
      spread: "spreadDigits(digits, message, symbols)",
      complete: "completeSymbols(encoding, symbols)",
      map: "mapSymbols(map, symbols, codeword)",
    },
    data: { n: h.matrix.n },
  });
}

function encoderPart(code: FieldCode, request: Request): Part {
  const { encoding, digits, map, mapping, h } = code;
  const [n, gaps, prime] = [h.matrix.n, encoding.gap.length, h.field.characteristic !== 2];
  const held = map.bits > 8 ? "uint32_t" : "uint16_t";
  const state = encoderState([
    field(indexType(n), "next"),
    field(held, "held"),
    field("uint8_t", "held_bits"),
    field("uint8_t", "symbols", n),
  ]);
  const terms = encoding.columns.length * (gaps > 0 ? 2 : 1) + encoding.corrections.length;
  const cost = {
    pieces: fieldPieces({ fieldEncoder: 1, primeField: prime, gap: gaps > 0, dither: mapping !== "binary" }),
    localBytes: structBytes(request.target, state) + gaps,
    instructions: (prime ? 55 : 35) * terms + 40 * n,
  };
  const part = {
    name: request.name,
    role: "encoder",
    code,
    plan: "triangular",
    summary: `Encodes ${n} symbols of GF(${map.order}) by back-substitution, and sends each as ${SENT_AS[mapping]}.`,
    estimate: estimateOf(cost, request.target),
  } as const;
  if (request.target.language === "assemblyscript")
    return { ...part, features: ["encode"], units: [senderKernels(code, request)] };
  const tables = senderTables(code);
  const view = {
    ...tables,
    q: map.order,
    n,
    prime,
    mapping,
    held,
    gaps,
    bits: map.bits,
    ones: map.patterns.reduce((sum, pattern) => sum + pattern, 0),
    digits: { ...digits, count: digits.positions.length },
    position: tables["positions"] ? readTable(request, tables["positions"], "digit") : "digit",
    solved: encoding.targets.length,
    rows: encoding.starts.length - 1,
    index: indexType(Math.max(code.sentBits, encoding.columns.length, encoding.corrections.length)),
  };
  return {
    ...part,
    features: ["encode", "encodeStream"],
    declarations: declareStructs(request, state),
    units: [
      {
        tables: Object.values(tables).filter((item) => item !== false),
        source: () => render("gf/encoder.c", request, view),
      },
    ],
  };
}

function decoderPart(code: FieldCode, options: DecoderOptions, request: Request): Part {
  const model = code.createDecoder(options);
  if (model.decodeFloat)
    throw new InputError("the float decoder is the reference, and runs only in the model.");
  const { graph, map, maxDegree, step, settings } = model;
  const [check, messages] = [
    createSymbolCheck(map.order, maxDegree),
    new Int16Array(map.order * code.h.matrix.ones),
  ];
  const decide = (message: CallerArray): Step => call("decodeField", graph, check, messages, message);
  const message = output("message", "Uint8Array", byteLength(code.messageBits));
  const fromCosts = request.detector && {
    shared: [graph.posteriors],
    entries: [{ name: "decode_symbols", parameters: [message], steps: [decide(message)], exported: true }],
    prototypes: `/* For the receiver: decodes from the costs that it has left in work->posteriors. */
int ${request.name}_decode_symbols(${request.name}_decoder *work, uint8_t *message);`,
  };
  return compiledDecoder(code, request, model, {
    plan: "kernel",
    forServers: true,
    summary: `The decoder is layered sum-product over GF(${map.order}) with Fourier check nodes, of up to ${settings.iterations} iterations.`,
    decode: (llr, decoded) => [call("weighPatterns", map, llr, step, graph.posteriors), decide(decoded)],
    ...fromCosts,
  });
}

export const FIELD_EMITTER: Emitter<FieldCode> = {
  accepts: (code): code is FieldCode => code instanceof FieldCode,
  encoders: (code, request) => [encoderPart(code, request)],
  decoders: (code, options, request) => [decoderPart(code, options, request)],
};
