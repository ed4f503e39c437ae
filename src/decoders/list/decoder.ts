import type { DecoderDescriptor } from "../../core/decoding/descriptor.ts";
import { whole } from "../../core/decoding/options.ts";
import { InputError } from "../../input/errors.ts";
import { clamp } from "../../math/numeric/arrays.ts";
import type { MessageCheck } from "../judge/check.kernel.ts";
import {
  BARE_RISK,
  createEvidence,
  logOf,
  messageCheck,
  RISK,
  type RiskOptions,
  usualRisk,
} from "../judge/judge.ts";
import { type SearchDescriptor, thenSearch } from "../judge/search.ts";
import { type ListViterbi, reviseByList } from "./list.kernel.ts";
import type { Survivors } from "./survivors.kernel.ts";

/** A frame of a trellis code. */
export interface ListFrame
  extends Pick<Survivors, "inputs" | "outputs" | "memory" | "steps" | "previous" | "labels" | "pattern">,
    Pick<ListViterbi, "tailInputs" | "circularStarts"> {
  readonly name: string;
  readonly messageBits: number;
  readonly endsAtZero: boolean;
}

export interface ListOptions extends RiskOptions {
  /** The most paths that are put to the CRC. */
  readonly list?: number;
}

const LONGEST_LIST = 2 ** 20;
const LONGEST_USUAL_LIST = 2 ** 16;
/** Of five bytes each, or six for a tail-biting code. */
const MOST_BRANCHES = 2 ** 23;
const MOST_STEPS = 2 ** 15;
const MOST_DETOURS = 32;

/** The usual list leaves this many bits of the check to refuse wrong paths. */
const USUAL_SPARE_BITS = 12;

function suitsList({ steps, memory, inputs }: ListFrame): boolean {
  return steps <= MOST_STEPS && steps * 2 ** (memory + inputs) <= MOST_BRANCHES;
}

/** Whether the usual list is longer than Viterbi's one path. */
export function gainsByList(frame: ListFrame, checkBits: number): boolean {
  return checkBits > USUAL_SPARE_BITS && suitsList(frame);
}

function createSurvivors(frame: ListFrame, llrMax: number, check: MessageCheck): Survivors {
  const { inputs, outputs, memory, steps, previous, labels, pattern } = frame;
  const nodes = (steps + 1) * 2 ** memory;
  return {
    inputs,
    outputs,
    memory,
    steps,
    llrMax,
    previous,
    labels,
    pattern,
    check,
    values: new Int8Array(steps * outputs),
    outputCosts: new Int32Array(2 ** outputs),
    inputSums: new Int32Array(2 ** inputs),
    metrics: new Int32Array(2 * 2 ** memory),
    ways: new Uint8Array(nodes),
    sums: new Int32Array(nodes),
    cheapest: new Uint16Array(nodes),
    detours: new Uint16Array(nodes * (2 ** inputs - 1)),
    origins: new Uint16Array(frame.circularStarts.length > 0 ? nodes : 0),
  };
}

function leavingBranches({ inputs, previous, labels }: ListFrame): Uint16Array {
  const leaving = new Uint16Array(previous.length);
  for (const [branch, state] of previous.entries())
    leaving[(state << inputs) + ((labels[branch] as number) % 2 ** inputs)] = branch;
  return leaving;
}

/**
 * The credit with which the wrong paths that could be believed average at most `wrongPaths` a frame, at the worst
 * level of noise. A short frame is given less, since its crowd is small even in noise. It is fitted to
 * simulations, some of which `npm run bench -- strength` repeats.
 */
function creditFor(wrongPaths: number, { steps, outputs, circularStarts }: ListFrame): number {
  const fitted = logOf(circularStarts.length > 0 ? 7 : 14);
  return fitted + Math.round(1.11 * logOf(wrongPaths) + 0.7 * logOf(Math.min(1, (steps * outputs) / 290)));
}

/** A longer list than usual is of no use unless it may be believed, so the risk grows with it, to the power 3/4. */
function riskOfList(checkBits: number, timesUsual: number): number {
  const growth = Math.sqrt(Math.max(1, timesUsual * Math.sqrt(timesUsual)));
  return Number(Math.min(BARE_RISK, usualRisk(checkBits) * growth).toPrecision(2));
}

function createList(
  frame: ListFrame,
  llrMax: number,
  list: number,
  risk: number,
  check: MessageCheck,
): ListViterbi {
  const { steps, outputs, memory, messageBits, tailInputs, circularStarts } = frame;
  const credit = creditFor(risk * 2 ** check.bits, frame);
  return {
    search: {
      paths: createSurvivors(frame, llrMax, check),
      endStates: frame.endsAtZero ? 1 : 2 ** memory,
      mostTried: 0,
      mostMet: circularStarts.length > 0 ? Math.min(list * 2 ** memory, 4 * LONGEST_LIST) : list,
      nodes: new Int32Array(MOST_DETOURS),
      rivals: new Uint8Array(MOST_DETOURS),
      costs: new Int32Array(MOST_DETOURS),
      checkSums: new Int32Array(MOST_DETOURS),
      floor: 0,
      top: 0,
      met: 0,
      tried: 0,
      found: 0,
    },
    evidence: createEvidence(steps * outputs - messageBits, llrMax),
    paths: list,
    credit,
    mostSurprise: Math.round(1.5 * credit) + logOf(1000),
    judgesBest: 2 ** -check.bits > risk / 10,
    leaving: leavingBranches(frame),
    tailInputs,
    circularStarts,
  };
}

/** `first`, with all its options, and then the next-best paths where its answer fails the check. */
export function thenList<Subject, Own>(
  first: DecoderDescriptor<Subject, Own>,
  frameOf: (subject: Subject) => ListFrame,
): SearchDescriptor<Subject, Own & ListOptions> {
  const own = { list: whole(1, LONGEST_LIST, "list: the most paths that are put to the CRC") };
  return {
    name: "list",
    suits: "servers",
    options: { ...first.options, ...own, ...RISK } as SearchDescriptor<Subject, Own & ListOptions>["options"],
    create(subject, options, check) {
      const frame = frameOf(subject);
      if (check === undefined || check.bits === 0) {
        throw new InputError(
          `the list decoder needs a CRC to choose among its paths. Send packet:code=(${frame.name}), or use --decoder ${first.name}.`,
        );
      }
      if (!suitsList(frame)) {
        throw new InputError(
          `${frame.name}: ${frame.steps} steps of ${2 ** frame.memory} states are too many for the list decoder to keep. Shorten the frame.`,
        );
      }
      const usual = clamp(2 ** (check.bits - USUAL_SPARE_BITS), 1, LONGEST_USUAL_LIST);
      const { list = usual, risk = riskOfList(check.bits, list / usual) } = options;
      const fast = first.create(subject, {
        ...options,
        list: undefined,
        risk: undefined,
        decoder: first.name,
      });
      const state = createList(frame, fast.settings.llrMax, list, risk, messageCheck(check));
      return thenSearch(fast, { decoder: "list", list, risk }, state, reviseByList);
    },
  };
}
