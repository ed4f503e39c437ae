import { byIteration } from "../../../core/decoding/settings.ts";
import type { DecoderWith } from "../../../core/decoding/stepped.ts";
import type { Graph } from "./graph.ts";
import { fillSizes, iterateMinSum } from "./min-sum.kernel.ts";
import { iterateMinSumFast, suitsFastPath } from "./min-sum-fast.ts";
import type { MinSumSettings } from "./settings.ts";
import { softDecoder } from "./soft.ts";

/** The offset of each iteration. The last serves for all that follow. */
export function offsetsOf({ offsets, offset }: MinSumSettings): readonly number[] {
  return offsets ?? [offset];
}

/** For each size from 0 to checkMax, the nearest level. A tie goes to the lower. */
export function roundedSizes({ levels, checkMax }: MinSumSettings): Int16Array {
  return Int16Array.from({ length: checkMax + 1 }, (_, size) =>
    levels === undefined ? size : levels.reduce((best, level) => (level - size < size - best ? level : best)),
  );
}

/** A least size from which on a check sends its cap, in every iteration. */
export function ceilingOf(settings: MinSumSettings): number {
  return Math.ceil((settings.checkMax + Math.max(...offsetsOf(settings))) / settings.normalise);
}

export function minSumDecoder(graph: Graph, settings: MinSumSettings): DecoderWith<MinSumSettings> {
  const sixteenths = 16 * settings.normalise;
  const offsets = offsetsOf(settings);
  const rounded = roundedSizes(settings);
  const sizes = new Int16Array(ceilingOf(settings) + 1);
  const iterate = suitsFastPath(graph, settings.schedule === "flooding") ? iterateMinSumFast : iterateMinSum;
  return softDecoder(graph, settings, (state, done) => {
    if (done < offsets.length) fillSizes(sizes, sixteenths, byIteration(offsets, done), rounded);
    iterate(graph, state, sizes);
  });
}
