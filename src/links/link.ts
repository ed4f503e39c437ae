// From a list of stages, in the catalogue or a user's file, to a CODE.
import { Chain, describeLengths } from "../core/chain/chain.ts";
import { ChainCode, type ChainIdentity } from "../core/chain/code.ts";
import { readsLength, type Stage } from "../core/chain/stage.ts";
import type { OptionsFor } from "../core/chain/verdict.ts";
import { codeId } from "../core/code.ts";
import { nestedOptions } from "../core/decoding/nesting.ts";
import { MAX_FRAME_BITS, type Resolver } from "../core/family.ts";
import type { Recipe } from "../core/recipe.ts";
import { patternsOf } from "../framing/pattern.ts";
import { hasSync, isSearchable, LEAST_BARE_BITS } from "../framing/search.ts";
import { InputError, suggestion } from "../input/errors.ts";
import { upTo } from "../math/numeric/arrays.ts";
import { STAGE_MAKERS } from "../stages/registry.ts";

/** One form of a link's frames. */
export interface Form {
  /** In bits, rising. */
  readonly payloads: readonly number[];
  /** In the sender's order. The text of each says where it was written, for errors. */
  readonly stages: readonly Recipe[];
}

/** Every length of payload from `least` to `most` bytes, in bits. */
export function bytesFrom(least: number, most: number): number[] {
  return upTo(most - least + 1).map((bytes) => 8 * (least + bytes));
}

/** Names the stage in any error that does not. */
function atStage<T>(recipe: Recipe, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError && !error.message.includes(recipe.text)
      ? recipe.error(error.message)
      : error;
  }
}

function makeStage(
  recipe: Recipe,
  lengths: readonly number[],
  payloadLengths: readonly number[],
  resolver: Resolver,
): Stage {
  const names = STAGE_MAKERS.map(({ name }) => name);
  const maker = STAGE_MAKERS[names.indexOf(recipe.name)];
  if (maker === undefined)
    throw recipe.error(
      `there is no such stage.${suggestion(recipe.name, names)} The stages are ${names.join(", ")}.`,
    );
  const stage = atStage(recipe, () => maker.make(recipe, { lengths, payloadLengths, resolver }));
  recipe.finish();
  const most = stage.length(lengths.at(-1) as number);
  if (most > MAX_FRAME_BITS)
    throw recipe.error(`it would give ${most} bits, and a frame has at most ${MAX_FRAME_BITS}.`);
  return stage;
}

type Refuse = (index: number, cause: string) => never;

function checkOrder({ stages }: Chain, refuse: Refuse): void {
  for (const [index, stage] of stages.entries()) {
    const before = stages.slice(0, index);
    const isHeader = stage.sync !== undefined || readsLength(stage);
    if ((isHeader || stage.kind === "stuffing") && before.some(({ name }) => name === stage.name))
      refuse(index, "a link has at most one such stage.");
    if ((readsLength(stage) || stage.kind === "stuffing") && before.some(({ sync }) => sync !== undefined))
      refuse(index, "it must come before the sync stage, which goes in front of it on the air.");
    const preamble = before.some((each) => each.kind === "header" && each.isPreamble);
    if (preamble && !stage.streams)
      refuse(index, "it cannot follow the preamble, which a receiver may miss. Put the preamble after it.");
  }
}

/** A receiver joins a running stage in mid-stream, so only bits that it need not decode may hang on the frame before. */
function checkRunning({ stages }: Chain, refuse: Refuse): void {
  const syncBits = stages.find(({ sync }) => sync !== undefined)?.sync?.[0]?.bits.length;
  let history = 0;
  for (const [index, stage] of stages.entries()) {
    const running = stages.slice(0, index).findIndex(({ runsOn }) => runsOn);
    if (stage.kind === "filter" && stage.runsOn) history += Math.max(0, ...(stage.feedback?.delays ?? []));
    if (stage.kind === "header" && stage.isPreamble) {
      if (running >= 0 && (syncBits ?? 0) < history + LEAST_BARE_BITS)
        refuse(index, `put it before ${stages[running]?.name}, which must run through it to settle.`);
    } else if (running >= 0 && !stage.runsOn && !stage.streams) {
      const remedy = stages[running]?.kind === "filter" ? "`restart: yes`" : "another `end`";
      refuse(
        running,
        `it runs on from frame to frame, which a receiver cannot follow behind ${stage.name}. Put it after that stage, or give it ${remedy}.`,
      );
    } else if (syncBits !== undefined && history > syncBits) {
      refuse(
        index,
        `a receiver needs ${history} bits to fall in step with it, and the sync word has ${syncBits}. Lengthen the word with the end of the preamble, or give \`restart: yes\`.`,
      );
    }
  }
}

/** A receiver must be able to tell where a frame ends, and then how long its payload is. */
function checkLengths(chain: Chain, refuse: Refuse): void {
  const { stages, air } = chain;
  const lengthAt = stages.findIndex(readsLength);
  const stuffedAt = stages.findIndex(({ kind }) => kind === "stuffing");
  const namedAt = stages.findIndex(({ sync }) => sync?.[0]?.follows !== undefined);
  if (lengthAt >= 0 && stuffedAt >= 0)
    refuse(lengthAt, "the flags of hdlc show the length already. Leave one of the two out.");
  const sent = chain.lengthsAt(air);
  const hider = stages.findIndex(
    ({ needsLength }, index) => index > lengthAt && needsLength && chain.lengthsAt(index + 1).length > 1,
  );
  if (lengthAt >= 0 && namedAt < 0 && sent.length > 1 && hider >= 0)
    refuse(
      hider,
      "a receiver can undo it only when it knows the length, which lies inside it. Put the length stage after it.",
    );
  if (lengthAt >= 0) return;
  if (sent.length > 1 && namedAt < 0 && (hasSync(chain) || stuffedAt < 0))
    refuse(
      air - 1,
      `frames have ${describeLengths(sent)}, and nothing tells a receiver which. Add a length stage before the sync word.`,
    );
  const merger = stages.findIndex(
    (_, index) =>
      (stuffedAt < 0 || index < stuffedAt) &&
      chain.lengthsAt(index + 1).length < chain.lengthsAt(index).length,
  );
  if (merger >= 0) {
    const [from, to] = [merger, merger + 1].map((boundary) => describeLengths(chain.lengthsAt(boundary)));
    refuse(merger, `${from} become ${to}, so the payload's length is lost. Add a length stage.`);
  }
}

function chainOf({ payloads, stages }: Form, resolver: Resolver): Chain {
  const chain = new Chain(
    payloads,
    stages.map((recipe) => (lengths) => makeStage(recipe, lengths, payloads, resolver)),
  );
  const refuse: Refuse = (index, cause) => {
    throw (stages[index] as Recipe).error(cause);
  };
  checkOrder(chain, refuse);
  checkRunning(chain, refuse);
  checkLengths(chain, refuse);
  if (isSearchable(chain.withoutPreamble())) {
    if (payloads.some((bits) => bits % 8 !== 0))
      refuse(0, `a link with a sync word carries whole bytes, not ${describeLengths(payloads)}.`);
    const syncAt = chain.stages.findIndex(({ sync }) => sync !== undefined);
    atStage(stages.at(syncAt) as Recipe, () => patternsOf(chain.withoutPreamble()));
  } else if (!chain.isFixed) {
    refuse(
      chain.air - 1,
      "frames that vary in length, or run on from each other, need a sync stage by which to find them.",
    );
  }
  return chain;
}

const strongest: OptionsFor = (code, given, checkBits) =>
  nestedOptions(code, { ...(given.decoder === undefined && code.strongest?.(checkBits)), ...given });

/** The first form is sent, and all are received. */
export function linkOf(name: string, forms: readonly Form[], resolver: Resolver): ChainCode {
  const [chain, ...others] = forms.map((form) => chainOf(form, resolver)) as [Chain, ...Chain[]];
  const isLink = isSearchable(chain.withoutPreamble());
  const identity: ChainIdentity = {
    name,
    family: "link",
    id() {
      const heard = chain.withoutPreamble();
      return codeId(
        "link",
        heard.lengthsAt(0).join(" "),
        ...heard.stages.map((stage) => `${stage.name} ${stage.definition}`),
      );
    },
    describe: () => ({ payload: describeLengths(chain.lengthsAt(0)) }),
    optionsFor: strongest,
    isLink,
    packing: isLink ? { packetRefusal: `${name} is a whole link, with its own framing.` } : undefined,
  };
  return new ChainCode(identity, chain, others);
}
