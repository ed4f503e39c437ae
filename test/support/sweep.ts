// Random matrices, options, plans and targets, for `generate` and `verify`. A seed always gives the same case.
import { listParts } from "../../generator/choose/choose.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { Random } from "../../src/math/random.ts";
import { captureCode } from "../../src/registry/code-source.ts";
import { TARGETS } from "../../targets/index.ts";
import { designOf } from "./emitted.ts";

function matrixText(random) {
  const pick = (least, most) => least + random.below(most - least + 1);
  const table = (rows, columns, entry) =>
    Array.from({ length: rows }, (_, row) =>
      Array.from({ length: columns }, (_, column) => entry(row, column)).join(" "),
    ).join("\n");
  const kind = random.below(3);
  if (kind === 0) {
    const rows = pick(1, 4);
    const [columns, z] = [rows + pick(1, 4), [4, 7, 8, 16, 24, 32, 33, 40][random.below(8)]];
    return `${columns} ${rows} ${z}\n${table(rows, columns, () => (random.below(4) === 0 ? -1 : random.below(z)))}\n`;
  }
  const rows = pick(2, 40);
  const k = kind === 1 ? 8 * pick(1, 5) : pick(1, 50);
  const weight = pick(2, 5);
  const staircase = (row, column) => Number(column - k === row || column - k === row - 1);
  return `${table(rows, k + rows, (row, column) => (kind === 1 && column >= k ? staircase(row, column) : Number(random.below(rows + 2) < weight)))}\n`;
}

function decoderOptions(random) {
  const one = (...choices) => choices[random.below(choices.length)];
  const decoder = one(
    "min-sum",
    "min-sum",
    "min-sum",
    "sum-product",
    "gallager-a",
    "gallager-b",
    "bit-flip",
    "erasure",
  );
  const common = { decoder, iterations: one(1, 2, 5), earlyStop: random.below(4) > 0 };
  if (decoder !== "min-sum" && decoder !== "sum-product") return common;
  const soft = one({}, {}, { schedule: "flooding" }, { prior: 0.1 }, { posteriorBits: one(7, 8, 10, 16) });
  const rule =
    decoder === "min-sum" &&
    one({}, {}, { normalise: 0.75 }, { offsets: [2, 0, 1] }, { levels: [0, 1, 3, 7] });
  return { ...common, bits: one(2, 3, 4, 5, 6, 8, 8, 12, 16), ...soft, ...rule };
}

function drawCase(random, target) {
  const one = (choices) => choices[random.below(choices.length)];
  const text = matrixText(random);
  const keys = one(["", "", `:shorten=${1 + random.below(9)}`, `:puncture=${1 + random.below(5)}`]);
  const code = captureCode(`h.txt${keys}`, (path) =>
    path === "h.txt" ? new TextEncoder().encode(text) : undefined,
  );
  const role = target.tiny ? "encoder" : "both";
  const options = { name: "demo", target: target.name, role, optimize: one(["speed", "size"]), frames: 6 };
  if (role === "both") options.decoder = decoderOptions(random);
  for (const { role } of designOf(code, options).parts)
    options[`${role}Plan`] = one(listParts(code.code, options, role)).plan;
  return { code, options, matrix: text };
}

/** Draws again until the options are ones that the product accepts. */
export function sweepCase(seed) {
  const random = new Random(seed);
  for (;;) {
    try {
      return drawCase(random, TARGETS[seed % TARGETS.length]);
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UnmetError)) throw error;
    }
  }
}
