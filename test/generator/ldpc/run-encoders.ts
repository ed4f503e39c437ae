import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { design, listParts } from "../../../generator/choose/choose.ts";
import { cFiles } from "../../../generator/folder/c-files.ts";
import { toHex } from "../../../src/math/algebra/bits.ts";
import { Random } from "../../../src/math/random.ts";

const FLAGS =
  "-std=c99 -Wall -Wextra -Wconversion -pedantic -Werror -fsanitize=address,undefined -fno-sanitize-recover=all";

/** A design for every plan that the target offers. */
export function everyPlan(code, target) {
  const options = { name: "demo", target, role: "encoder" };
  return listParts(code, options, "encoder").map(({ plan }) => ({
    code,
    options: { ...options, encoderPlan: plan },
  }));
}

function harness(name, messages, batch) {
  const NAME = name.toUpperCase();
  return `{
    static const uint8_t messages[] = {${messages.flatMap((message) => [...message])}};
    uint8_t *message = malloc(${NAME}_MESSAGE_BYTES), *codeword = malloc(${NAME}_CODEWORD_BYTES);
    for (size_t frame = 0; frame < ${messages.length}; frame++) {
      ${name}_encoder state;
      memcpy(message, messages + frame * ${NAME}_MESSAGE_BYTES, ${NAME}_MESSAGE_BYTES);
      memset(codeword, 0xa5, ${NAME}_CODEWORD_BYTES);
      memset(&state, 0xa5, sizeof state);
      ${name}_encode(message, codeword);
      for (size_t i = 0; i < ${NAME}_CODEWORD_BYTES; i++) printf("%02x", codeword[i]);
      ${name}_encode_begin(&state, message);
      for (size_t i = 0; i < ${NAME}_CODEWORD_BYTES; i++) printf("%02x", ${name}_encode_next(&state));
    }
    free(message), free(codeword);
    ${
      batch
        ? `uint8_t all[${messages.length} * ${NAME}_CODEWORD_BYTES];
    static ${name}_batch_encoder work;
    ${name}_encode_batch(&work, messages, ${messages.length}, all);
    for (size_t i = 0; i < sizeof all; i++) printf("%02x", all[i]);`
        : ""
    }
    puts("");
  }`;
}

/** Builds all the encoders into one program, with sanitizers, and names those that differ from the model. */
export function wrongEncoders(cases, frames = 3) {
  const folder = mkdtempSync(join(tmpdir(), "parityforge-"));
  const runs = cases.map(({ code, options }, index) => {
    const name = `e${index}`;
    const chosen = design({ code, source: { text: code.name, files: new Map() } }, { ...options, name });
    const files = [...cFiles(chosen)].map(([path, text]) => [basename(path), text]);
    for (const [file, text] of files) writeFileSync(join(folder, file), text);
    // Whole random bytes, so that pad bits are set too.
    const messages = Array.from({ length: frames }, (_, frame) =>
      new Random(frame).bits(8 * Math.ceil(code.messageBits / 8)),
    );
    const encoder = code.createPlainEncoder();
    const words = messages.map((message) => {
      const codeword = new Uint8Array(Math.ceil(code.sentBits / 8));
      encoder.encode(message, codeword);
      return toHex(codeword);
    });
    const batch = chosen.parts[0].features.includes("encodeBatch");
    return {
      label: `${code.name} ${options.target} ${chosen.parts[0].plan}`,
      includes: files.filter(([file]) => file.endsWith(".c")).map(([file]) => `#include "${file}"\n`),
      body: harness(name, messages, batch),
      expected: words.map((word) => word + word).join("") + (batch ? words.join("") : ""),
    };
  });
  const includes = ["stdio", "stdlib", "string"].map((header) => `#include <${header}.h>\n`);
  const main = `int main(void) {\n${runs.map((run) => run.body).join("\n")}\nreturn 0;\n}\n`;
  writeFileSync(join(folder, "main.c"), [...includes, ...runs.flatMap((run) => run.includes), main].join(""));
  try {
    execFileSync("gcc", [...FLAGS.split(" "), "main.c", "-o", "main"], { cwd: folder, stdio: "pipe" });
    const lines = execFileSync(join(folder, "main"), {
      encoding: "utf8",
      maxBuffer: 2 ** 28,
      env: { ASAN_OPTIONS: "detect_leaks=0" },
    }).split("\n");
    return runs.filter((run, index) => run.expected !== lines[index]).map((run) => run.label);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
