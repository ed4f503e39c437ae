import { upTo } from "../../../math/numeric/arrays.ts";
import { Random } from "../../../math/random.ts";

/**
 * The packet numbers from `first` up to `end`, in the order of sending. A round has one packet of each block, so a
 * burst of losses falls evenly on them. Each round is shuffled afresh, since in any fixed order some period of
 * losses would fall on the same blocks every time.
 */
export function* sendingOrder(blocks: number, first: number, end: number): Generator<number> {
  for (let start = first; start < end; ) {
    const round = Math.floor(start / blocks);
    const stop = Math.min(end, (round + 1) * blocks);
    for (const offset of new Random(1, blocks, round).shuffle(upTo(stop - start))) yield start + offset;
    start = stop;
  }
}
