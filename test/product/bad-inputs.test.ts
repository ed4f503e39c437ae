// Small inputs of the kinds that go wrong, each with its command and what is right. Their README gives the fields.
import { join } from "node:path";
import { expect, test } from "vitest";
import { parityforge, scratch } from "../support/cli.ts";
import { dataPath, hasData, needData, readDataJson } from "../support/needs.ts";

const ENTRIES = hasData ? readDataJson("faults", "index.json") : [{ kind: "every kind", command: "" }];

test.for(ENTRIES)("$kind: $command", (entry, context) => {
  needData(context);
  const args = entry.command
    .split(" ")
    .map((word) => (word === "OUT" ? join(scratch(context), "out") : word));
  const { status, stdout, stderr } = parityforge(args, { cwd: dataPath("faults"), input: entry.input ?? "" });
  const { says, misread, fields = entry.orFields, output = entry.orOutput, contains } = entry;
  const readRightly = status === 0 && (entry.orFields ?? entry.orOutput) !== undefined;
  if (says !== undefined && !readRightly) {
    expect(stderr).toContain(says);
    if (misread) expect(status).not.toBe(0);
    if (contains === undefined) return;
  }
  expect(status, stderr).toBe(0);
  if (fields !== undefined) expect(JSON.parse(stdout)).toMatchObject(fields);
  if (output !== undefined) expect(stdout.trim()).toBe(output);
  if (contains !== undefined) expect(stdout).toContain(contains);
});
