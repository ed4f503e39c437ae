import { PRIOR, SCHEDULE } from "../../../core/decoding/options.ts";
import { hardLlrOf, sourceLlr } from "../../../core/decoding/settings.ts";
import {
  type Algorithm,
  type DecoderWith,
  iterateUntilDecoded,
  steppedDecoder,
} from "../../../core/decoding/stepped.ts";
import { packBits } from "../../../math/algebra/bits.ts";
import { clamp } from "../../../math/numeric/arrays.ts";
import { control } from "./choose.ts";
import { graphDecoder } from "./descriptor.ts";
import type { Graph } from "./graph.ts";
import type { FloatSettings } from "./settings.ts";

/** The largest product of tanh whose logarithm is finite. It caps a message near 36. */
const NEARLY_ONE = 1 - 2 ** -51;

/** Stands for an infinite input, and keeps the sum of two opposite ones a number. */
const CERTAIN = 1e4;

/** Gallager 1960, ch. IV, eq. 4.1, in double precision and natural-log units. */
class FloatSumProduct implements Algorithm {
  readonly posteriors: Float64Array;
  private readonly graph: Graph;
  private readonly settings: FloatSettings;
  private readonly input: Float64Array;
  private readonly messages: Float64Array;
  /** By place in the current row: what the bit says, tanh of half of that, and the product before it. */
  private readonly incoming: Float64Array;
  private readonly factors: Float64Array;
  private readonly before: Float64Array;

  constructor(graph: Graph, settings: FloatSettings) {
    this.graph = graph;
    this.settings = settings;
    this.posteriors = new Float64Array(graph.columns);
    this.input = new Float64Array(graph.sentColumns.length);
    this.messages = new Float64Array(graph.edgeColumn.length);
    this.incoming = new Float64Array(graph.maxDegree);
    this.factors = new Float64Array(graph.maxDegree);
    this.before = new Float64Array(graph.maxDegree);
  }

  readonly soft = {
    extrinsic: (out: Int16Array): void => {
      for (let index = 0; index < out.length; index++) {
        const llr = this.extrinsicOf(index);
        out[index] = Math.sign(llr) * Math.min(32767, Math.round(Math.abs(llr) * this.settings.llrScale));
      }
    },
    update: (llr: Int8Array): void => this.setInput(llr, this.settings.llrMax, this.settings.llrScale),
  };

  readonly softFloat = {
    begin: (llr: Float32Array): void => {
      this.messages.fill(0);
      this.softFloat.update(llr);
    },
    extrinsic: (out: Float32Array): void => {
      for (let index = 0; index < out.length; index++) out[index] = this.extrinsicOf(index);
    },
    update: (llr: Float32Array): void => this.setInput(llr, CERTAIN, 1),
  };

  begin(llr: Int8Array): void {
    this.messages.fill(0);
    this.soft.update(llr);
  }

  iterate(): void {
    const { rowStart } = this.graph;
    for (let row = 1; row < rowStart.length; row++) {
      this.updateCheck(rowStart[row - 1] as number, rowStart[row] as number);
    }
    if (this.settings.schedule === "flooding") this.sumPosteriors();
  }

  isDecoded(): boolean {
    const { posteriors } = this;
    const { rowStart, edgeColumn, messageColumns } = this.graph;
    for (let row = 1; row < rowStart.length; row++) {
      let odd = 0;
      for (let edge = rowStart[row - 1] as number; edge < (rowStart[row] as number); edge++) {
        odd ^= Number((posteriors[edgeColumn[edge] as number] as number) < 0);
      }
      if (odd !== 0) return false;
    }
    // Where nothing arrived, a prior alone would make a codeword.
    return messageColumns.every((column) => posteriors[column] !== 0) && this.input.some((llr) => llr !== 0);
  }

  readonly finish = (message: Uint8Array): void => {
    message.set(
      packBits(this.graph.messageColumns.map((column) => Number((this.posteriors[column] as number) < 0))),
    );
  };

  private extrinsicOf(index: number): number {
    const column = this.graph.sentColumns[index] as number;
    return column < 0 ? CERTAIN : (this.posteriors[column] as number) - (this.input[index] as number);
  }

  private setInput(llr: ArrayLike<number>, limit: number, scale: number): void {
    for (let index = 0; index < this.input.length; index++) {
      this.input[index] = clamp(llr[index] || 0, -limit, limit) / scale;
    }
    this.sumPosteriors();
  }

  private sumPosteriors(): void {
    const { posteriors, input, messages } = this;
    const { sentColumns, messageColumns, shortenedColumns, edgeColumn } = this.graph;
    const prior = sourceLlr(this.settings);
    posteriors.fill(0);
    for (const column of messageColumns) posteriors[column] = prior;
    for (const column of shortenedColumns) posteriors[column] = CERTAIN;
    for (let index = 0; index < input.length; index++) {
      const column = sentColumns[index] as number;
      if (column >= 0) posteriors[column] = (posteriors[column] as number) + (input[index] as number);
    }
    for (let edge = 0; edge < messages.length; edge++) {
      const column = edgeColumn[edge] as number;
      posteriors[column] = (posteriors[column] as number) + (messages[edge] as number);
    }
  }

  /** Products from both ends leave out each bit with no division, so that an erasure is safe. */
  private updateCheck(first: number, end: number): void {
    const { posteriors, messages, incoming, factors, before } = this;
    const { edgeColumn } = this.graph;
    const layered = this.settings.schedule === "layered";
    let product = NEARLY_ONE;
    for (let edge = first; edge < end; edge++) {
      const value = (posteriors[edgeColumn[edge] as number] as number) - (messages[edge] as number);
      const odds = Math.exp(-Math.abs(value));
      const factor = (Math.sign(value) * (1 - odds)) / (1 + odds);
      incoming[edge - first] = value;
      factors[edge - first] = factor;
      before[edge - first] = product;
      product *= factor;
    }
    let after = 1;
    for (let edge = end - 1; edge >= first; edge--) {
      const others = (before[edge - first] as number) * after;
      const message = Math.log((1 + others) / (1 - others));
      after *= factors[edge - first] as number;
      messages[edge] = message;
      if (layered) posteriors[edgeColumn[edge] as number] = (incoming[edge - first] as number) + message;
    }
  }
}

function floatDecoder(graph: Graph, settings: FloatSettings): DecoderWith<FloatSettings> {
  const algorithm = new FloatSumProduct(graph, settings);
  return {
    ...steppedDecoder(settings, hardLlrOf(settings), algorithm),
    decodeFloat(llr, message) {
      algorithm.softFloat.begin(llr);
      const status = iterateUntilDecoded(settings, algorithm);
      algorithm.finish(message);
      return status;
    },
  };
}

export const FLOAT = graphDecoder<FloatSettings>({
  name: "float",
  options: { ...SCHEDULE, ...PRIOR },
  modelOnly: "is the reference, and runs only in the model. Its integer form is --decoder sum-product.",
  settings: (_outline, options) => ({
    decoder: "float",
    ...control(options, "flooding"),
    llrScale: options.llrScale ?? 8,
    llrMax: options.llrMax ?? 127,
  }),
  onGraph: floatDecoder,
});
