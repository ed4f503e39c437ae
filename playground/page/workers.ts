import type { TaskReply, TaskRequest } from "../worker/tasks.ts";

const MOST_IDLE = 3;
/** A task that is no longer wanted may end by itself for this long, which spares starting another worker. */
const GRACE_MS = 400;

const idle: Worker[] = [];

interface Job {
  readonly request: TaskRequest;
  readonly listen: (reply: TaskReply) => void;
}

/** Runs tasks in a worker, one at a time. Only the latest is heard. */
export class TaskRunner {
  private worker: Worker | undefined;
  private wanted: Job | undefined;
  private timer: number | undefined;

  run(request: TaskRequest, listen: Job["listen"]): void {
    this.wanted = { request, listen };
    if (this.worker === undefined) this.start();
    else this.timer ??= window.setTimeout(() => this.release(false), GRACE_MS);
  }

  stop(): void {
    this.wanted = undefined;
    this.release(false);
  }

  private start(): void {
    const job = this.wanted;
    if (job === undefined) return;
    const worker =
      idle.pop() ?? new Worker(new URL("../worker/main.ts", import.meta.url), { type: "module" });
    const hear = (reply: TaskReply): void => {
      if (worker !== this.worker) return;
      const isWanted = job === this.wanted;
      if (reply.kind !== "partial") {
        if (isWanted) this.wanted = undefined;
        // A module that failed to load stays failed in its worker, so a fault gets a new one.
        this.release(reply.kind !== "failed" || reply.problem.field !== undefined);
      }
      if (isWanted) job.listen(reply);
    };
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = () =>
      hear({
        kind: "failed",
        problem: { message: "Part of the playground did not load. Is its server still running?" },
      });
    this.worker = worker;
    worker.postMessage(job.request);
  }

  private release(reusable: boolean): void {
    clearTimeout(this.timer);
    if (this.worker !== undefined && reusable && idle.length < MOST_IDLE) idle.push(this.worker);
    else this.worker?.terminate();
    this.worker = this.timer = undefined;
    this.start();
  }
}
