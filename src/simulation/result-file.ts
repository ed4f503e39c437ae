import { legacyHookDecode } from "@exodus/bytes/encoding-lite.js";
import * as z from "zod/mini";
import { InputError } from "../input/errors.ts";
import { pointResult, RESULT_FORMAT, RESULT_VERSION, type RunResult, runResult, STOPS } from "./result.ts";

const count = z.number().check(z.gte(0), z.refine(Number.isInteger));
const size = z.int().check(z.gte(1));

const POINT = z
  .object({
    at: z.nullable(z.number()),
    frames: count,
    frameErrors: count,
    undetected: count,
    falseAlarms: count,
    bitErrors: count,
    iterations: count,
    runSquares: count,
    askedBits: z.exactOptional(count),
    otherBits: z.exactOptional(count),
    stoppedBy: z.enum(STOPS),
    spans: z.array(z.tuple([count, count]).check(z.refine(([first, end]) => first < end))),
    codeId: z.string(),
    messageBits: size,
    sentBits: size,
    runFrames: size,
    decoder: z.exactOptional(z.record(z.string(), z.json())),
    /** Only a checkpoint has it. */
    seconds: z.optional(z.number().check(z.gte(0))),
  })
  .check(
    z.refine(
      (point) =>
        point.undetected <= point.frameErrors &&
        point.frameErrors + point.falseAlarms <= point.frames &&
        point.frames === point.spans.reduce((sum, [first, end]) => sum + end - first, 0),
    ),
  );

const RESULT = z.object({
  code: z.string(),
  channel: z.string(),
  sweep: z.nullable(z.string()),
  decoder: z.record(z.string(), z.json()),
  seed: count,
  limits: z.object({ errors: z.nullable(size), frames: z.nullable(size), seconds: z.nullable(z.number()) }),
  files: z.record(z.string(), z.string()),
  points: z.array(POINT).check(z.minLength(1)),
});

export interface StoredResult {
  readonly result: RunResult;
  /** The time spent on each point, where the file is a checkpoint. */
  readonly seconds: readonly number[];
}

function parseJson(name: string, bytes: Uint8Array): unknown {
  try {
    return JSON.parse(legacyHookDecode(bytes));
  } catch {
    throw new InputError(`${name} is not JSON, or is cut short. Write results with \`simulate --json\`.`);
  }
}

/** Reads what `simulate --json` wrote. Rates are worked out again from the counts. */
export function readResult(name: string, bytes: Uint8Array): StoredResult {
  const json = parseJson(name, bytes);
  const head = z.object({ format: z.literal(RESULT_FORMAT), version: z.number() }).safeParse(json);
  if (!head.success) throw new InputError(`${name} is not a result of \`simulate --json\`.`);
  if (head.data.version !== RESULT_VERSION) {
    throw new InputError(
      `${name} has format version ${head.data.version}, and this release reads ${RESULT_VERSION}. Update parityforge.`,
    );
  }
  const parsed = RESULT.safeParse(json);
  if (!parsed.success) {
    const place = parsed.error.issues[0]?.path.join(".");
    throw new InputError(`${name} is damaged: ${place} is missing or impossible. Simulate it again.`);
  }
  const { points } = parsed.data;
  return {
    result: runResult(
      parsed.data,
      points.map((point) => pointResult(point, point, point.spans, point.stoppedBy)),
    ),
    seconds: points.map(({ seconds = 0 }) => seconds),
  };
}
