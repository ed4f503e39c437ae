import { xorBit } from "../../math/algebra/bits.kernel.ts";
import { type i32, max } from "../../math/fixed/intrinsics.ts";
import { detourIndex, finalCost, inputSum, type Survivors } from "./survivors.kernel.ts";

/**
 * Tries paths in bands of rising cost, until one passes the check. Each band is a depth-first walk over the detours
 * that fit under its top, so no queue is kept. A path's sum for the check follows from its last detour.
 */
export interface PathSearch {
  readonly paths: Survivors;
  /** A frame may end in the states below this. */
  readonly endStates: i32;
  /** The most that one band meets. For a tail-biting code, most do not end where they start. */
  readonly mostMet: i32;
  /** By detour of the present path, the latest in time first: its node and rival, and the cost and sum without it. */
  readonly nodes: Int32Array;
  readonly rivals: Uint8Array;
  readonly costs: Int32Array;
  readonly checkSums: Int32Array;
  /** The band: above `floor`, and up to `top`. */
  floor: i32;
  top: i32;
  mostTried: i32;
  met: i32;
  tried: i32;
  /** The cost of the best path that has passed the check, or -1. */
  found: i32;
}

/** A band is a quarter of the mean |LLR| wide, and so about doubles the paths. */
const BANDS: i32 = 48;

function branchInto(paths: Survivors, node: i32, rival: i32): i32 {
  return ((node & ((1 << paths.memory) - 1)) << paths.inputs) + ((paths.ways[node] as i32) ^ rival);
}

function nodeBefore(paths: Survivors, node: i32, branch: i32): i32 {
  return (((node >> paths.memory) - 1) << paths.memory) + (paths.previous[branch] as i32);
}

/** Writes the inputs of the path from `last` that takes the first `depth` detours. */
function writePath(search: PathSearch, last: i32, depth: i32, message: Uint8Array): void {
  const paths = search.paths;
  let node: i32 = last;
  let taken: i32 = 0;
  message.fill(0);
  for (let step: i32 = paths.steps - 1; step >= 0; step--) {
    let rival: i32 = 0;
    if (taken < depth && (search.nodes[taken] as i32) === node) {
      rival = search.rivals[taken] as i32;
      taken++;
    }
    const branch: i32 = branchInto(paths, node, rival);
    for (let input: i32 = 0; input < paths.inputs; input++) {
      const bit: i32 = Math.imul(step, paths.inputs) + input;
      if (bit < paths.check.columns.length)
        xorBit(message, bit, ((paths.labels[branch] as i32) >> (paths.inputs - 1 - input)) & 1);
    }
    node = nodeBefore(paths, node, branch);
  }
}

function isSpent(search: PathSearch): boolean {
  return search.tried === search.mostTried || search.met === search.mostMet;
}

/** Meets every path that ends in `state` and costs no more than the band's top. */
function walkBand(search: PathSearch, state: i32, message: Uint8Array): void {
  const paths = search.paths;
  const last: i32 = (paths.steps << paths.memory) + state;
  let node: i32 = last;
  let cost: i32 = finalCost(paths, state);
  let sum = paths.sums[node] as i32;
  let depth: i32 = 0;
  while (!isSpent(search)) {
    search.met++;
    if (cost > search.floor && (paths.origins.length === 0 || (paths.origins[node] as i32) === state)) {
      search.tried++;
      if (sum === paths.check.target) {
        writePath(search, last, depth, message);
        search.found = cost;
        search.top = cost - 1;
      }
    }
    // Back along this path, and then along those that it left, to the next detour that fits.
    let rival: i32 = 0;
    let fits = false;
    while (!fits) {
      if (depth === search.nodes.length || cost + (paths.cheapest[node] as i32) > search.top) {
        if (depth === 0) return;
        depth--;
        node = search.nodes[depth] as i32;
        rival = search.rivals[depth] as i32;
        cost = search.costs[depth] as i32;
        sum = search.checkSums[depth] as i32;
      }
      while (!fits && rival < (1 << paths.inputs) - 1) {
        rival++;
        fits = cost + (paths.detours[detourIndex(paths, node, rival)] as i32) <= search.top;
      }
      if (!fits) {
        node = nodeBefore(paths, node, branchInto(paths, node, 0));
        rival = 0;
      }
    }
    search.nodes[depth] = node;
    search.rivals[depth] = rival;
    search.costs[depth] = cost;
    search.checkSums[depth] = sum;
    depth++;
    const branch: i32 = branchInto(paths, node, rival);
    cost += paths.detours[detourIndex(paths, node, rival)] as i32;
    sum ^=
      (paths.sums[node] as i32) ^ inputSum(paths, (node >> paths.memory) - 1, paths.labels[branch] as i32);
    node = nodeBefore(paths, node, branch);
    sum ^= paths.sums[node] as i32;
  }
}

/** `least` is the cost of the best path, and `meanSize` the mean |LLR| in 16ths. */
export function searchPaths(search: PathSearch, least: i32, meanSize: i32, message: Uint8Array): void {
  search.top = least - 1;
  search.met = 0;
  search.tried = 0;
  search.found = -1;
  for (let band: i32 = 0; band < BANDS && search.found < 0 && !isSpent(search); band++) {
    search.floor = search.top;
    search.top = max(search.floor + 1, least + (Math.imul(band, meanSize) >> 6));
    search.met = 0;
    for (let state: i32 = 0; state < search.endStates; state++) {
      if (finalCost(search.paths, state) <= search.top) walkBand(search, state, message);
    }
  }
}
