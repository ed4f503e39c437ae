import { getBits } from "../../math/algebra/bits.kernel.ts";
import { type i32, max, min } from "../../math/fixed/intrinsics.ts";
import { fixedLog, LOG_SHIFT } from "../../math/fixed/logarithm.kernel.ts";
import { passesCheck } from "../judge/check.kernel.ts";
import { type Evidence, evidenceFor, weighFrame } from "../judge/evidence.kernel.ts";
import { weighCrowd, weightOf } from "./crowd.kernel.ts";
import { type PathSearch, searchPaths } from "./search.kernel.ts";
import { finalCost, findSurvivors, loadSteps, outputCost } from "./survivors.kernel.ts";

/** List Viterbi decoding (Seshadri and Sundberg 1994), of the frames whose best path fails the check. */
export interface ListViterbi {
  readonly search: PathSearch;
  readonly evidence: Evidence;
  /** The most paths that are put to the check. */
  readonly paths: i32;
  /** An answer's number of tries, over the best path's share of the likelihood, is at most the exponential of this. */
  readonly credit: i32;
  /** A path with more surprise was not sent, however few came before it. */
  readonly mostSurprise: i32;
  /** False where the check is so long that it alone can vouch for one path. */
  readonly judgesBest: boolean;
  /** The branch that leaves each state on each input, and the input that each state takes in the tail. */
  readonly leaving: Uint16Array;
  readonly tailInputs: Uint8Array;
  /** For tail-biting: the state to start from, by the state that the message leads to from 0. Else empty. */
  readonly circularStarts: Uint16Array;
}

function branchFrom(list: ListViterbi, state: i32, message: Uint8Array, step: i32): i32 {
  const paths = list.search.paths;
  const bit: i32 = Math.imul(step, paths.inputs);
  const input: i32 =
    bit < paths.check.columns.length ? getBits(message, bit, paths.inputs) : (list.tailInputs[state] as i32);
  return list.leaving[(state << paths.inputs) + input] as i32;
}

function messageCost(list: ListViterbi, message: Uint8Array): i32 {
  const paths = list.search.paths;
  let state: i32 = 0;
  let cost: i32 = 0;
  if (list.circularStarts.length > 0) {
    for (let step: i32 = 0; step < paths.steps; step++)
      state = branchFrom(list, state, message, step) >> paths.inputs;
    state = list.circularStarts[state] as i32;
  }
  for (let step: i32 = 0; step < paths.steps; step++) {
    const branch: i32 = branchFrom(list, state, message, step);
    cost += outputCost(paths, step, (paths.labels[branch] as i32) >> paths.inputs);
    state = branch >> paths.inputs;
  }
  return cost;
}

/** Takes Viterbi's status and message. Writes the best guess, and returns the frame's status: -1 where it is unsure. */
export function reviseByList(list: ListViterbi, llr: Int8Array, message: Uint8Array, status: i32): i32 {
  const search = list.search;
  const paths = search.paths;
  const evidence = list.evidence;
  const passes = passesCheck(paths.check, message);
  if (status < 0 || (passes && !list.judgesBest)) return status;
  loadSteps(paths, llr);
  weighFrame(evidence, paths.values);
  const first: i32 = messageCost(list, message);
  // This also finds the scale of the LLRs.
  const support: i32 = evidenceFor(evidence, first);
  // With half the evidence of a clean frame, there is no crowd to weigh.
  if (passes && support >= evidence.redundancy >> 1) return status;
  const crowd: i32 = weighCrowd(paths, evidence, search.endStates);
  if (passes) return weightOf(evidence, first) - crowd <= list.credit ? status : -1;
  findSurvivors(paths);
  let least: i32 = finalCost(paths, 0);
  for (let state: i32 = 1; state < search.endStates; state++) least = min(least, finalCost(paths, state));
  const credit: i32 = list.credit - max(0, weightOf(evidence, least) - crowd);
  // The search goes on to about 200 times the tries that could be believed, for a better guess. So noise ends it soon.
  const doublings: i32 = ((credit + (credit >> 1)) >> LOG_SHIFT) + 8;
  search.mostTried = min(list.paths, 1 << min(30, max(8, doublings)));
  searchPaths(search, least, evidence.meanSize, message);
  const believed = search.found >= 0 && fixedLog(search.tried) <= credit;
  return believed && weightOf(evidence, search.found) - crowd <= list.mostSurprise ? status : -1;
}
