import type { Trellis } from "../../../src/codes/trellis/trellis.kernel.ts";
import type { Target } from "../../../targets/target.ts";
import { type Table, table } from "../../plan/table.ts";

/** 16-bit lanes in a vector. */
const LANES = { avx2: 16, neon: 8, simd128: 8 };

/** Whether the state is a shift register, so that the state a branch leaves is the low bits of its number. */
function isShiftRegister({ inputs, states, previous }: Trellis): boolean {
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
function butterflyOutputs(trellis: Trellis): Uint16Array | undefined {
  const { states, outputs, labels } = trellis;
  if (!isShiftRegister(trellis) || states < 16) return undefined;
  const sent = (branch: number): number => (labels[branch] as number) >> 1;
  const straight = Uint16Array.from({ length: states / 2 }, (_, j) => sent(2 * j));
  const isRegular = (bits: number, j: number): boolean =>
    sent(2 * j + 1 + states) === bits &&
    [1, states].every((offset) => sent(2 * j + offset) + bits === 2 ** outputs - 1);
  return straight.every(isRegular) ? straight : undefined;
}

/** How add-compare-select is printed: for templates/trellis/select.c. */
export interface Survivors {
  readonly kind: "vector" | "butterflies" | "branches";
  readonly rowBytes: number;
  readonly tables: Readonly<Record<string, Table | undefined>>;
  readonly data: object;
}

export function survivorsOf(trellis: Trellis, target: Target): Survivors {
  const { inputs, outputs, states } = trellis;
  const choiceBits = inputs === 3 ? 4 : inputs;
  const rowBytes = Math.ceil((states * choiceBits) / 8);
  const straight = butterflyOutputs(trellis);
  const lanes = target.vector && LANES[target.vector];
  const half = states / 2;
  const data = {
    inputs,
    outputs,
    states,
    half,
    rowBytes,
    choiceBits,
    choicesPerByte: 8 / choiceBits,
    ways: 2 ** inputs,
    outputLabels: 2 ** outputs,
  };
  if (straight === undefined) return { kind: "branches", rowBytes, tables: branchTables(trellis), data };
  if (lanes === undefined || half < lanes) {
    const butterflies = table("butterflies", "What the straight branches of each butterfly send.", straight, {
      perLine: 8,
    });
    return { kind: "butterflies", rowBytes, tables: { butterflies }, data };
  }
  const terms = Array.from({ length: outputs }, (_, output) => ({
    output,
    first: output * half,
    offset: 2 * output * half,
  }));
  const values = terms.flatMap(({ output }) =>
    Array.from(straight, (bits) => 0 - ((bits >> (outputs - 1 - output)) & 1)),
  );
  const meaning = "For each output: all ones for the butterflies whose straight branches send a 1.";
  const masks = table("masks", meaning, values, { type: "int16_t", perLine: lanes });
  return { kind: "vector", rowBytes, tables: { masks }, data: { ...data, terms } };
}
