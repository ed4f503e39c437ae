import { useEffect, useMemo, useState } from "preact/hooks";
import type { Problem } from "../worker/errors.ts";
import type { InputOf, OutputOf, TaskName } from "../worker/tasks.ts";
import { TaskRunner } from "./workers.ts";

export interface Task<Name extends TaskName> {
  /** The last that came, with its input. A later refusal leaves it in place. */
  readonly result: { readonly input: InputOf<Name>; readonly output: OutputOf<Name> } | undefined;
  /** Whether the result is for the present input. */
  readonly current: boolean;
  readonly problem: Problem | undefined;
  readonly running: boolean;
  stop(): void;
}

const identities = new WeakMap<object, number>();
let made = 0;

/** Equal for equal inputs. A file counts by its identity. */
export function keyOf(input: unknown): string {
  return JSON.stringify(input, (_name, value) => {
    if (!(value instanceof Uint8Array || value instanceof Blob)) return value;
    if (!identities.has(value)) identities.set(value, made++);
    return identities.get(value);
  });
}

interface Progress<Name extends TaskName> {
  readonly key?: string;
  readonly result?: Task<Name>["result"];
  readonly resultKey?: string;
  readonly problem?: Problem | undefined;
  readonly ended?: boolean;
}

/** Runs a task whenever its input changes. With no input, the last task and its result stand, unless `dropped`. */
export function useTask<Name extends TaskName>(
  name: Name,
  input: InputOf<Name> | undefined,
  dropped: boolean = false,
): Task<Name> {
  const runner = useMemo(() => new TaskRunner(), []);
  const [state, setState] = useState<Progress<Name>>({});
  const key = input === undefined ? state.key : keyOf(input);

  useEffect(() => () => runner.stop(), [runner]);
  useEffect(() => {
    if (!dropped) return;
    runner.stop();
    setState({});
  }, [dropped, runner]);
  useEffect(() => {
    if (input === undefined || key === undefined) return;
    setState((old) => ({ ...old, key, problem: undefined, ended: false }));
    runner.run({ name, input }, (reply) =>
      setState((old) =>
        reply.kind === "failed"
          ? { ...old, problem: reply.problem, ended: true }
          : {
              key,
              result: { input, output: reply.output as OutputOf<Name> },
              resultKey: key,
              ended: reply.kind === "done",
            },
      ),
    );
  }, [key]);

  const started = state.key === key;
  return {
    result: state.result,
    current: key !== undefined && state.resultKey === key,
    problem: started ? state.problem : undefined,
    running: key !== undefined && !(started && state.ended),
    stop() {
      runner.stop();
      setState((old) => ({ ...old, ended: true }));
    },
  };
}

/** The first message for a setting. */
export function messageFor(
  field: string,
  ...tasks: readonly { problem: Problem | undefined }[]
): string | undefined {
  return tasks.find(({ problem }) => problem?.field === field)?.problem?.message;
}
