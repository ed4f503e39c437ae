import { type Code, hexId } from "../../src/core/code.ts";
import { unlessRefused } from "../../src/input/errors.ts";
import type { JsonObject } from "../../src/input/json.ts";
import { drawMatrix } from "../../src/math/matrix/draw.ts";
import { findQuasiCyclic } from "../../src/math/matrix/quasi-cyclic.ts";
import { summaryOf } from "./catalogue.ts";
import { codesWithin } from "./nested.ts";
import { codeOf, type Subject } from "./subject.ts";

export interface StageView {
  readonly stage: string;
  readonly does: string;
  /** Such as "512 bits". */
  readonly gives: string;
}

export interface Structure {
  /** In the sender's order. */
  readonly stages: readonly StageView[];
  readonly matrix?: {
    readonly of: string;
    readonly svg: string;
    rows: number;
    columns: number;
    ones: number;
  };
  /** The short figures of `inspect`. */
  readonly facts: readonly (readonly [name: string, value: string])[];
}

const LONGEST_FACT = 24;

function matrixOf(code: Code): Structure["matrix"] {
  for (const inner of codesWithin(code)) {
    const checks = unlessRefused(() => inner.parityChecks?.());
    if (checks === undefined) continue;
    const { matrix, quasiCyclic = findQuasiCyclic(matrix) } = checks;
    const svg = drawMatrix(matrix, quasiCyclic?.z);
    return { of: inner.name, svg, rows: matrix.m, columns: matrix.n, ones: matrix.ones };
  }
  return undefined;
}

function factsOf(fields: JsonObject): Structure["facts"] {
  return Object.entries(fields)
    .filter(([, value]) => ["number", "string"].includes(typeof value) && `${value}`.length <= LONGEST_FACT)
    .map(([key, value]) => [
      key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      `${typeof value === "number" ? Number(value.toPrecision(8)) : value}`,
    ]);
}

export function run(subject: Subject): Structure {
  const { code } = codeOf(subject);
  const { stages, ...fields } = code.describe();
  const alone = { stage: code.family, does: summaryOf(code.name), gives: `${code.sentBits} bits` };
  const matrix = matrixOf(code);
  return {
    stages: (stages as StageView[] | undefined) ?? [alone],
    ...(matrix && { matrix }),
    facts: factsOf({ ...fields, codeId: hexId(code) }),
  };
}
