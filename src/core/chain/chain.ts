import { InputError } from "../../input/errors.ts";
import { lengthsAfter, readsLength, type Stage } from "./stage.ts";

/** Makes a stage for the lengths, in bits and rising, that reach it. */
export type StageBuilder = (lengths: readonly number[]) => Stage;

/** Stages in the sender's order, and the lengths between them. Boundary i lies before stage i. */
export class Chain {
  readonly stages: readonly Stage[];
  /** All that may cross each boundary, in bits and rising. The first are the payload's, and the last are sent. */
  private readonly lengths: readonly (readonly number[])[];

  constructor(payloadBits: readonly number[], builders: readonly (Stage | StageBuilder)[]) {
    const lengths = [payloadBits];
    this.stages = builders.map((builder, index) => {
      const input = lengths[index] as readonly number[];
      const stage = typeof builder === "function" ? builder(input) : builder;
      lengths.push(lengthsAfter(stage, input));
      return stage;
    });
    this.lengths = lengths;
  }

  /** The boundary at the air. */
  get air(): number {
    return this.stages.length;
  }

  lengthsAt(boundary: number): readonly number[] {
    return this.lengths[boundary] as readonly number[];
  }

  leastAt(boundary: number): number {
    return this.lengthsAt(boundary)[0] as number;
  }

  mostAt(boundary: number): number {
    return this.lengthsAt(boundary).at(-1) as number;
  }

  stage(index: number): Stage {
    return this.stages[index] as Stage;
  }

  /** What a payload has become at a boundary. Past stuffing, it is the most. */
  bitsAt(boundary: number, payloadBits: number): number {
    return this.stages.slice(0, boundary).reduce((bits, stage) => stage.length(bits), payloadBits);
  }

  /** Whether the payload's length decides the length at this boundary. */
  follows(boundary: number): boolean {
    return this.stages.slice(0, boundary).every(({ kind }) => kind !== "stuffing");
  }

  /** Whether every frame has the same lengths, and stands alone. */
  get isFixed(): boolean {
    return (
      this.lengthsAt(0).length === 1 && this.follows(this.air) && !this.stages.some(({ runsOn }) => runsOn)
    );
  }

  /** From each length that leaves a stage to the longest that may have entered it. */
  inverse(index: number): ReadonlyMap<number, number> {
    const stage = this.stage(index);
    return new Map(this.lengthsAt(index).map((bits) => [stage.length(bits), bits]));
  }

  /** The stage that must be read before a receiver knows how many samples to take, or -1. */
  get measuredBy(): number {
    return this.lengthsAt(this.air).length > 1 ? this.stages.findIndex(readsLength) : -1;
  }

  /** The chain as a receiver needs it. */
  withoutPreamble(): Chain {
    const needed = this.stages.filter((stage) => !(stage.kind === "header" && stage.isPreamble));
    return needed.length === this.air ? this : new Chain(this.lengthsAt(0), needed);
  }
}

/** Such as "8 bytes", "77 bits" or "1 to 223 bytes". */
export function describeLengths(lengths: readonly number[]): string {
  const unit = lengths.every((bits) => bits % 8 === 0) ? 8 : 1;
  const [least, most] = [lengths[0], lengths.at(-1)].map((bits) => (bits as number) / unit);
  const count = lengths.length <= 4 ? lengths.map((bits) => bits / unit).join(" or ") : `${least} to ${most}`;
  return `${count} ${unit === 8 ? "byte" : "bit"}${most === 1 ? "" : "s"}`;
}

/** For a stage that works on bytes. */
export function needWholeBytes(lengths: readonly number[], why: string): void {
  const odd = lengths.find((bits) => bits % 8 !== 0);
  if (odd === undefined) return;
  throw new InputError(
    `${why}, so it takes whole bytes, and ${odd} bits reach it, where ${8 * Math.ceil(odd / 8)} would do. Put \`pad: { multiple: 8 }\` before it.`,
  );
}
