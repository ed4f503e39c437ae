import { type Code, FAILED } from "../../../src/core/code.ts";
import { quote } from "../../../src/input/text/text.ts";
import { byteLength } from "../../../src/math/algebra/bits.kernel.ts";
import { fromHex, packBits, toHex } from "../../../src/math/algebra/bits.ts";
import { bitsField } from "../../plan/probes/bytes.ts";
import type { ReceivedFrame, SentFrame } from "../../plan/probes/frames.ts";
import type { State, Trace } from "../../plan/probes/trace.ts";
import { firstDifference } from "../difference.ts";
import type { Failure } from "../verify.ts";
import { type Reference, traceOf } from "./stimulus.ts";
import type { Transcript } from "./transcript.ts";

/** Takes the lines of an implementation's answer to one frame. It returns on the last, or at a difference. */
type AnswerCheck = Generator<void, Finding | undefined, string>;

type Finding = Omit<Failure, "kind" | "frame">;

/** One frame, as the user's program is given it, and the judge of its answer. */
export interface Question {
  readonly label: string;
  readonly line: string;
  answerCheck(): AnswerCheck;
}

const WHOLE_NUMBER = /^[+-]?\d+$/;

function compareBits(field: string, word: string, expected: Uint8Array, bits: number): Finding | undefined {
  const digits = 2 * byteLength(bits);
  const hex = word.replace(/^0x/i, "");
  let actual: Uint8Array;
  if (hex.length === digits && /^[\da-f]+$/i.test(hex)) actual = fromHex(hex);
  else if (word.length === bits && /^[01]+$/.test(word)) actual = packBits(Array.from(word, Number));
  else
    return {
      message: `expected the ${field}, as ${digits} hex digits or ${bits} bits, and read ${quote(word)}`,
    };
  const difference = firstDifference({ expected, fields: [bitsField(field, expected.length)] }, actual);
  if (difference === undefined) return undefined;
  const { text, ...where } = difference;
  return { ...where, message: text };
}

function compareState(
  field: keyof State,
  words: readonly string[],
  iteration: number,
  { states }: Trace,
): Finding | undefined {
  const at = (message: string, more: object = {}): Finding => ({ iteration, field, ...more, message });
  const expected = states[iteration - 1]?.[field];
  if (expected === undefined)
    return at(`there is a line of ${field}, but the model runs ${states.length} iterations`);
  const bad = words.find((word) => !WHOLE_NUMBER.test(word));
  if (bad !== undefined) return at(`${quote(bad)} among the ${field} is not a whole number`);
  if (words.length !== expected.length)
    return at(`there are ${words.length} ${field}, and the model has ${expected.length}`);
  const index = expected.findIndex((value, place) => value !== Number(words[place]));
  if (index < 0) return undefined;
  const values = { expected: expected[index], actual: Number(words[index]) };
  const [what, place] =
    field === "posteriors"
      ? ["the posterior of bit", { bit: index }]
      : ["the check's message on edge", { edge: index }];
  return at(`${what} ${index} is ${values.actual}, and the model has ${values.expected}`, {
    ...place,
    ...values,
  });
}

function* checkDecoderAnswer(code: Code, trace: Trace): AnswerCheck {
  const done = { posteriors: 0, checks: 0 };
  for (;;) {
    const [first = "", ...rest] = (yield).split(/[\s,]+/).filter(Boolean);
    if (first === "posteriors" || first === "checks") {
      const finding = compareState(first, rest, ++done[first], trace);
      if (finding !== undefined) return finding;
      continue;
    }
    const { message, ok, iterations } = trace.decoded;
    const [expected, actual] = [ok ? iterations : FAILED, rest.join(" ")];
    const stepped = Math.max(done.posteriors, done.checks);
    const finding = compareBits("message", first, message, code.messageBits);
    if (finding !== undefined && finding.bit === undefined) return finding;
    // A decoder that is stuck may give up early.
    const stuck = !ok && `${trace.states[stepped - 1]?.posteriors}` === `${trace.states.at(-1)?.posteriors}`;
    if (stepped > 0 && stepped < trace.states.length && !stuck)
      return {
        iteration: stepped + 1,
        message: `it stopped after ${stepped} iterations, and the model runs ${iterations}`,
      };
    const hint =
      stepped === 0 && trace.states.length > 0
        ? ". Print a `posteriors` line after each iteration to find where it began"
        : "";
    if (finding !== undefined)
      return { ...finding, message: `after ${iterations} iterations, ${finding.message}${hint}` };
    if (actual === "" || (WHOLE_NUMBER.test(actual) && Number(actual) === expected)) return undefined;
    return {
      field: "status",
      expected,
      actual: Number(actual),
      message: `the status is ${quote(actual)}, and the model has ${expected}${hint}`,
    };
  }
}

export function decoderQuestion(reference: Reference, frame: ReceivedFrame): Question {
  return {
    label: frame.label,
    line: frame.llr.join(" "),
    answerCheck: () => checkDecoderAnswer(reference.code, traceOf(reference, frame)),
  };
}

export function encoderQuestion(code: Code, { label, message, codeword }: SentFrame): Question {
  return {
    label,
    line: toHex(message),
    *answerCheck(): AnswerCheck {
      return compareBits("codeword", yield, codeword, code.sentBits);
    },
  };
}

export function isRightAnswer(question: Question, lines: readonly string[]): boolean {
  const check = question.answerCheck();
  check.next();
  for (const line of lines) {
    const { done, value } = check.next(line);
    if (done) return value === undefined;
  }
  return false;
}

/** Holds the lines of an answer against the questions, and returns the frames that matched or the first failure. */
export async function judgeAnswers(
  questions: readonly Question[],
  transcript: Transcript,
): Promise<{ matched: number; failure?: Failure }> {
  let frame = 0;
  let answerCheck: AnswerCheck | undefined;
  for (let line = await transcript.nextLine(); line !== undefined; line = await transcript.nextLine()) {
    const question = questions[frame];
    if (question === undefined) {
      const message = `after the last frame it wrote ${quote(line)}. Start other lines with #`;
      return { matched: frame, failure: { kind: "mismatch", message } };
    }
    if (answerCheck === undefined) {
      answerCheck = question.answerCheck();
      answerCheck.next();
    }
    const { done, value } = answerCheck.next(line);
    if (!done) continue;
    if (value !== undefined) {
      const place = `frame ${frame} (${question.label})${value.iteration === undefined ? "" : `, iteration ${value.iteration}`}`;
      return {
        matched: frame,
        failure: { kind: "mismatch", frame, ...value, message: `${place}: ${value.message}` },
      };
    }
    answerCheck = undefined;
    frame++;
  }
  return { matched: frame };
}
