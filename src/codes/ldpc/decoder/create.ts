import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { DecoderWith } from "../../../core/decoding/stepped.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import { ldpcSettings } from "./choose.ts";
import { floatDecoder } from "./float.ts";
import { decoderGraph } from "./graph.ts";
import { hardDecoder } from "./hard.ts";
import { minSumDecoder } from "./min-sum.ts";
import type { LdpcSettings } from "./settings.ts";
import { softDecoder } from "./soft.ts";
import { iterateSumProduct } from "./sum-product.kernel.ts";
import { gallagerTable } from "./sum-product.ts";

export function createLdpcDecoder(layout: LdpcLayout, options: DecoderOptions): DecoderWith<LdpcSettings> {
  const graph = decoderGraph(layout);
  const settings = ldpcSettings(graph, options);
  switch (settings.decoder) {
    case "min-sum":
      return minSumDecoder(graph, settings);
    case "sum-product": {
      const f = gallagerTable(settings);
      return softDecoder(graph, settings, (state) => iterateSumProduct(graph, state, f));
    }
    case "float":
      return floatDecoder(graph, settings);
    default:
      return hardDecoder(graph, settings);
  }
}
