import type { FountainCode } from "../../../src/codes/fountain/code.ts";
import { meanDegree } from "../../../src/codes/fountain/degrees.ts";
import { PRECODE_WEIGHT } from "../../../src/codes/fountain/rows.kernel.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import type { Target } from "../../../targets/target.ts";
import type { Cost } from "../../plan/cost/estimate.ts";
import { devicePieces, encoderPieces, softPieces } from "./prices.ts";
import type { RowsView } from "./view.ts";

type RowTraits = RowsView["pieces"] & Record<"base" | "precode" | "systematic" | "ts004", boolean>;

function rowTraits({ block }: FountainCode, rows: RowsView): RowTraits {
  return {
    ...rows.pieces,
    base: true,
    precode: block.shape.checks > 0,
    systematic: block.isSystematicLt,
    ts004: block.isTs004,
  };
}

/** A module also holds its runtime, and the rows of the schemes that its code does not use. */
function isModule({ language }: Target): boolean {
  return language === "assemblyscript";
}

function timeOf(
  { wordBits }: Target,
  typical: number,
  worst: number = 1.2 * typical,
): Pick<Cost, "instructions" | "worstInstructions"> {
  // Rows are drawn in 32-bit arithmetic, which costs an 8-bit core more than other code does.
  const factor = wordBits === 8 ? 1.4 : 1;
  return { instructions: factor * typical, worstInstructions: factor * worst };
}

/** For a frame: the columns that its rows list, and the instructions on a Cortex-M0 that draw them. */
function rowWork({ block, size }: FountainCode): { columns: number; instructions: number } {
  const { sources } = block.shape;
  if (block.isTs004) {
    const columns = sources + ((size.count - sources) * sources) / 2;
    return { columns, instructions: 100 * columns };
  }
  const columns = size.count * meanDegree(block.shape);
  return { columns, instructions: 400 * size.count + 12 * columns };
}

function lineBytes({ block }: FountainCode): number {
  return block.isTs004 ? byteLength(block.shape.sources) : 0;
}

export function encoderCost(code: FountainCode, target: Target, rows: RowsView): Cost {
  const { shape, symbolBits, symbolBytes, isSystematicLt } = code.block;
  const bits = symbolBits % 8 !== 0;
  const work = rowWork(code);
  const taken = work.columns * (shape.checks > 0 ? 1 + PRECODE_WEIGHT : 1);
  const pieces = encoderPieces({
    ...rowTraits(code, rows),
    module: isModule(target),
    bits,
    oneByte: symbolBits === 8,
    streamed: bits && (symbolBits > 1 || isSystematicLt),
    blockOfBits: bits && isSystematicLt,
    precodeOfBits: bits && shape.checks > 0,
    multiplies: (symbolBytes & (symbolBytes - 1)) !== 0,
    // Constants past a byte take more room.
    wide: shape.sources > 255,
  });
  return {
    pieces,
    localBytes: lineBytes(code) + (bits && isSystematicLt ? byteLength(code.messageBits) : 0),
    ...timeOf(target, work.instructions + taken * (12 + (bits ? 16 * symbolBits : 8 * symbolBytes))),
  };
}

export function deviceCost(
  code: FountainCode,
  target: Target,
  rows: RowsView,
  { rowBytes, buffer, group }: Readonly<Record<"rowBytes" | "buffer" | "group", number>>,
): Cost {
  const { shape, symbolBytes, isSystematic } = code.block;
  const { sources } = shape;
  const moving = (bytes: number): number => 70 * Math.ceil(bytes / buffer) + 7 * bytes;
  // The share of a row that elimination fills in. Repair rows of a systematic code are dense from the start.
  const density = isSystematic ? 0.5 : 0.17;
  const session = (unknown: number): number => {
    const reducing = (unknown ** 2 / 2) * (90 + density * (moving(rowBytes) + moving(symbolBytes)));
    const reads = (unknown / group) * sources * (1 - (1 - density) ** group);
    const solving = 0.8 * reads * moving(symbolBytes) + unknown * sources * (25 + 2 * density * symbolBytes);
    return (
      sources * 4 * moving(symbolBytes) + (isSystematic ? 90 * unknown * sources : 0) + reducing + solving
    );
  };
  const { missing } = code.device;
  return {
    pieces: devicePieces({ ...rowTraits(code, rows), inPieces: buffer < Math.max(rowBytes, symbolBytes) }),
    ...timeOf(
      target,
      session(isSystematic ? Math.min(missing, sources / 10) : missing),
      1.2 * session(missing),
    ),
  };
}

const TYPICAL_ITERATIONS = 8;

export function softCost(
  code: FountainCode,
  target: Target,
  rows: RowsView,
  { edges, iterations, majority }: { edges: number; iterations: number; majority: boolean },
): Cost {
  const { symbolBits } = code;
  const round = 2 * rowWork(code).instructions + edges * symbolBits * (majority ? 70 : 140);
  return {
    pieces: softPieces({
      ...rowTraits(code, rows),
      module: isModule(target),
      majority,
      planes: symbolBits > 1,
    }),
    localBytes: lineBytes(code),
    ...timeOf(target, Math.min(iterations, TYPICAL_ITERATIONS) * round, iterations * round),
  };
}
