import { hexId } from "../../../src/core/code.ts";
import { InputError } from "../../../src/input/errors.ts";
import type { AnyDecoderSettings } from "../../../src/registry/decoders.ts";
import { C99 } from "../../../targets/c99.ts";
import { VERSION } from "../../../targets/version.ts";
import { quoteWord } from "../../folder/command-line.ts";
import { hexDigits } from "../../plan/print/literals.ts";
import { render } from "../../plan/print/render.ts";
import { tableLines } from "../../plan/print/table.ts";
import type { ReceivedFrame } from "../../plan/probes/frames.ts";
import type { State, Trace } from "../../plan/probes/trace.ts";
import type { TableType } from "../../plan/table.ts";
import { type Reference, traceOf } from "./stimulus.ts";

export interface Vectors extends Reference {
  /** The prefix of macros, parameters and arrays. */
  readonly name: string;
  /** The CODE. */
  readonly text: string;
  readonly traces: readonly Trace[];
}

/** One memory of a test bench: rows of one length, back to back. */
interface Memory {
  readonly name: string;
  readonly meaning: string;
  readonly bits: number;
  readonly signed: boolean;
  readonly rows: readonly { readonly label: string; readonly values: ArrayLike<number> }[];
}

const MOST_VALUES = 2e7;

export function traceFrames(reference: Reference, frames: readonly ReceivedFrame[]): Trace[] {
  let values = 0;
  return frames.map((frame, index) => {
    const trace = traceOf(reference, frame);
    values += trace.states.reduce(
      (sum, state) => sum + state.posteriors.length + state.checks.length,
      reference.code.sentBits,
    );
    if (values <= MOST_VALUES) return trace;
    throw new InputError(
      `the first ${index + 1} frames already hold over ${MOST_VALUES / 1e6} million values. Ask for fewer --frames or --iterations.`,
    );
  });
}

/** The stated width, or more where a value needs it. */
function signedBits(stated: number | undefined, rows: Memory["rows"]): number {
  let sizes = 0;
  for (const { values } of rows) {
    for (let index = 0; index < values.length; index++)
      sizes |= (values[index] as number) ^ ((values[index] as number) >> 31);
  }
  return Math.max(stated ?? 8, 33 - Math.clz32(sizes));
}

function memoriesOf({ decoder, traces }: Vectors): Memory[] {
  const settings: AnyDecoderSettings = decoder.settings;
  const byFrame = (pick: (trace: Trace) => ArrayLike<number>): Memory["rows"] =>
    traces.map((trace, frame) => ({ label: `frame ${frame}: ${trace.label}`, values: pick(trace) }));
  const byIteration = (key: keyof State): Memory["rows"] =>
    traces.flatMap(({ states }, frame) =>
      states.map((state, done) => ({ label: `frame ${frame}, iteration ${done + 1}`, values: state[key] })),
    );
  const plain = (name: string, meaning: string, bits: number, rows: Memory["rows"]): Memory => ({
    name,
    meaning,
    bits,
    signed: false,
    rows,
  });
  const soft = (name: string, meaning: string, stated: number | undefined, rows: Memory["rows"]): Memory => ({
    name,
    meaning,
    bits: signedBits(stated, rows),
    signed: true,
    rows,
  });
  return [
    plain(
      "message",
      "the encoder's input, as bytes",
      8,
      byFrame((trace) => trace.message),
    ),
    plain(
      "codeword",
      "the encoder's output, as bytes",
      8,
      byFrame((trace) => trace.codeword),
    ),
    soft(
      "llr",
      "the decoder's input",
      settings.llrBits,
      byFrame((trace) => trace.llr),
    ),
    plain(
      "decoded",
      "the decoder's output, as bytes",
      8,
      byFrame((trace) => trace.decoded.message),
    ),
    plain(
      "ok",
      "1 where the frame was decoded",
      1,
      byFrame((trace) => [Number(trace.decoded.ok)]),
    ),
    plain(
      "iterations",
      "the iterations run",
      16,
      byFrame((trace) => [trace.decoded.iterations]),
    ),
    soft(
      "posteriors",
      "the posteriors after each iteration",
      settings.posteriorBits,
      byIteration("posteriors"),
    ),
    soft("checks", "the checks' messages after each iteration", settings.checkBits, byIteration("checks")),
  ].filter(({ rows }) => (rows[0]?.values.length ?? 0) > 0);
}

function sharedView(vectors: Vectors, memories: readonly Memory[]): object {
  const { name, text, code, decoder, inverted, traces } = vectors;
  const sizes = memories.flatMap((memory) => [
    { key: `${memory.name.toUpperCase()}_WIDTH`, value: memory.bits },
    { key: `${memory.name.toUpperCase()}_LENGTH`, value: memory.rows[0]?.values.length },
  ]);
  const counts = {
    FRAMES: traces.length,
    STATES: traces.reduce((sum, trace) => sum + trace.states.length, 0),
    MESSAGE_BITS: code.messageBits,
    CODEWORD_BITS: code.sentBits,
  };
  return {
    name,
    title: `Golden vectors of ${quoteWord(text)} (${hexId(code)}), by parityforge ${VERSION}.${inverted ? " Positive values favour 1." : ""}`,
    settings: JSON.stringify(decoder.settings),
    constants: [...Object.entries(counts).map(([key, value]) => ({ key, value })), ...sizes],
  };
}

/** A file for each memory, one word a line, and their sizes as Verilog parameters. */
export function hexFiles(vectors: Vectors): Map<string, string> {
  const memories = memoriesOf(vectors);
  const files = memories.map(({ name, meaning, bits, signed, rows }): [string, string] => {
    const word = (value: number): string => hexDigits(value & (2 ** bits - 1), bits);
    const blocks = rows.map(({ label, values }) => `// ${label}\n${Array.from(values, word).join("\n")}\n`);
    const form = `${bits}-bit words${signed ? " in two's complement" : ""}`;
    return [`${name}.hex`, `// parityforge vectors: ${meaning}; ${form}.\n${blocks.join("")}`];
  });
  const scope = { name: vectors.name, target: C99 };
  return new Map([
    ...files,
    ["parameters.vh", render("golden-model/parameters.vh", scope, sharedView(vectors, memories))],
  ]);
}

/** Ten cycles for each value that the model would show, were it to run every iteration. */
function patienceOf({ code, decoder, traces }: Vectors): number {
  const { posteriors = [], checks = [] } = traces[0]?.states[0] ?? {};
  const values = (code.sentBits + posteriors.length + checks.length) * (decoder.settings.iterations ?? 1);
  return Math.min(2 ** 30, Math.max(1_000_000, 10 * values));
}

/** The files of `hexFiles`, and a SystemVerilog module that holds a decoder to them. */
export function testBenchFiles(vectors: Vectors): Map<string, string> {
  const memories = memoriesOf(vectors);
  const hasPosteriors = memories.some(({ name }) => name === "posteriors");
  const files = [
    { name: "llr", last: "FRAMES*LLR_LENGTH-1" },
    ...(hasPosteriors ? [{ name: "posteriors", last: "STATES*POSTERIORS_LENGTH-1" }] : []),
    { name: "decoded", last: "FRAMES*DECODED_LENGTH-1" },
    { name: "ok", last: "FRAMES-1" },
    { name: "iterations", last: "FRAMES-1" },
  ];
  const view = { ...sharedView(vectors, memories), hasPosteriors, files, patience: patienceOf(vectors) };
  const bench = render("golden-model/testbench.sv", { name: vectors.name, target: C99 }, view);
  return hexFiles(vectors).set("testbench.sv", bench);
}

export function cHeader(vectors: Vectors): string {
  const memories = memoriesOf(vectors);
  const arrays = memories.map(({ name, meaning, bits, signed, rows }) => {
    const type = `${signed ? "" : "u"}int${bits <= 8 ? 8 : bits <= 16 ? 16 : 32}_t` as TableType;
    const length = rows[0]?.values.length;
    const lines = (values: ArrayLike<number>): string[] =>
      tableLines({ name, meaning, type, values, hex: bits === 8 }, "u");
    return {
      name,
      meaning,
      type,
      shape: `[${rows.length}]${name === "ok" || name === "iterations" ? "" : `[${length}]`}`,
      flat:
        name === "ok" || name === "iterations"
          ? lines(rows.map(({ values }) => values[0] as number))
          : undefined,
      rows: rows.map(({ label, values }) => ({ label, lines: lines(values) })),
    };
  });
  return render(
    "golden-model/vectors.h",
    { name: vectors.name, target: C99 },
    { ...sharedView(vectors, memories), arrays },
  );
}
