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
import { Receiving, Reception } from "./receive.ts";
import { result } from "./values.ts";

/** The nested decoder takes about so many LLRs at once, which stay in the cache, and at least so many frames. */
const CHUNK = { llrs: 2 ** 17, frames: 64 } as const;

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
  const flips = outer.some(({ kind }) => kind === "filter")
    ? table(
        "flips",
        "-1 where the randomiser turns a bit of the code over.",
        taken.map((value) => (value < 0 ? -1 : 0)),
        { type: "int8_t" },
      )
    : undefined;

  const builder = new Builder(request);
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
    flips,
    first: places[0],
    codeBits,
    blockBytes,
    sentBits: part.code.sentBits,
    messageBytes: message.length,
    frames: CHUNK.frames * Math.max(1, Math.floor(CHUNK.llrs / CHUNK.frames / codeBits)),
  };
  const unit = {
    ...(vector && VECTOR_UNITS[vector]),
    includes: [],
    suffix: "batch",
    tables: [...open.tables, ...[sources, flips].filter((each) => each !== undefined)],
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
