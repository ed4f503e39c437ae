import type { Unit } from "../../../plan/part.ts";

/** One way to decode batches on a vector target. */
export interface BatchMethod {
  readonly plan: string;
  readonly summary: string;
  readonly batchBytes: number;
  /** Set where the unit also takes over the decoding of one frame. */
  readonly frameBytes: number | undefined;
  readonly codeBytes: number;
  /** For an iteration of one frame in a full batch. */
  readonly instructions: number;
  readonly unit: Unit;
}
