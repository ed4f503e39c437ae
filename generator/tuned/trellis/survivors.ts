import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import { type Table, table } from "../../plan/table.ts";

/** Whether the state is a shift register, so that the state a branch leaves is the low bits of its number. */
export function isShiftRegister({ inputs, states, previous }: Trellis): boolean {
  return inputs === 1 && previous.every((state, branch) => state === branch % states);
}

/** The branches' tables, for templates that read `previous` and `labels`. */
export function branchTables(trellis: Trellis): { previous: Table | undefined; labels: Table } {
  const perLine = 8;
  return {
    previous: isShiftRegister(trellis)
      ? undefined
      : table(
          "previous",
          "The state that each branch leaves. The ways into a state stand together.",
          trellis.previous,
          { perLine },
        ),
    labels: table(
      "labels",
      "Each branch's output bits and then its input bits, the first at the top.",
      trellis.labels,
      { hex: true, perLine },
    ),
  };
}

/**
 * States 2j and 2j + 1 lead to j and j + states / 2. Where every polynomial has its first and last tap, the straight
 * branches of such a butterfly send the same bits, and the crossed ones their complement. This gives those bits.
 */
export function butterflyOutputs(trellis: Trellis): Uint16Array | undefined {
  const { states, outputs, labels } = trellis;
  if (!isShiftRegister(trellis) || states < 16) return undefined;
  const sent = (branch: number): number => (labels[branch] as number) >> 1;
  const straight = Uint16Array.from({ length: states / 2 }, (_, j) => sent(2 * j));
  const isRegular = (bits: number, j: number): boolean =>
    sent(2 * j + 1 + states) === bits &&
    [1, states].every((offset) => sent(2 * j + offset) + bits === 2 ** outputs - 1);
  return straight.every(isRegular) ? straight : undefined;
}

/** What templates/trellis/select.c prints. */
interface SelectView {
  /** The type of a state's cost. */
  readonly metric: "int16_t" | "int8_t";
  readonly narrow: boolean;
  readonly inputs: number;
  readonly outputs: number;
  readonly states: number;
  readonly half: number;
  readonly rowBytes: number;
  readonly choiceBits: number;
  readonly choicesPerByte: number;
  readonly ways: number;
  readonly outputLabels: number;
  /** The label whose outputs are all 1. */
  readonly allOutputs: number;
}

/** How scalar code adds, compares and selects. */
export interface Survivors {
  readonly kind: "butterflies" | "branches";
  readonly tables: Readonly<Record<string, Table | undefined>>;
  readonly data: SelectView;
}

export function survivorsOf(trellis: Trellis, narrow: boolean = false): Survivors {
  const { inputs, outputs, states } = trellis;
  const choiceBits = inputs === 3 ? 4 : inputs;
  const straight = butterflyOutputs(trellis);
  const data: SelectView = {
    metric: narrow ? "int8_t" : "int16_t",
    narrow,
    inputs,
    outputs,
    states,
    half: states / 2,
    rowBytes: Math.ceil((states * choiceBits) / 8),
    choiceBits,
    choicesPerByte: 8 / choiceBits,
    ways: 2 ** inputs,
    outputLabels: 2 ** outputs,
    allOutputs: 2 ** outputs - 1,
  };
  if (straight === undefined) return { kind: "branches", tables: branchTables(trellis), data };
  const meaning = "What the straight branches of each butterfly send.";
  return {
    kind: "butterflies",
    tables: { butterflies: table("butterflies", meaning, straight, { perLine: 8 }) },
    data,
  };
}
