import type { DecoderDescriptor } from "../../../core/decoding/descriptor.ts";
import type { DecoderOptions } from "../../../core/decoding/options.ts";
import type { CommonSettings } from "../../../core/decoding/settings.ts";
import type { DecoderWith } from "../../../core/decoding/stepped.ts";
import type { LdpcLayout } from "../../../math/matrix/layout.ts";
import { type Outline, outlineOf } from "./defaults.ts";
import { decoderGraph, type Graph } from "./graph.ts";

/** A decoder that passes messages on the graph of H. Its defaults need only an outline, which an ensemble has too. */
export interface GraphDecoder<Settings extends CommonSettings, Own = unknown>
  extends DecoderDescriptor<LdpcLayout, Own> {
  /** Set where it fills in erased bits and never changes a received one. */
  readonly erasuresOnly?: true;
  /** Spells out every default. Given back as options, the result gives itself. */
  settings(outline: Outline, options: DecoderOptions & Own): Settings;
  onGraph(graph: Graph, settings: Settings): DecoderWith<Settings>;
  create(layout: LdpcLayout, options: DecoderOptions & Own): DecoderWith<Settings>;
}

export function graphDecoder<Settings extends CommonSettings, Own = unknown>(
  described: Omit<GraphDecoder<Settings, Own>, "create">,
): GraphDecoder<Settings, Own> {
  return {
    ...described,
    create(layout, options) {
      const graph = decoderGraph(layout);
      return described.onGraph(graph, described.settings(outlineOf(graph), options));
    },
  };
}
