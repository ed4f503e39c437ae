// Batches for a chain around one code: its frames are unwrapped by a table, and go to that code's own batch decoder.
import { isSoft, softPass } from "../../src/core/chain/unwrap.ts";
import type { ChainDecoding, StageDecoding } from "../../src/core/chain/verdict.ts";
import { byteLength } from "../../src/math/algebra/bits.kernel.ts";
import { input, output } from "../compile/program.ts";
import { VECTOR_UNITS } from "../plan/batch.ts";
import type { Part, Request } from "../plan/part.ts";
import { render } from "../plan/print/render.ts";
import { table } from "../plan/table.ts";
import { Builder } from "./builder.ts";
import type { Suffixes } from "./nested.ts";
import { Reception } from "./receive.ts";
import { Receiving } from "./receiving.ts";
import { result } from "./values.ts";

/** The nested decoder takes about so many LLRs at once, which stay in the cache, and at least so many frames. */
const CHUNK = { llrs: 2 ** 19, frames: 64 } as const;

/** Up to this length, 16 frames side by side stay in the cache. */
const MOST_TRANSPOSED = 16_384;

/** The operations on 16 bytes that every such processor has. */
const ZIPS = {
  x86: {
    header: "emmintrin.h",
    type: "__m128i",
    low: "_mm_unpacklo_epi8",
    high: "_mm_unpackhi_epi8",
    negated: "_mm_subs_epi8(_mm_setzero_si128(), values)",
    xor: "_mm_xor_si128",
    subtract: "_mm_sub_epi8",
  },
  neon: {
    header: "arm_neon.h",
    type: "int8x16_t",
    low: "vzip1q_s8",
    high: "vzip2q_s8",
    negated: "vqnegq_s8(values)",
    xor: "veorq_s8",
    subtract: "vsubq_s8",
  },
} as const;

/** Whether every LLR of the code is one from the air, or its opposite, and only checks lie inside. */
export function takesBatches(
  { chain }: ChainDecoding,
  { index, spareEvidence }: StageDecoding,
  inner: Part,
): boolean {
  return (
    inner.features.includes("decodeBatch") &&
    spareEvidence === undefined &&
    chain.stages.every((stage, at) =>
      at < index
        ? stage.kind === "check" || stage.kind === "pad"
        : stage.kind !== "filter" || !stage.feedback,
    )
  );
}

export function withChainBatch(
  part: Part,
  request: Request,
  decoding: ChainDecoding,
  { index }: StageDecoding,
  inner: Part,
  suffixes: Suffixes,
): Part {
  const { chain } = decoding;
  const { language, vector } = request.target;
  const [codeBits, blockBytes] = [chain.mostAt(index + 1), byteLength(chain.mostAt(index))];
  const outer = chain.stages.slice(index + 1).filter(isSoft);
  const numbered = new Float32Array(part.code.sentBits).map((_, place) => place + 1);
  const taken = outer.reduceRight(
    (values, stage, order) => softPass(stage).unwrap(values, chain.mostAt(index + 1 + order)),
    numbered,
  );
  const places = Array.from(taken, (value) => Math.abs(value) - 1);
  const inOrder = places.every((place, bit) => place === bit + (places[0] as number));
  const sources = inOrder
    ? undefined
    : table("sources", "The sent bit that each bit of the code is.", places);
  const keeps = outer.some(({ kind }) => kind === "filter")
    ? table(
        "keeps",
        "-1 where the randomiser leaves a bit of the code as it is.",
        taken.map((value) => (value > 0 ? -1 : 0)),
        { type: "int8_t" },
      )
    : undefined;

  const builder = new Builder(request, "batch");
  const block = input("block", "Uint8Array", blockBytes);
  const message = output("message", "Uint8Array", byteLength(part.code.messageBits));
  const reception = new Reception(new Receiving(builder, decoding, suffixes, new Map()), {
    kind: "bits",
    array: block,
    bits: chain.mostAt(index),
  });
  reception.run(index, 0);
  reception.deliver(message);
  const open = builder.compile({
    workspace: { type: "batch_decoder" },
    prefix: "batch",
    entries: [
      {
        name: "open_block",
        parameters: [block, message],
        steps: [...reception.steps, result(reception.ok)],
        workspace: "none",
      },
    ],
  });
  const view = {
    inner: inner.name,
    innerUnit: inner.units.findLast((unit) => unit.suffix?.includes("batch"))?.suffix,
    sources,
    keeps,
    zips: ZIPS[vector === "neon" ? "neon" : "x86"],
    transposes: sources !== undefined && codeBits >= 16 && part.code.sentBits <= MOST_TRANSPOSED,
    first: places[0],
    codeBits,
    blockBytes,
    sentBits: part.code.sentBits,
    messageBytes: message.length,
    frames: CHUNK.frames * Math.max(1, Math.floor(CHUNK.llrs / CHUNK.frames / codeBits)),
  };
  const unit = {
    ...(vector && VECTOR_UNITS[vector]),
    includes: language === "c" ? [view.zips.header] : [],
    suffix: "batch",
    tables: [...open.tables, ...[sources, keeps].filter((each) => each !== undefined)],
    source: () =>
      `${open.source()}\n\n${render(`api/batch.${language === "c" ? "c" : "ts"}`, request, view)}`,
  };
  return {
    ...part,
    features: [...part.features, "decodeBatch"],
    units: [...part.units, unit],
    declarations: `${part.declarations}\n\n${render("api/batch.h", request, view)}`,
  };
}
