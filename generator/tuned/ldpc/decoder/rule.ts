import type { IntegerSettings } from "../../../../src/codes/ldpc/decoder/settings.ts";
import type { Binding } from "./assemblyscript.ts";
import type { Task, Variant } from "./plan.ts";

/** How one message-passing decoder is written, a frame at a time, in each language. */
export interface UpdateRule<Settings extends IntegerSettings = IntegerSettings> {
  /** For the banner. */
  readonly title: string;
  inC(task: Task<Settings>): Variant[];
  inAssemblyScript(task: Task<Settings>): Binding;
}
