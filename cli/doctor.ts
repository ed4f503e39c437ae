import type { Command } from "commander";
import { installLine, missingTools } from "../targets/build/tools.ts";
import { TARGETS } from "../targets/index.ts";
import type { Tool } from "../targets/toolchain.ts";
import { VERSION } from "../targets/version.ts";
import { formatTable, printJson } from "./io/terminal.ts";
import { addExamples } from "./options/common.ts";

interface Diagnosis {
  readonly target: string;
  readonly summary: string;
  readonly build: boolean;
  readonly verify: boolean;
  /** Whether `size` counts instructions, and does not estimate them. */
  readonly count: boolean;
  readonly missing: readonly Tool[];
}

function diagnose(): Diagnosis[] {
  return TARGETS.map(({ name, summary, language, toolchain }) => {
    const { compilers, runners, counters } = toolchain({});
    const has = (...tools: readonly (readonly Tool[])[]): boolean => missingTools(tools.flat()).length === 0;
    return {
      target: name,
      summary,
      build: has(compilers),
      verify: has(compilers, runners),
      count: language === "c" && has(compilers, counters),
      missing: missingTools([...compilers, ...runners, ...counters]),
    };
  });
}

function doctor({ json }: { readonly json?: true }): void {
  const found = diagnose();
  const install = installLine(found.flatMap(({ missing }) => missing));
  const names = (tools: readonly Tool[]): string[] => tools.map((tool) => tool.name);
  if (json) {
    const targets = found.map(({ missing, ...rest }) => ({
      ...rest,
      missing: names(missing),
      install: installLine(missing) ?? null,
    }));
    printJson({ version: VERSION, node: process.versions.node, targets, install: install ?? null });
    return;
  }
  const answer = (able: boolean): string => (able ? "yes" : "no");
  const rows = found.map(({ target, summary, build, verify, count, missing }) => [
    target,
    summary,
    answer(build),
    answer(verify),
    count ? "measured" : build ? "flash only" : "estimated",
    missing.flatMap((tool) => (tool.packages.length > 0 ? tool.packages : tool.name)).join(" "),
  ]);
  console.log(
    `parityforge ${VERSION}, on Node ${process.versions.node}. \`generate\` works for every target.\n`,
  );
  console.log(formatTable([["target", "for", "build", "verify", "size", "missing"], ...rows]));
  console.log(
    install === undefined
      ? "\nThere is nothing to install."
      : `\nOn Debian or Ubuntu, for the rest:\n  ${install}`,
  );
}

export function define(command: Command): void {
  command
    .description("say which targets can be built and verified here, and what to install for the rest")
    .option("--json", "print JSON")
    .action(doctor);
  addExamples(command, "parityforge doctor");
}
