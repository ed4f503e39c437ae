// A worker runs one task at a time, and the page stops a task by ending its worker.
import { problemOf } from "./errors.ts";
import { TASKS, type TaskReply, type TaskRequest } from "./tasks.ts";

const reply = (message: TaskReply): void => postMessage(message);

addEventListener("message", async ({ data: { name, input } }: MessageEvent<TaskRequest>) => {
  try {
    const { run } = await TASKS[name]();
    const output = await run(input as never, (output: unknown) => reply({ kind: "partial", output }));
    reply({ kind: "done", output });
  } catch (error) {
    reply({ kind: "failed", problem: problemOf(error) });
  }
});
