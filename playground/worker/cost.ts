import { type SizeReport, sizeReport } from "../../generator/library/size.ts";
import { type Build, choose, ESTIMATED, requestOf } from "./design.ts";

export interface Cost {
  /** What `size --estimate --json` prints. */
  readonly report: SizeReport;
  /** How each role is built. */
  readonly summaries: Readonly<Record<string, string>>;
}

export async function run(build: Build): Promise<Cost> {
  const choice = await choose(build, requestOf(build, "codec"));
  return {
    report: await sizeReport(choice, ESTIMATED),
    summaries: Object.fromEntries(choice.design.parts.map(({ role, summary }) => [role, summary])),
  };
}
