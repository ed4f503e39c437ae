import type { Catalogue } from "../worker/catalogue.ts";
import type { Subject } from "../worker/subject.ts";
import type { Summary } from "../worker/summary.ts";
import type { Session } from "./session.ts";
import type { Task } from "./task.ts";

/** What every view is given. */
export interface ViewProps {
  readonly session: Session;
  /** A hidden view keeps what it has, and starts nothing new. */
  readonly active: boolean;
  /** The last code and decoder that were not refused. */
  readonly chosen: { readonly subject: Subject; readonly summary: Summary } | undefined;
  readonly catalogue: Catalogue | undefined;
  readonly cost: Task<"cost">;
}
