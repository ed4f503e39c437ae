import type { i32 } from "../../../math/fixed/intrinsics.ts";
import type { FountainGraph } from "./graph.kernel.ts";
import type { BitPlane } from "./sum-product.kernel.ts";

/**
 * One flooding round of Gallager's majority decoding for LT codes (Ndzana 2009, Algorithm 11). Every message
 * is a vote for 0, a vote for 1 or an abstention. A vote is `vote` fine steps, so the stop rule can weigh it.
 */
export function iterateMajority(graph: FountainGraph, plane: BitPlane, vote: i32): void {
  const tallies = plane.shares;
  tallies.fill(0);
  for (let row: i32 = 0; row < graph.rows; row++) {
    const first = graph.rowStart[row] as i32;
    const end = graph.rowStart[row + 1] as i32;
    let abstentions: i32 = 0;
    let signs: i32 = 0;
    for (let edge: i32 = first; edge < end; edge++) {
      const told = (plane.posteriors[graph.edgeColumn[edge] as i32] as i32) - (plane.messages[edge] as i32);
      if (told === 0) abstentions++;
      signs ^= told;
    }
    plane.extrinsic[row] = abstentions > 0 ? 0 : signs < 0 ? -vote : vote;
    if (row >= graph.checks) {
      if ((plane.channel[row] as i32) === 0) abstentions++;
      signs ^= plane.channel[row] as i32;
    }
    for (let edge: i32 = first; edge < end; edge++) {
      const column = graph.edgeColumn[edge] as i32;
      const told = (plane.posteriors[column] as i32) - (plane.messages[edge] as i32);
      const silent: boolean = abstentions > (told === 0 ? 1 : 0);
      const message: i32 = silent ? 0 : (signs ^ told) < 0 ? -vote : vote;
      plane.messages[edge] = message;
      tallies[column] = (tallies[column] as i32) + message;
    }
  }
  plane.posteriors.set(tallies);
}
