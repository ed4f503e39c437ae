import type { Problem } from "./errors.ts";

/** Each is fetched when it is first asked for, so the generator costs nothing until it is needed. */
export const TASKS = {
  catalogue: () => import("./catalogue.ts"),
  summary: () => import("./summary.ts"),
  structure: () => import("./structure.ts"),
  cost: () => import("./cost.ts"),
  curve: () => import("./curve.ts"),
  mend: () => import("./mend.ts"),
  recording: () => import("./recording.ts"),
  folder: () => import("./folder.ts"),
};

export type TaskName = keyof typeof TASKS;

type Run<Name extends TaskName> = Awaited<ReturnType<(typeof TASKS)[Name]>>["run"];
export type InputOf<Name extends TaskName> = Parameters<Run<Name>>[0];
export type OutputOf<Name extends TaskName> = Awaited<ReturnType<Run<Name>>>;

export interface TaskRequest<Name extends TaskName = TaskName> {
  readonly name: Name;
  readonly input: InputOf<Name>;
}

/** A long task reports what it has so far, any number of times, before its last word. */
export type TaskReply<Output = unknown> =
  | { readonly kind: "partial" | "done"; readonly output: Output }
  | { readonly kind: "failed"; readonly problem: Problem };
