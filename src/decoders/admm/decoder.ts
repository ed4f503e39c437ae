import type { Decoder, DecoderOptions } from "../../core/code.ts";
import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";
import { PRIOR, whole } from "../../core/decoding/options.ts";
import {
  hardLlrOf,
  type IterativeSettings,
  iterationLimits,
  softInput,
  sourceLlr,
} from "../../core/decoding/settings.ts";
import { runSteps } from "../../core/decoding/stepped.ts";
import { InputError } from "../../input/errors.ts";
import { type CheckedFrame, unshortened } from "../../math/matrix/frame.ts";
import { clamp, upTo } from "../../math/numeric/arrays.ts";
import { type Admm, beginAdmm, COST_MAX, finishAdmm, stepAdmm } from "./admm.kernel.ts";
import { type BothSides, decodeBothSides } from "./farthest.kernel.ts";
import { SURE } from "./polytope.kernel.ts";

export interface AdmmOptions {
  /** Also seek the farthest codeword. The nearest wins unless it takes more than this many more flips. */
  readonly lead?: number;
}

export interface AdmmDecoder extends Decoder {
  readonly admm: Admm;
  /** Where it has a `lead`. */
  readonly sides?: BothSides;
  withLead(lead: number): AdmmDecoder;
}

export function isAdmmDecoder(decoder: Decoder): decoder is AdmmDecoder {
  return "admm" in decoder;
}

const USUAL_ITERATIONS = 200;
/** The sizes of a frame's costs are summed in 32 bits. */
const MOST_COLUMNS = 2 ** 16;
/** A column's total has 16 bits. */
const MOST_CHECKS_A_BIT = 56;
export const MOST_LEAD = 2 ** 20;

function degreesOf({ constraints: { n, m, edgeColumn, rowStart } }: CheckedFrame): {
  columns: Int32Array;
  rows: number[];
} {
  const columns = new Int32Array(n);
  for (const column of edgeColumn) columns[column] = (columns[column] as number) + 1;
  return { columns, rows: upTo(m).map((row) => (rowStart[row + 1] as number) - (rowStart[row] as number)) };
}

const largest = (values: ArrayLike<number>): number => Array.from(values).reduce((a, b) => Math.max(a, b), 1);

function createAdmm(frame: CheckedFrame, settings: IterativeSettings): Admm {
  const { constraints, sentColumns, messageColumns } = frame;
  const { n, rowStart, edgeColumn } = constraints;
  const { columns, rows } = degreesOf(frame);
  if (n > MOST_COLUMNS || largest(columns) > MOST_CHECKS_A_BIT) {
    throw new InputError(
      `the admm decoder takes up to ${MOST_COLUMNS} bits, each in up to ${MOST_CHECKS_A_BIT} checks, and this code has ${n} and ${largest(columns)}. Use --decoder min-sum.`,
    );
  }
  return {
    llrMax: settings.llrMax,
    prior: clamp(Math.round(16 * settings.llrScale * sourceLlr(settings)), -16_000, 16_000),
    multiplierMax: Math.min(COST_MAX, Math.floor((2 ** 15 - 1 - COST_MAX) / largest(columns)) - SURE),
    rowStart,
    edgeColumn,
    sentColumns,
    messageColumns,
    shares: Uint16Array.from(columns, (degree) => Math.round(4096 / Math.max(1, degree))),
    totals: new Int16Array(n),
    replicas: new Int16Array(edgeColumn.length),
    multipliers: new Int16Array(edgeColumn.length),
    point: new Int16Array(largest(rows)),
    nearest: new Int16Array(largest(rows)),
    heard: false,
  };
}

function createAdmmDecoder(whole: CheckedFrame, options: DecoderOptions & AdmmOptions): AdmmDecoder {
  const { prior, lead } = options;
  const settings = {
    ...softInput("admm", options),
    ...iterationLimits(options, USUAL_ITERATIONS),
    ...(prior !== undefined && { prior }),
    ...(lead !== undefined && { lead }),
  };
  const frame = unshortened(whole);
  const admm = createAdmm(frame, settings);
  const common = {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: true,
    admm,
    withLead: (other: number) => createAdmmDecoder(whole, { ...options, lead: other }),
  };
  if (lead === undefined) {
    const steps = {
      begin: (llr: Int8Array) => beginAdmm(admm, llr, 1),
      step: () => stepAdmm(admm),
      finish: (message: Uint8Array) => finishAdmm(admm, message),
      posteriors: admm.totals,
    };
    const decode = (llr: Int8Array, message: Uint8Array): number => {
      steps.begin(llr);
      return runSteps(steps, settings, message);
    };
    return { ...common, steps, decode };
  }
  if (admm.prior !== 0)
    throw new InputError(
      "--lead and rule=mmdd compare distances alone, so they take no --prior. Leave out --lead, or add rule=mdd to the channel.",
    );
  const { columns, rows } = degreesOf(frame);
  const { iterations, earlyStop } = settings;
  const mirrored = rows.every((degree) => degree % 2 === 0);
  const sides = { admm, iterations, earlyStop, lead, mostChecks: largest(columns), mirrored };
  return { ...common, sides, decode: (llr, message) => decodeBothSides(sides, llr, message) };
}

export const ADMM = {
  name: "admm",
  suits: "servers",
  options: {
    ...PRIOR,
    lead: whole(
      -MOST_LEAD,
      MOST_LEAD,
      "admm: also seek the farthest codeword, which wins by more than this many flips",
    ),
  },
  create: createAdmmDecoder,
} satisfies DecoderDescriptor<CheckedFrame, AdmmOptions>;
