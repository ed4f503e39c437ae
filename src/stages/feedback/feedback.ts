import { needWholeBytes } from "../../core/chain/chain.ts";
import type { Filter } from "../../core/chain/stage.ts";
import type { Recipe } from "../../core/recipe.ts";
import { describePolynomial, type StageContext, type StageMaker } from "../maker.ts";
import {
  beginFeedback,
  beginUndoingFeedback,
  type Feedback,
  feedBackByte,
  undoFeedback,
} from "./feedback.kernel.ts";

interface Wiring {
  readonly name: string;
  readonly summary: string;
  /** One or two, rising. */
  readonly delays: readonly number[];
  readonly inverts: boolean;
}

export const NRZM_WIRING: Wiring = {
  name: "nrzm",
  summary: "NRZ-M: a 1 changes the level",
  delays: [1],
  inverts: false,
};
const NRZI_WIRING: Wiring = {
  name: "nrzi",
  summary: "NRZI: a 0 changes the level",
  delays: [1],
  inverts: true,
};

export function feedbackStage({ name, summary, delays, inverts }: Wiring, runsOn: boolean): Filter<Feedback> {
  const [delay = 1, secondDelay = 0] = delays;
  const memory = 2 ** Math.ceil(Math.log2(Math.max(...delays)));
  return {
    kind: "filter",
    name,
    summary,
    definition: `${delay} ${secondDelay} ${Number(inverts)} ${Number(runsOn)}`,
    runsOn,
    streams: true,
    feedback: { delays, inverts },
    length: (bits) => bits,
    state: () => ({ delay, secondDelay, inverts, sent: 0, heard: new Int8Array(memory), newest: 0 }),
    beginSending: beginFeedback,
    sendByte: feedBackByte,
    beginReceiving: beginUndoingFeedback,
    receiveLlr: undoFeedback,
  };
}

const RESTART = {
  restart: "yes: it starts from zeros in each frame. By default it runs on from frame to frame.",
};

function make(wiring: Wiring, recipe: Recipe, { lengths }: StageContext): Filter<Feedback> {
  const runsOn = !recipe.flag("restart", false);
  if (runsOn) needWholeBytes(lengths, "it runs on from frame to frame");
  return feedbackStage(wiring, runsOn);
}

export const NRZM: StageMaker = {
  name: "nrzm",
  help: "A 1 changes the level.",
  keys: RESTART,
  make: (recipe, context) => make(NRZM_WIRING, recipe, context),
};

export const NRZI: StageMaker = {
  name: "nrzi",
  help: "A 0 changes the level.",
  keys: RESTART,
  make: (recipe, context) => make(NRZI_WIRING, recipe, context),
};

export const SELF_SYNCHRONISING: StageMaker = {
  name: "self-sync",
  help: "A self-synchronising scrambler: each bit is XORed with bits that were sent before.",
  keys: {
    delays: "How far back those lie: one or two numbers up to 30. The default is G3RUH's 12 and 17.",
    ...RESTART,
  },
  make(recipe, context) {
    const delays = recipe
      .numbers("delays", { min: 1, max: 30, integer: true }, "12+17")
      .sort((a, b) => a - b);
    if (delays.length > 2 || delays[0] === delays[1])
      throw recipe.error("delays takes one number, or two that differ.");
    const summary = `self-synchronising scrambler ${describePolynomial([...delays, 0])}`;
    return make({ name: "self-sync", summary, delays, inverts: false }, recipe, context);
  },
};
