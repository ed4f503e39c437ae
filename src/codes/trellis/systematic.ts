// Ratzer 2003, appendix E: where T is a square part of G, the encoder T⁻¹G sends its inputs and has the same code.

import { upTo } from "../../math/numeric/arrays.ts";
import { controllerForm, memoryOf, observerForm, type Wiring } from "./circuit.ts";

type Rows = readonly (readonly number[])[];

function product(first: number, second: number): number {
  return upTo(memoryOf([second]) + 1).reduce((sum, bit) => sum ^ (((second >> bit) & 1) * (first << bit)), 0);
}

function divide(dividend: number, divisor: number): { quotient: number; remainder: number } {
  let [quotient, remainder] = [0, dividend];
  while (memoryOf([remainder]) >= memoryOf([divisor])) {
    const shift = memoryOf([remainder]) - memoryOf([divisor]);
    quotient += 2 ** shift;
    remainder = (remainder ^ (divisor << shift)) >>> 0;
  }
  return { quotient, remainder };
}

/** Cancels the factor that all share, which is what makes an encoder catastrophic. */
export function lowestTerms(polynomials: readonly number[]): number[] {
  const common = (a: number, b: number): number => (b === 0 ? a : common(b, divide(a, b).remainder));
  const factor = polynomials.reduce(common);
  return polynomials.map((polynomial) => divide(polynomial, factor).quotient);
}

/** The determinant of these columns. Its bit for the present is at the sum of the rows' memories. */
function minor([row, ...rest]: Rows, columns: readonly number[]): number {
  if (row === undefined) return 1;
  const without = (column: number): number[] => columns.filter((other) => other !== column);
  return columns.reduce(
    (sum, column) => sum ^ product(row[column] as number, minor(rest, without(column))),
    0,
  );
}

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));
}

/** The first outputs whose determinant is 1 + f(D), so that feedback can divide by it. */
export function systematicOutputs(rows: Rows): number[] | undefined {
  const { memory } = controllerForm(rows);
  return subsets(upTo(rows[0]?.length ?? 0), rows.length).find(
    (columns) => memoryOf([minor(rows, columns)]) === memory,
  );
}

/** For one parity bit: the observer form, whose polynomials are the minors of G, and which has the fewest delays. */
export function observerOf(
  rows: Rows,
  outputs: readonly number[],
): { wiring: Wiring; polynomials: number[]; feedback: number } {
  const all = upTo(rows.length + 1);
  const parity = all.find((column) => !outputs.includes(column)) as number;
  const order = [...outputs, parity];
  const minors = lowestTerms(
    order.map((column) =>
      minor(
        rows,
        all.filter((other) => other !== column),
      ),
    ),
  );
  const [polynomials, feedback] = [minors.slice(0, -1), minors.at(-1) as number];
  const observer = observerForm(polynomials, feedback);
  const step: Wiring["step"] = (state, input) => {
    const move = observer.step(state, input);
    return { ...move, outputs: all.map((column) => move.outputs[order.indexOf(column)] as number) };
  };
  return { wiring: { ...observer, step }, polynomials, feedback };
}

/** For any rate: G's own registers, fed at each step with whatever makes these outputs equal the input. */
export function steeredForm(rows: Rows, outputs: readonly number[]): Wiring {
  const plain = controllerForm(rows);
  const step: Wiring["step"] = (state, input) => {
    for (let fed = 0; ; fed++) {
      const move = plain.step(state, fed);
      if (outputs.reduce((bits, at) => 2 * bits + (move.outputs[at] as number), 0) === input) return move;
    }
  };
  return { ...plain, step };
}
