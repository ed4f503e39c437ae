import { iterateUntilDecoded } from "../../core/decoding/stepped.ts";
import { LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { normalise } from "../../math/numeric/probability.ts";
import { decideField, type FieldGraph } from "./decode.kernel.ts";
import type { FieldMatrix } from "./eliminate.ts";

/** No check rules a value out, so its message can always be divided out again. */
const FLOOR = 1e-15;

/**
 * The reference: Ratzer 2003, eq. 2.5 and 2.9, layered, in double precision. It convolves directly, with no
 * transform. Like `decodeField`, it starts from the costs in `graph.posteriors`.
 */
export function floatFieldDecoder(
  { field, matrix, weights }: FieldMatrix,
  graph: FieldGraph,
  degree: number,
): (message: Uint8Array) => number {
  const q = field.order;
  const beliefs = new Float64Array(q * matrix.n);
  const messages = new Float64Array(q * matrix.ones);
  const sums = new Uint8Array(q * q).map((_, at) => field.add(Math.floor(at / q), at % q));
  // By place in a row: the law of its weighted symbol, of the sum before it, and of the sum from it on.
  const [terms, before, after] = [0, 1, 2].map(() => new Float64Array(q * (degree + 1))) as [
    Float64Array,
    Float64Array,
    Float64Array,
  ];
  const others = new Float64Array(q);
  const convolve = (
    a: Float64Array,
    aAt: number,
    b: Float64Array,
    bAt: number,
    out: Float64Array,
    at: number,
  ): void => {
    for (let value = 0; value < q; value++) out[at + value] = 0;
    for (let x = 0, pair = 0; x < q; x++) {
      for (let y = 0; y < q; y++) {
        const sum = at + (sums[pair++] as number);
        out[sum] = (out[sum] as number) + (a[aAt + x] as number) * (b[bAt + y] as number);
      }
    }
  };
  const updateCheck = (first: number, count: number): void => {
    for (let place = 0, edge = first; place < count; place++, edge++) {
      const column = q * (matrix.edgeColumn[edge] as number);
      for (let value = 0; value < q; value++) {
        beliefs[column + value] =
          (beliefs[column + value] as number) / (messages[q * edge + value] as number);
        terms[q * place + field.multiply(weights[edge] as number, value)] = beliefs[column + value] as number;
      }
      normalise(terms, q * place, q);
      convolve(before, q * place, terms, q * place, before, q * place + q);
    }
    for (let value = 0; value < q; value++) after[q * count + value] = Number(value === 0);
    for (let place = count - 1, edge = first + place; place >= 0; place--, edge--) {
      const column = q * (matrix.edgeColumn[edge] as number);
      convolve(before, q * place, after, q * place + q, others, 0);
      convolve(terms, q * place, after, q * place + q, after, q * place);
      for (let value = 0; value < q; value++) {
        const told = FLOOR + (others[field.negate(field.multiply(weights[edge] as number, value))] as number);
        messages[q * edge + value] = told;
        beliefs[column + value] = (beliefs[column + value] as number) * told;
      }
      normalise(beliefs, column, q);
    }
  };
  before[0] = 1;
  return (message) => {
    const { posteriors } = graph;
    for (let at = 0; at < beliefs.length; at += q) {
      const least = Math.min(...posteriors.subarray(at, at + q));
      for (let value = at; value < at + q; value++)
        beliefs[value] = FLOOR + Math.exp((least - (posteriors[value] as number)) / 2 ** LOG_SHIFT);
    }
    messages.fill(1);
    return iterateUntilDecoded(graph, {
      iterate() {
        for (let row = 0; row < matrix.m; row++)
          updateCheck(matrix.rowStart[row] as number, matrix.row(row).length);
      },
      isDecoded() {
        // Any falling function of the belief serves to decide by.
        for (let at = 0; at < beliefs.length; at++) posteriors[at] = -(2 ** 12) * (beliefs[at] as number);
        return decideField(graph, message);
      },
    });
  };
}
