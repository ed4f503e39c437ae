import { type Decoder, FAILED, type Verdict } from "../../core/code.ts";
import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import { PRIOR } from "../../core/decoding/options.ts";
import { hardLlrOf, softInput, sourceLlr } from "../../core/decoding/settings.ts";
import { InputError } from "../../input/errors.ts";
import { packBits } from "../../math/algebra/bits.ts";
import type { CheckedFrame } from "../../math/matrix/frame.ts";
import { FILL } from "../../math/matrix/layout.ts";
import { upTo } from "../../math/numeric/arrays.ts";
import { branchingSearch } from "./branch.ts";
import { type Check, inequalityCount, isIntegral } from "./polytope.ts";
import { adaptiveSearch, fullSearch, type Outcome, type Search } from "./relax.ts";

/** Past these, one frame may take minutes. */
const MOST_COLUMNS = 10_000;
const MOST_BRANCHED_COLUMNS = 256;
const MOST_INEQUALITIES = 100_000;

/** Stands for an infinite input, and keeps the costs within what the solver can compare. */
const CERTAIN = 1e4;

/** A decoder whose search a channel may also run by itself, on costs of its own. */
export interface LpDecoder extends Decoder {
  readonly frame: CheckedFrame;
  /** From one LLR a sent bit. */
  search(llr: ArrayLike<number>): Outcome;
  /** Takes an outcome as the frame's answer. Writes the message, and returns the programs solved or FAILED. */
  accept(outcome: Outcome, message: Uint8Array): number;
}

export function isLpDecoder(decoder: Decoder): decoder is LpDecoder {
  return "search" in decoder;
}

interface LpMethod {
  readonly name: string;
  readonly mostColumns: number;
  /** The usual limit on the programs solved for one frame. */
  readonly programs: number;
  search(checks: readonly Check[]): Search;
}

function searchFor(
  { name, mostColumns, search }: LpMethod,
  columns: number,
  checks: readonly Check[],
): Search {
  if (columns <= mostColumns) return search(checks);
  const other = columns > MOST_COLUMNS ? "float" : "lp, whose successes are certainly maximum likelihood";
  throw new InputError(
    `the ${name} decoder cannot finish on more than ${mostColumns} bits, and this code has ${columns}. Use --decoder ${other}.`,
  );
}

function boundedFullSearch(checks: readonly Check[]): Search {
  const count = inequalityCount(checks);
  if (count <= MOST_INEQUALITIES) return fullSearch(checks);
  throw new InputError(
    `the full LP of this code has ${count.toPrecision(3)} inequalities, and lp-full takes ${MOST_INEQUALITIES} at most. Use --decoder lp, which reaches the same optimum.`,
  );
}

/** The chance of a 1 enters each message bit's cost, sent or punctured (Cohen 2008, eq. 4.1 and 4.2). */
function createLpDecoder(frame: CheckedFrame, method: LpMethod, options: DecoderOptions): LpDecoder {
  const decoder = method.name;
  const { constraints, messageColumns, sentColumns, shortenedColumns } = frame;
  const { iterations = method.programs, prior } = options;
  const { llrScale, llrMax } = softInput(decoder, options);
  const settings = { decoder, iterations, llrScale, llrMax, ...(prior !== undefined && { prior }) };
  const shortened = new Set(shortenedColumns);
  const checks = upTo(constraints.m)
    .map((row) => constraints.row(row).filter((column) => !shortened.has(column)))
    .filter((check) => check.length > 0);
  const find = searchFor(method, constraints.n - shortened.size, checks);
  let verdict: Verdict = { maximumLikelihood: false };

  const search = (llr: ArrayLike<number>): Outcome => {
    const costs = new Float64Array(constraints.n);
    for (const column of messageColumns) costs[column] = sourceLlr(settings);
    for (const [index, column] of sentColumns.entries()) {
      const size = Math.max(-CERTAIN, Math.min(CERTAIN, llr[index] || 0));
      if (column !== FILL) costs[column] = (costs[column] as number) + size;
    }
    // The solver's tolerances are absolute, so with faint costs it would certify any vertex.
    const unit =
      Math.min(
        1,
        costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0),
      ) || 1;
    const outcome = find(
      costs.map((cost) => cost / unit),
      iterations,
    );
    // On a wholly erased frame, every codeword is an optimum.
    const heard = sentColumns.some((_, index) => Boolean(llr[index]));
    return { ...outcome, certain: outcome.certain && heard, bound: outcome.bound * unit };
  };
  const accept = ({ point, certain, programs }: Outcome, message: Uint8Array): number => {
    message.set(packBits(messageColumns.map((column) => Number((point[column] as number) > 0.5))));
    const fractional = !certain && !isIntegral(point);
    verdict = {
      maximumLikelihood: certain,
      ...(fractional && { pseudocodeword: Array.from(point, (value) => Math.abs(Number(value.toFixed(6)))) }),
    };
    return certain ? programs : FAILED;
  };
  const unscaled = (value: number): number => Math.max(-llrMax, Math.min(llrMax, value)) / llrScale;
  return {
    settings,
    hardLlr: hardLlrOf(settings),
    detectsFailure: true,
    frame,
    search,
    accept,
    decode: (llr, message) => accept(search(Float64Array.from(llr, unscaled)), message),
    decodeFloat: (llr, message) => accept(search(llr), message),
    verdict: () => verdict,
  };
}

function lpDescriptor(method: LpMethod): DecoderDescriptor<CheckedFrame> {
  return {
    name: method.name,
    options: PRIOR,
    needsSolver: true,
    modelOnly: "solves linear programs, and runs only in the model. Leave out --decoder.",
    create: (frame, options) => createLpDecoder(frame, method, options),
  };
}

export const LP = lpDescriptor({
  name: "lp",
  mostColumns: MOST_COLUMNS,
  programs: 200,
  search: adaptiveSearch,
});

export const LP_FULL = lpDescriptor({
  name: "lp-full",
  mostColumns: MOST_COLUMNS,
  programs: 1,
  search: boundedFullSearch,
});

export const BRANCH_AND_BOUND = lpDescriptor({
  name: "ml",
  mostColumns: MOST_BRANCHED_COLUMNS,
  programs: 10_000,
  search: branchingSearch,
});
