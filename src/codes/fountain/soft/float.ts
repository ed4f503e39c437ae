import type { Decoder } from "../../../core/code.ts";
import { iterateUntilDecoded } from "../../../core/decoding/stepped.ts";
import { quantiseLlrs } from "../../../math/fixed/quantise.ts";
import { fountainHardLlr } from "../settings.ts";
import type { SoftDecoder } from "./decoder.ts";
import type { FountainGraph } from "./graph.kernel.ts";
import { FINE_SHIFT } from "./sum-product.kernel.ts";

/** Keeps atanh finite. */
const NEARLY_ONE = 1 - 1e-15;

function llrOfTanh(product: number): number {
  return 2 * Math.atanh(NEARLY_ONE * product);
}

/** Ndzana 2009, Algorithm 5, as he gives it: flooding, in floating point. */
class FloatPlane {
  readonly extrinsic: Float64Array;
  posteriors: Float64Array;
  private readonly messages: Float64Array;
  private readonly graph: FountainGraph;
  /** By row: tanh of half its input. */
  private readonly heard: Float64Array;

  constructor(graph: FountainGraph, columns: number, heard: Float64Array) {
    this.graph = graph;
    this.heard = heard;
    this.extrinsic = new Float64Array(graph.rows);
    this.posteriors = new Float64Array(columns);
    this.messages = new Float64Array(graph.edgeColumn.length);
  }

  iterate(): void {
    const { graph, messages, posteriors } = this;
    const sums = new Float64Array(posteriors.length);
    const told = new Float64Array(posteriors.length);
    for (let row = 0; row < graph.rows; row++) {
      const first = graph.rowStart[row] as number;
      const end = graph.rowStart[row + 1] as number;
      let product = 1;
      for (let edge = first; edge < end; edge++) {
        const llr = (posteriors[graph.edgeColumn[edge] as number] as number) - (messages[edge] as number);
        told[edge - first] = Math.tanh(llr / 2);
        messages[edge] = product;
        product *= told[edge - first] as number;
      }
      this.extrinsic[row] = llrOfTanh(product);
      product = this.heard[row] as number;
      for (let edge = end - 1; edge >= first; edge--) {
        const column = graph.edgeColumn[edge] as number;
        messages[edge] = llrOfTanh(product * (messages[edge] as number));
        sums[column] = (sums[column] as number) + (messages[edge] as number);
        product *= told[edge - first] as number;
      }
    }
    this.posteriors = sums;
  }
}

/** The reference that fixed point is measured against. `judge` lends its graph and its stop rule. */
export function floatFrameDecoder(judge: SoftDecoder): Decoder {
  const { graph, settings, block } = judge;
  const { llrScale, llrMax } = settings;
  const fine = (llr: number): number => Math.round(llr * llrScale * 2 ** FINE_SHIFT);
  const decodeFloat = (llr: Float32Array, message: Uint8Array): number => {
    judge.load(quantiseLlrs(llr, llrScale, llrMax));
    const pairs = judge.planes.map((fixed, bit) => {
      const heard = Float64Array.from({ length: graph.rows }, (_, row) =>
        row < graph.checks ? 1 : Math.tanh((llr[(row - graph.checks) * block.symbolBits + bit] ?? 0) / 2),
      );
      return { fixed, exact: new FloatPlane(graph, block.shape.columns, heard) };
    });
    const iterate = (): void => {
      for (const { fixed, exact } of pairs) {
        exact.iterate();
        fixed.posteriors.set(exact.posteriors.map(fine));
        fixed.extrinsic.set(exact.extrinsic.map(fine));
      }
    };
    const status = iterateUntilDecoded(settings, { iterate, isDecoded: () => judge.isDecoded() });
    judge.finish(message);
    return status;
  };
  return {
    settings,
    hardLlr: fountainHardLlr(settings),
    detectsFailure: true,
    decodeFloat,
    decode: (llr, message) =>
      decodeFloat(
        Float32Array.from(llr, (steps) => steps / llrScale),
        message,
      ),
  };
}
