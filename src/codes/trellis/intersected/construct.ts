import { BitMatrix } from "../../../math/algebra/bit-matrix.ts";
import { byteLength, getBit, xorBit } from "../../../math/algebra/bits.kernel.ts";
import { ParityCheckMatrix } from "../../../math/matrix/matrix.ts";
import { upTo } from "../../../math/numeric/arrays.ts";
import type { ConvolutionalCode } from "../convolutional/code.ts";
import { moveOf } from "../trellis.kernel.ts";
import type { IntersectedEncoder } from "./intersected.kernel.ts";

/** The columns that have checks: all but `unchecked`, which are evenly spaced (Ratzer 2003, section 9.4). */
export function checkedColumns(n: number, unchecked: number): number[] {
  const before = (column: number): number => Math.floor((column * unchecked) / n);
  return upTo(n).filter((column) => before(column) === before(column + 1));
}

/** Deals the sockets, `weight` to a column, into rows of equal length, in the interleaver's order. */
export function dealChecks(
  n: number,
  columns: readonly number[],
  weight: number,
  order: Int32Array,
  checks: number,
): ParityCheckMatrix {
  const start = (row: number): number => Math.floor((row * order.length) / checks);
  const rows = Array.from({ length: checks }, (_, row) =>
    order
      .subarray(start(row), start(row + 1))
      .map((socket) => columns[Math.floor(socket / weight)] as number),
  );
  return ParityCheckMatrix.fromRows(n, rows);
}

/**
 * The checks that each input of the inner code upsets, as a bit mask, the last input first. Working back from the
 * end, `ofState` holds the same for each bit of the state, so the cost is linear in the length.
 */
function inputSyndromes(inner: ConvolutionalCode, matrix: ParityCheckMatrix): bigint[] {
  const { machine, pattern } = inner.shape;
  const { inputs, outputs, memory } = machine;
  const syndromes: bigint[] = [];
  let ofState: bigint[] = Array(memory).fill(0n);
  let column = matrix.n;
  for (let step = inner.steps - 1; step >= 0; step--) {
    const sent = pattern[step % pattern.length] as number;
    const ofOutputs = Array.from({ length: outputs }, (_, bit) =>
      (sent >> bit) & 1 ? matrix.column(--column).reduce((mask, row) => mask | (1n << BigInt(row)), 0n) : 0n,
    );
    const parts = [...ofOutputs, ...ofState];
    const ofMove = (state: number, input: number): bigint => {
      const move = moveOf(machine, state, input) ^ moveOf(machine, 0, 0);
      return parts.reduce((mask, part, bit) => ((move >> bit) & 1 ? mask ^ part : mask), 0n);
    };
    const inTail = step * inputs >= inner.messageBits;
    for (let bit = 0; bit < inputs && !inTail; bit++) syndromes.push(ofMove(0, 1 << bit));
    ofState = ofState.map((_, bit) =>
      ofMove(1 << bit, inTail ? (machine.tailInputs[1 << bit] as number) : 0),
    );
  }
  return syndromes;
}

/**
 * Reserves one input of the inner code for each check: the last ones that are independent, so the message comes
 * first. Where checks depend on each other, the last inputs still free make up the number, and stay 0.
 */
export function solveChecks(
  inner: ConvolutionalCode,
  matrix: ParityCheckMatrix,
): Pick<IntersectedEncoder, "reserved" | "solution"> {
  const checks = matrix.m;
  const count = inner.messageBits;
  const system = new BitMatrix(checks, count + checks);
  for (const [back, mask] of inputSyndromes(inner, matrix).entries()) {
    const digits = mask.toString(2);
    for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1))
      system.flip(digits.length - 1 - at, back);
  }
  for (let row = 0; row < checks; row++) system.flip(row, count + row);
  const rowOfInput = new Map(system.reduce(count).map((back, row) => [count - 1 - back, row]));
  const reserved = new Uint8Array(byteLength(count));
  for (const input of rowOfInput.keys()) xorBit(reserved, input, 1);
  for (let input = count - 1, missing = checks - rowOfInput.size; missing > 0; input--) {
    if (rowOfInput.has(input)) continue;
    xorBit(reserved, input, 1);
    missing--;
  }
  const solution = new Uint8Array(checks * byteLength(checks));
  for (let input = 0, start = 0; input < count; input++) {
    const row = rowOfInput.get(input);
    for (let check = 0; check < checks && row !== undefined; check++)
      xorBit(solution, start + check, system.get(row, count + check));
    start += 8 * byteLength(checks) * getBit(reserved, input);
  }
  return { reserved, solution };
}
