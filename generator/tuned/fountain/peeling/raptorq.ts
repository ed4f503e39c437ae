import type { Reception } from "../../../../src/codes/fountain/erasure/reception.kernel.ts";
import { createReception, receive, slotCount } from "../../../../src/codes/fountain/erasure/reception.ts";
import { FROM_DOUBLE, spareSlot } from "../../../../src/codes/fountain/erasure/substitute.kernel.ts";
import { sourceReception } from "../../../../src/codes/fountain/raptorq/block.ts";
import { RaptorqCode } from "../../../../src/codes/fountain/raptorq/code.ts";
import { RAPTORQ_INDEXES } from "../../../../src/codes/fountain/raptorq/shape.ts";
import { intRange } from "../../../../src/math/numeric/arrays.ts";
import { type Compiled, compile } from "../../../compile/compile.ts";
import { call, type Entry, input, output, scalar } from "../../../compile/program.ts";
import type { Emitter, Estimate, Part, Request } from "../../../plan/part.ts";
import { render } from "../../../plan/print/render.ts";
import { declareStructs, encoderState, field, indexType, structBytes } from "../../../plan/struct.ts";
import { symbolProbe } from "../probes/symbol.ts";
import { loaderOf, sizesView } from "../view.ts";
import { peelingInFlash } from "./flash.ts";
import { peelingInMemory } from "./memory.ts";
import { substitutionTerms } from "./room.ts";
import { type Rows, rowsOf } from "./rows.ts";

/** What NAME_encode() may take of the stack for its pieces of the columns, where a word of each is less. */
const STACK_WORDS = { server: 2 ** 16, device: 2 ** 11 };
const GLUE = { codeBytes: 150, stackBytes: 100 };

/** The columns lie in the caller's state or on the stack, so glue holds their address, and passes it on. */
function compileEncoder(
  code: RaptorqCode,
  request: Request,
  rows: Rows,
  { substitution: work }: Reception,
): { compiled: Compiled; estimate: Pick<Estimate, "codeBytes" | "stackBytes"> } {
  const { shape, sources, symbolBytes } = code.rateless;
  const slots = spareSlot(work.dense) + 1;
  const dense = Object.freeze({
    ...work.dense,
    sparse: Object.freeze({ ...work.dense.sparse }),
    checksAt: rows.kernels.checksAt,
  });
  const sum = { part: request.name, name: "sum_piece", member: true, writes: [] };
  const [words, columns] = [output("words", "Int32Array"), input("words", "Int32Array")];
  const message = input("message", "Uint8Array", sources * symbolBytes);
  const piece = output("piece", "Uint8Array");
  const width = scalar("width", 1, Math.ceil(symbolBytes / 4), "size_t");
  const start = scalar("start", 0, slots * Math.ceil(symbolBytes / 4), "size_t");
  const first = scalar("first", 0, code.sentBits / 8 - 1, "size_t");
  const bytes = scalar("bytes", 1, symbolBytes, "size_t");
  const index = scalar("index", 0, RAPTORQ_INDEXES - 1);
  const [slot, from] = [scalar("slot", 0, slots - 1, "int"), scalar("from", FROM_DOUBLE, sources - 1, "int")];
  const count = scalar("count", 0, work.terms.length, "int");
  const entries: Entry[] = [
    { name: "solve_columns", parameters: [], steps: [call("solveColumns", { ...work, dense, sum })] },
    {
      name: "add_slots",
      parameters: [words, width, slot, from, count],
      steps: [call("sumSlots", words, width, work.terms, slot, from, count)],
    },
    {
      name: "load_source",
      parameters: [words, start, message, first, bytes],
      steps: [call("bytesToWords", words, start, message, first, bytes)],
      workspace: "none",
    },
    {
      name: "write_piece",
      parameters: [columns, width, index, piece, first, bytes],
      steps: [
        call("writeRaptorqPiece", shape, rows.graph.listed, columns, width, index, piece, first, bytes),
      ],
    },
  ];
  const compiled = compile(request, { workspace: { type: "solver" }, prefix: "encoder", entries });
  const estimates = entries.map(({ name }) => compiled.estimate(name));
  const codeBytes = estimates.reduce((total, one) => total + one.codeBytes, GLUE.codeBytes);
  return {
    compiled,
    estimate: {
      codeBytes,
      stackBytes: GLUE.stackBytes + Math.max(...estimates.map((one) => one.stackBytes)),
    },
  };
}

/** The order of the work is the same for every message, so it is found now, and its arrays become tables. */
function raptorqEncoders(code: RaptorqCode, request: Request): Part[] {
  const { target } = request;
  const { sources, symbolBytes } = code.rateless;
  const rows = rowsOf(code);
  const { graph } = rows;
  const found = sourceReception(graph).substitution.dense.sparse;
  const room = { symbols: sources, edges: found.starts[found.rows] as number, inactive: found.inactive };
  const ordered = receive(createReception(graph, room), intRange(0, sources));
  const slots = slotCount(graph, ordered.substitution.dense.rank);
  const symbolWords = Math.ceil(symbolBytes / 4);
  const stackWords = target.core === "host" ? STACK_WORDS.server : STACK_WORDS.device;
  const pieceWords = Math.max(1, Math.min(symbolWords, Math.floor(stackWords / slots)));
  const state = encoderState([
    field("int32_t", "columns", slots * symbolWords),
    field("uint32_t", "index"),
    field("size_t", "sent"),
    field("uint8_t", "symbol", symbolBytes),
  ]);
  if (Math.max(structBytes(target, state), code.sentBits / 8) > target.maxObjectBytes) return [];

  const { compiled, estimate } = compileEncoder(code, request, rows, ordered);
  const inC = target.language === "c";
  const data = {
    ...sizesView(code),
    symbolWords,
    pieceWords,
    repairs: code.size.count > sources,
    inPieces: pieceWords < symbolWords,
    columnWords: slots * symbolWords,
    stackWords: slots * pieceWords,
    counter: indexType(code.size.count),
  };
  const pointers = [field("int32_t *", "columns"), field("const uint8_t *", "message")];
  const sizes = ["width", "first", "bytes"].map((size) => field("size_t", size));
  const solver = {
    name: "solver",
    meaning: "A piece of every symbol, while it is solved",
    fields: [...pointers, ...sizes, ...compiled.fields],
  };
  const source = (): string =>
    render(`fountain/raptorq.${inC ? "c" : "ts"}`, request, {
      ...data,
      solver: declareStructs(request, solver),
      kernels: compiled.source(),
    });
  const terms = substitutionTerms(rows, room);
  const repairs = code.size.count - sources;
  const instructions =
    Math.ceil(symbolWords / pieceWords) *
      (terms * (30 + 6 * pieceWords) + repairs * (600 + 100 * pieceWords)) +
    30 * sources * symbolBytes;
  return [
    {
      name: request.name,
      role: "encoder",
      code,
      plan: "ordered",
      summary: `RaptorQ (RFC 6330) encoder for ${sources} symbols of ${symbolBytes} bytes. Its tables hold the order in which the intermediate symbols are solved.`,
      features: inC ? ["encode", "encodeStream"] : ["encode"],
      estimate: {
        workspaceBytes: inC ? 0 : 4 * data.columnWords,
        codeBytes: estimate.codeBytes,
        stackBytes: inC ? 4 * data.stackWords + compiled.workspaceBytes + estimate.stackBytes : 0,
        instructions,
        worstInstructions: instructions,
      },
      units: [{ tables: compiled.tables, source }],
      macros: render("fountain/sizes.h", request, data),
      declarations: `${declareStructs(request, state)}\n\n${render("fountain/raptorq.h", request, data)}`,
      loader: loaderOf("sender", request, data, ["prepare", "symbolAt", "blocksPrepared"]),
      probes: [symbolProbe(code, request)],
    },
  ];
}

export const RAPTORQ_EMITTER: Emitter<RaptorqCode> = {
  accepts: (code): code is RaptorqCode => code instanceof RaptorqCode,
  encoders: raptorqEncoders,
  decoders(code, options, request) {
    // It refuses any other decoder.
    code.createDecoder(options);
    return (request.target.language === "c" ? peelingInFlash : peelingInMemory)(code, request);
  },
};
