import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Role } from "../../generator/plan/part.ts";
import { type ReceivedFrame, TestFrames } from "../../generator/plan/probes/frames.ts";
import {
  decoderQuestion,
  encoderQuestion,
  judgeAnswers,
  type Question,
} from "../../generator/verify/golden-model/compare.ts";
import { diagnose } from "../../generator/verify/golden-model/diagnose.ts";
import { stimulusFrames } from "../../generator/verify/golden-model/stimulus.ts";
import { Transcript } from "../../generator/verify/golden-model/transcript.ts";
import type { Failure, Verdict } from "../../generator/verify/verify.ts";
import { InputError } from "../../src/input/errors.ts";
import { readLines } from "../../src/samples/lines.ts";
import { STOP_SIGNALS } from "../io/signals.ts";
import type { GoldenModel } from "./golden-model.ts";

export interface CommandFlags {
  readonly command: string;
  readonly role?: Role | undefined;
  /** Seconds. */
  readonly timeout?: number | undefined;
}

const USUAL_TIMEOUT = 60;
/** After a mismatch, the command may go on answering for this long, and other conventions be tried for twice that. */
const DIAGNOSIS_SECONDS = 10;
const LONGEST_LINE = 2 ** 26;
/** The shell's statuses for a command that it cannot find or run. */
const NOT_RUN = [126, 127];

function encoderQuestions({ code, inverted, stimulus }: GoldenModel): Question[] {
  if (inverted || stimulus.own !== undefined || stimulus.fullRangeBits !== undefined)
    throw new InputError(
      "--input, --invert and --full-range are about LLRs, and an encoder takes none. Leave them out.",
    );
  const frames = new TestFrames(code, stimulus.seed);
  return Array.from({ length: stimulus.count }, (_, index) => encoderQuestion(code, frames.random(index)));
}

/** Adds the conventions under which a decoder would match, where there are any. */
async function explained(
  failure: Failure,
  model: GoldenModel,
  frames: readonly ReceivedFrame[],
  transcript: Transcript,
): Promise<Failure> {
  const { frame, field, iteration } = failure;
  const isOfValues = field !== undefined || iteration !== undefined;
  if (frame === undefined || frames.length === 0 || !isOfValues) return failure;
  const end = performance.now() + 2000 * DIAGNOSIS_SECONDS;
  const found = await diagnose(model, frames, transcript, frame, () => performance.now() < end);
  if (found === undefined) return failure;
  const { message, ...wouldMatch } = found;
  const extent =
    found.frames === frames.length
      ? "Every frame then matches"
      : `The first ${found.frames} frames then match`;
  return { ...failure, wouldMatch, message: `${failure.message}.\nIt seems that ${message}. ${extent}.` };
}

/** Runs the user's implementation once, with every frame on its standard input, and holds it to the model. */
export async function verifyCommand(model: GoldenModel, flags: CommandFlags): Promise<Verdict> {
  const { command, role = model.role, timeout = USUAL_TIMEOUT } = flags;
  if (command.trim() === "")
    throw new InputError("--command is empty: give the command line of your implementation.");
  const frames = role === "decoder" ? stimulusFrames(model, model.stimulus) : [];
  const questions =
    role === "decoder" ? frames.map((frame) => decoderQuestion(model, frame)) : encoderQuestions(model);
  // In a process group of its own, so that whatever the shell started can be stopped with it.
  const grouped = process.platform !== "win32";
  const child = spawn(command, { shell: true, detached: grouped, stdio: ["pipe", "pipe", "inherit"] });
  const exited = once(child, "exit");
  const stop = (): void => {
    try {
      process.kill((grouped ? -1 : 1) * (child.pid as number), "SIGKILL");
    } catch {
      // It has ended already.
    }
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    stop();
    process.kill(process.pid, signal);
  };
  let silent = false;
  let cutShort = false;
  let deadline: NodeJS.Timeout | undefined;
  const timer = setTimeout(() => {
    silent = true;
    stop();
  }, 1000 * timeout);
  async function* answers(): AsyncGenerator<string> {
    for await (const lines of readLines(child.stdout, "the command's output", LONGEST_LINE)) {
      // What a stopped command leaves may be half a line.
      if (cutShort) return;
      yield* lines;
      timer.refresh();
    }
  }

  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  // It may stop reading early.
  child.stdin.on("error", () => undefined).end(questions.map(({ line }) => `${line}\n`).join(""));
  try {
    const transcript = new Transcript(answers());
    const { matched, failure } = await judgeAnswers(questions, transcript);
    const builds = [{ method: command, frames: { [role]: matched } }];
    if (failure !== undefined) {
      deadline = setTimeout(() => {
        cutShort = true;
        stop();
      }, 1000 * DIAGNOSIS_SECONDS);
      return { ok: false, builds, failure: await explained(failure, model, frames, transcript) };
    }
    const [status, signal] = await exited;
    if (matched === 0 && NOT_RUN.includes(status))
      throw new InputError(`the shell could not run --command ${JSON.stringify(command)}.`);
    if (status === 0 && matched === questions.length) return { ok: true, builds };
    const end = silent
      ? `wrote nothing for ${timeout} s (see --timeout)`
      : signal
        ? `was ended by ${signal}`
        : `exited with status ${status}`;
    const fault: Failure = {
      kind: "fault",
      frame: matched,
      message: `the command ${end}, having answered ${matched} of ${questions.length} frames`,
    };
    return { ok: false, builds, failure: fault };
  } finally {
    clearTimeout(timer);
    clearTimeout(deadline);
    child.stdout.destroy();
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
    stop();
  }
}
