import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Role } from "../../generator/plan/part.ts";
import { TestFrames } from "../../generator/plan/probes/frames.ts";
import { drawFrames } from "../../generator/plan/probes/trace.ts";
import {
  decoderQuestion,
  encoderQuestion,
  judgeAnswers,
  type Question,
} from "../../generator/verify/golden-model/compare.ts";
import type { Failure, Verdict } from "../../generator/verify/verify.ts";
import { InputError } from "../../src/input/errors.ts";
import { readLines } from "../frames/lines.ts";
import { STOP_SIGNALS } from "../io/signals.ts";
import type { GoldenModel } from "../options/golden-model.ts";

export interface CommandFlags {
  readonly command: string;
  readonly role?: Role | undefined;
  readonly frames?: number | undefined;
  /** Seconds. */
  readonly timeout?: number | undefined;
}

const DEFAULTS = { frames: 32, timeout: 60 };
const LONGEST_LINE = 2 ** 26;
/** The shell's statuses for a command that it cannot find or run. */
const NOT_RUN = [126, 127];

function questionsOf({ code, decoder, frames: source }: GoldenModel, role: Role, count: number): Question[] {
  if (role === "decoder")
    return drawFrames(code, decoder, source, count).map((frame) => decoderQuestion(code, decoder, frame));
  const frames = new TestFrames(code, source.seed);
  return Array.from({ length: count }, (_, index) => encoderQuestion(code, frames.random(index)));
}

/** Runs the user's implementation once, with every frame on its standard input, and holds it to the model. */
export async function verifyCommand(model: GoldenModel, flags: CommandFlags): Promise<Verdict> {
  const { command, role = model.role, frames = DEFAULTS.frames, timeout = DEFAULTS.timeout } = flags;
  if (command.trim() === "")
    throw new InputError("--command is empty: give the command line of your implementation.");
  const questions = questionsOf(model, role, frames);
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
  const timer = setTimeout(() => {
    silent = true;
    stop();
  }, 1000 * timeout);
  async function* answers(): AsyncGenerator<string> {
    for await (const lines of readLines(child.stdout, "the command's output", LONGEST_LINE)) {
      yield* lines;
      timer.refresh();
    }
  }

  for (const signal of STOP_SIGNALS) process.once(signal, interrupt);
  // It may stop reading early.
  child.stdin.on("error", () => undefined).end(questions.map(({ line }) => `${line}\n`).join(""));
  try {
    const { matched, failure } = await judgeAnswers(questions, answers());
    const builds = [{ method: command, frames: { [role]: matched } }];
    if (failure !== undefined) return { ok: false, builds, failure };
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
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
    stop();
  }
}
