import { sum } from "../../../src/math/numeric/arrays.ts";
import type { Target } from "../../../targets/target.ts";
import type { Estimate } from "../part.ts";
import type { Piece } from "../piece.ts";
import { CORES } from "./cores.ts";
import { bytesOf } from "./prices.ts";

/** Of a plan's main function, without the parts that it calls. Instructions are those of a Cortex-M0. */
export interface Cost {
  readonly pieces: readonly Piece[];
  /** Where the pieces give no stack: return addresses, saved registers and scalars on a Cortex-M0. */
  readonly stack?: number;
  /** Stack that needs no scaling for the core, such as arrays. */
  readonly localBytes?: number;
  /** The whole, with the workspaces of the parts that it calls. */
  readonly workspaceBytes?: number;
  readonly instructions: number;
  readonly worstInstructions?: number;
}

/** `called` are the estimates of the parts that the plan calls, one after another. */
export function estimateOf(cost: Cost, target: Target, ...called: readonly Estimate[]): Estimate {
  const { pieces, stack = 0, localBytes = 0, workspaceBytes = 0 } = cost;
  const { instructions, worstInstructions = instructions } = cost;
  const core = CORES[target.core];
  // An 8-bit core's addresses and registers take half the room.
  const frame: Piece = { amount: stack, stack: [1, 1, 1, 0.5, 0.5] };
  const ownStack = bytesOf([...pieces, frame], "stack", target) + (core.stack > 0 ? localBytes : 0);
  const each = (figure: Exclude<keyof Estimate, "priced">): number[] =>
    called.map((estimate) => estimate[figure]);
  const deepest = called.toSorted((a, b) => b.stackBytes - a.stackBytes)[0];
  return {
    priced: {
      code: [...pieces, ...called.flatMap(({ priced }) => priced?.code ?? [])],
      stack: [...pieces, ...(deepest?.priced?.stack ?? [])],
    },
    workspaceBytes,
    codeBytes: bytesOf(pieces, "code", target) + sum(each("codeBytes")),
    stackBytes: ownStack + Math.max(0, ...each("stackBytes")),
    instructions: core.time * instructions + sum(each("instructions")),
    worstInstructions: core.time * worstInstructions + sum(each("worstInstructions")),
  };
}

export function estimateCycles({ core }: Target, instructions: number): number {
  return Math.round(instructions * CORES[core].cycles);
}
