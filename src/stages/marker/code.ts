import { nonGaussianOptions } from "../../codes/ldpc/decoder/non-gaussian.ts";
import { type Code, codeId, type Decoder, type Encoder, type Packing } from "../../core/code.ts";
import { nestedOptions } from "../../core/decoding/nesting.ts";
import type { DecoderOptions } from "../../core/decoding/options.ts";
import type { JsonObject } from "../../input/json.ts";
import { byteLength } from "../../math/algebra/bits.kernel.ts";
import { markerDecoder } from "./decoder.ts";
import { insertMarkers, type MarkerLayout } from "./marker.kernel.ts";

/** Any code, with known bits among its own by which a receiver follows insertions and deletions. */
export class MarkerCode implements Code {
  readonly name: string;
  readonly family: string = "marker";
  readonly outer: Code;
  readonly layout: MarkerLayout;
  readonly messageBits: number;
  readonly sentBits: number;

  constructor(name: string, outer: Code, layout: MarkerLayout) {
    this.name = name;
    this.outer = outer;
    this.layout = layout;
    this.messageBits = outer.messageBits;
    this.sentBits = outer.sentBits + layout.markerBits * Math.floor((outer.sentBits - 1) / layout.spacing);
  }

  /** As a recipe lists them. */
  get markers(): string {
    const { markers, markerBits } = this.layout;
    return Array.from(markers, (marker) => marker.toString(2).padStart(markerBits, "0")).join("+");
  }

  get id(): number {
    return codeId("marker", this.outer.id, this.layout.spacing, this.markers);
  }

  /** Markers go on last. They also take the place of a sync word. */
  get packing(): Packing {
    return {
      inside: this.outer,
      keys: { sync: "none" },
      around: (packet) => `marker:code=(${packet}),spacing=${this.layout.spacing},markers=${this.markers}`,
    };
  }

  describe(): JsonObject {
    const { outer, layout, markers } = this;
    return { outer: outer.name, outerBits: outer.sentBits, spacing: layout.spacing, markers };
  }

  createEncoder(): Encoder {
    const outer = this.outer.createEncoder();
    const codeword = new Uint8Array(byteLength(this.outer.sentBits));
    return {
      encode: (message, frame) => {
        outer.encode(message, codeword);
        insertMarkers(this.layout, codeword, frame);
      },
    };
  }

  outerOptions(options: DecoderOptions): DecoderOptions {
    return nonGaussianOptions(this.outer, nestedOptions(this.outer, options));
  }

  createDecoder(options: DecoderOptions): Decoder {
    return markerDecoder(this.layout, this.sentBits, this.outer.createDecoder(this.outerOptions(options)));
  }
}
