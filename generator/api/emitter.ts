// Plans any chain: it picks the plans of the codes inside, and builds the API around them.
import { ChainCode } from "../../src/core/chain/code.ts";
import type { NestedCode } from "../../src/core/chain/stage.ts";
import type { StageDecoding } from "../../src/core/chain/verdict.ts";
import type { DecoderOptions } from "../../src/core/code.ts";
import type { Compiled } from "../compile/compile.ts";
import { flashOf, frameDecoders, nestedRequest } from "../plan/nested.ts";
import type { Emitter, Part, Planner, Request } from "../plan/part.ts";
import { markerEncoder } from "../tuned/marker/encoder.ts";
import { tuningOf } from "./builder.ts";
import { decoderPart } from "./decoder.ts";
import { encoderMaker } from "./encoder.ts";
import { nestedCodes, suffixesOf } from "./nested.ts";
import { againName } from "./receiving.ts";
import { hasFraming } from "./units.ts";

/** Ends the name of a plan whose stages do without tables. */
const SMALL = "-small";
/** On a chip, a link's strongest decoder is its default only within this much workspace. */
const MOST_DEVICE_WORKSPACE = 8192;

interface Choice {
  readonly plan: string;
  readonly inner: readonly Part[];
}

/** Around one code, each of its plans. Around several, the best of each, and then the smallest of each. */
function choicesOf(offers: readonly (readonly Part[])[]): Choice[] {
  const [only, other] = offers;
  if (only !== undefined && other === undefined)
    return only.map((part) => ({ plan: part.plan, inner: [part] }));
  if (offers.some((parts) => parts.length === 0)) return [];
  const best = offers.map(([first]) => first as Part);
  const smallest = offers.map((parts) => parts.reduce((a, b) => (flashOf(b) < flashOf(a) ? b : a)));
  const choices = [{ plan: offers.length > 0 ? "concatenated" : "stages", inner: best }];
  return smallest.every((part, order) => part === best[order])
    ? choices
    : [...choices, { plan: "smallest-codes", inner: smallest }];
}

function requestFor(request: Request, suffix: string, codes: number): Request {
  return {
    ...nestedRequest(request, suffix),
    plan: codes === 1 ? request.plan?.replace(SMALL, "") : undefined,
  };
}

function encoders(code: ChainCode, request: Request, planner: Planner): Part[] {
  const [suffixes, stages] = [suffixesOf(code.formats), nestedCodes(code.frame)];
  const choices = choicesOf(
    stages.map((stage) => planner.encoders(stage.code, requestFor(request, suffixes(stage), stages.length))),
  );
  const tuned = markerEncoder(code, request);
  if (tuned !== undefined) return choices.map(({ inner }) => tuned(inner[0] as Part));
  const tuning = tuningOf(request);
  const [usual, small] = [
    encoderMaker(code, request, suffixes, tuning),
    encoderMaker(code, request, suffixes, "size"),
  ];
  const hasTables =
    tuning === "speed" &&
    code.frame.stages.some(({ kind }) => kind === "check" || kind === "filter" || kind === "placement");
  return [
    ...choices.map(({ plan, inner }) => usual(plan, inner)),
    ...(hasTables ? choices.map(({ plan, inner }) => small(plan + SMALL, inner)) : []),
  ];
}

function decoders(code: ChainCode, options: DecoderOptions, request: Request, planner: Planner): Part[] {
  const decoding = code.decoding(options);
  const forms = hasFraming(code, request) ? (code.isLink ? code.formatDecodings(options) : [decoding]) : [];
  const suffixes = suffixesOf(code.formats);
  const codes = new Map(
    [...forms.toReversed(), decoding].flatMap(({ codes: own }) =>
      own.flatMap((each) => (each.stage.kind === "code" ? [[suffixes(each.stage), each] as const] : [])),
    ),
  );
  // A detector iterates with the code only where no other decoder lies between them.
  const asked = decoding.codes.length === 1 ? request : { ...request, soft: false };
  const offers = [...codes].map(([suffix, { stage, options: own, check }]) =>
    frameDecoders(
      planner.decoders((stage as NestedCode).code, own, { ...requestFor(asked, suffix, codes.size), check }),
    ),
  );
  const usual = nestedCodes(code.frame).at(-1)?.code;
  const isTooLarge =
    decoding.secondPass !== undefined ||
    offers.some(([first]) => (first?.estimate.workspaceBytes ?? Infinity) > MOST_DEVICE_WORKSPACE);
  if (
    code.family === "link" &&
    options.decoder === undefined &&
    usual !== undefined &&
    tuningOf(request) !== "server" &&
    isTooLarge
  )
    return decoders(
      code,
      { ...options, decoder: usual.createDecoder({ ...usual.nestedDefaults }).settings.decoder },
      request,
      planner,
    );

  const programs = new Map<string, Compiled>();
  const encodersAgain = new Map<string, Part>();
  const again = (suffix: string): Part => {
    const own = { ...nestedRequest(request, suffix), name: againName(request.name, suffix), plan: undefined };
    const optimize = tuningOf(request) === "server" ? "speed" : "size";
    const part =
      encodersAgain.get(suffix) ??
      (planner.encoders(((codes.get(suffix) as StageDecoding).stage as NestedCode).code, {
        ...own,
        optimize,
      })[0] as Part);
    encodersAgain.set(suffix, part);
    return part;
  };
  return choicesOf(offers).map(({ plan, inner }) => {
    const parts = new Map([...codes.keys()].map((suffix, order) => [suffix, inner[order] as Part]));
    return decoderPart(code, request, decoding, forms, plan, { suffixes, parts, again, programs });
  });
}

export const CHAIN_EMITTER: Emitter<ChainCode> = {
  accepts: (code): code is ChainCode => code instanceof ChainCode,
  encoders,
  decoders,
};
