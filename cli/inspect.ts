import type { Command } from "commander";
import { listParts } from "../generator/choose/choose.ts";
import type { Optimize } from "../generator/plan/part.ts";
import { estimateFigures } from "../generator/size/estimate.ts";
import type { Code } from "../src/core/code.ts";
import { hexId } from "../src/core/code.ts";
import { InputError, UnmetError } from "../src/input/errors.ts";
import type { Json, JsonObject } from "../src/input/json.ts";
import { girthAverage } from "../src/math/matrix/cycles.ts";
import { NOT_COMPUTED } from "../src/math/matrix/describe.ts";
import { drawMatrix } from "../src/math/matrix/draw.ts";
import { findQuasiCyclic } from "../src/math/matrix/quasi-cyclic.ts";
import { findTarget } from "../targets/index.ts";
import { printFields } from "./io/fields.ts";
import { checkPicture, isStandardStream, writeOutput } from "./io/files.ts";
import { addCodeArgument, type CodeFlags, loadCode, parityChecksOf, printNotes } from "./options/code.ts";
import { addExamples, choiceOption } from "./options/common.ts";

interface Flags extends CodeFlags {
  readonly json?: boolean;
  readonly girthAverage?: true;
  readonly svg?: string;
  readonly target: string;
  readonly optimize: Optimize;
}

/** The plan that `generate` would take, with the planner's estimates. */
function encoderOf(code: Code, { target, optimize }: Flags): Json {
  try {
    const [part] = listParts(code, { name: "code", target, optimize }, "encoder");
    if (part === undefined) return `none for ${target}`;
    const { flash, tables, ram, instructions } = estimateFigures(part, findTarget(target));
    const { plan, summary } = part;
    return { plan, summary, target, optimize, estimated: true, flash, tables, ram, instructions };
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError) return `none: ${error.message}`;
    throw error;
  }
}

function girthAverageOf(code: Code): Json {
  const { matrix, quasiCyclic } = parityChecksOf(code);
  const average = girthAverage(matrix, quasiCyclic?.z) ?? NOT_COMPUTED;
  return average === Number.POSITIVE_INFINITY ? null : average;
}

function report(code: Code, flags: Flags): JsonObject {
  const fields = { ...code.describe(), ...(flags.girthAverage && { girthAverage: girthAverageOf(code) }) };
  // A family gives these itself where the code has no such figures.
  const usable = !("messageBits" in fields);
  const encoder = usable ? encoderOf(code, flags) : null;
  return { code: code.name, family: code.family, ...(usable && frameOf(code)), ...fields, encoder };
}

function frameOf(code: Code): JsonObject {
  const { messageBits, sentBits } = code;
  return { messageBits, sentBits, rate: messageBits / sentBits, codeId: hexId(code) };
}

async function inspect(text: string, flags: Flags): Promise<void> {
  checkPicture(flags.svg);
  const { code } = loadCode(text, flags);
  if (flags.svg !== undefined) {
    const { matrix, quasiCyclic = findQuasiCyclic(matrix) } = parityChecksOf(code);
    await writeOutput(flags.svg, drawMatrix(matrix, quasiCyclic?.z));
    if (isStandardStream(flags.svg)) return;
  }
  const fields = report(code, flags);
  printFields(fields, flags.json);
  const { redundantRows, m } = fields;
  if (typeof redundantRows === "number" && redundantRows > 0) {
    const rows = `${redundantRows} of the ${m} rows of H ${redundantRows === 1 ? "is" : "are"} redundant`;
    printNotes(text, [`${rows}, so k is more than n - m. Every row is still used to decode.`]);
  }
}

export function define(command: Command): void {
  addCodeArgument(command)
    .description("show a code's size, degrees, rank, girth, structure and encoder")
    .option(
      "--target <name>",
      "the chip whose encoder is shown",
      (name) => findTarget(name).name,
      "cortex-m0",
    )
    .addOption(
      choiceOption("--optimize <goal>", "what that encoder is chosen for", ["speed", "size"]).default(
        "speed",
      ),
    )
    .option("--girth-average", "also the mean length of the shortest cycle through a column")
    .option("--svg <file>", "draw the parity-check matrix")
    .option("--json", "print JSON")
    .action(inspect);
  addExamples(
    command,
    "parityforge inspect ccsds-tc512",
    "parityforge inspect base.txt --lift 27 --svg h.svg",
  );
}
