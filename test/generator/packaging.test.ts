import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { applyFolders, planFolder } from "../../cli/folder/write.ts";
import { printFiles } from "../../generator/folder/files.ts";
import { createCodec } from "../../src/library/codec.ts";
import { toHex } from "../../src/math/algebra/bits.ts";
import { scratch } from "../support/cli.ts";
import { designOf } from "../support/emitted.ts";
import { needTool } from "../support/needs.ts";

async function emit(folder, code, options) {
  const files = await printFiles(designOf(code, options));
  applyFolders(planFolder(join(folder, options.name), files));
  return files;
}

test("two codes build into one program with CMake, and their self-tests pass", async (context) => {
  needTool(context, "cmake", "cmake make g++");
  const cwd = scratch(context);
  await emit(cwd, "ccsds-tc128", { target: "c99", name: "test", optimize: "size" });
  await emit(cwd, "ft8", { target: "cortex-m0", name: "down_link", optimize: "size" });
  writeFileSync(
    join(cwd, "CMakeLists.txt"),
    `cmake_minimum_required(VERSION 3.16)
     project(firmware C)
     add_subdirectory(test)
     add_subdirectory(down_link)
     add_executable(firmware main.c)
     target_link_libraries(firmware test::test down_link)`,
  );
  writeFileSync(
    join(cwd, "main.c"),
    `#include <stdio.h>
     #include <down_link.h>
     #include <test.h>
     int main(void) {
       uint8_t message[16] = {1, 2, 3}, up[TEST_CODEWORD_BYTES], down[DOWN_LINK_CODEWORD_BYTES];
       test_encode(message, up);
       down_link_encode(message, down);
       for (size_t i = 0; i < sizeof up; i++) printf("%02x", up[i]);
       for (size_t i = 0; i < sizeof down; i++) printf("%02x", down[i]);
     }`,
  );
  execFileSync("cmake", ["-B", "build", "-DDOWN_LINK_SELF_TEST=ON"], { cwd });
  execFileSync("cmake", ["--build", "build"], { cwd });
  const expected = ["ccsds-tc128", "ft8"]
    .map((code) => createCodec(code))
    .map((codec) =>
      toHex(codec.encode(new Uint8Array(codec.messageBytes).map((_, index) => (index < 3 ? index + 1 : 0)))),
    );
  expect(`${execFileSync("build/firmware", { cwd })}`).toBe(expected.join(""));
  expect(`${execFileSync("ctest", { cwd: join(cwd, "build") })}`).toContain("0 tests failed out of 1");
});

test("both ends of a link build in one CMake project, however deep, and ctest runs both", async (context) => {
  needTool(context, "cmake", "cmake make gcc");
  const cwd = scratch(context);
  for (const [end, role] of Object.entries({ device: "encoder", server: "decoder" })) {
    const files = await printFiles(designOf("hamming:m=3", { target: "c99", name: "radio", role }));
    applyFolders(planFolder(join(cwd, "link", end), files));
  }
  writeFileSync(join(cwd, "link", "CMakeLists.txt"), "add_subdirectory(device)\nadd_subdirectory(server)\n");
  writeFileSync(
    join(cwd, "main.c"),
    "#include <radio.h>\nint main(void) { return sizeof(radio_decoder) == 0 || !radio_decode; }",
  );
  writeFileSync(
    join(cwd, "CMakeLists.txt"),
    `cmake_minimum_required(VERSION 3.16)
     project(station C)
     add_subdirectory(link)
     add_executable(station main.c)
     target_link_libraries(station radio::server)`,
  );
  execFileSync("cmake", ["-B", "build", "-DRADIO_SELF_TEST=ON"], { cwd });
  execFileSync("cmake", ["--build", "build"], { cwd });
  expect(`${execFileSync("ctest", { cwd: join(cwd, "build") })}`).toContain("0 tests failed out of 2");
});

test.for(["ccsds-tc128", "conv-k7"])(
  "vector code for %s links on another processor, and says that it cannot run",
  async (code, context) => {
    needTool(context, "gcc", "gcc");
    const target = process.arch === "arm64" ? "avx2" : "neon";
    const cwd = scratch(context);
    await emit(cwd, code, { target, name: "up" });
    writeFileSync(
      join(cwd, "main.c"),
      `#include "up/src/up.h"
     static up_batch_decoder work;
     static int8_t llr[UP_CODEWORD_BITS];
     static uint8_t message[UP_MESSAGE_BYTES];
     int main(void) {
       int16_t status = 0;
       up_decode_batch(&work, llr, 1, message, &status);
       return up_cpu_supported() != 0 || status != UP_FAILED;
     }`,
    );
    execSync("gcc -std=c99 -Wall -Wextra -Werror main.c up/src/*.c && ./a.out", { cwd });
  },
);

test.for(["ccsds-tc128", "conv-k7"])(
  "avx2 code for %s builds with clang for Windows",
  async (code, context) => {
    needTool(context, "clang", "clang");
    const cwd = scratch(context);
    await emit(cwd, code, { target: "avx2", name: "up", role: "decoder" });
    const command =
      "clang --target=x86_64-pc-windows-msvc -ffreestanding -std=c99 -Wall -Werror -S up/src/*.c && cat *.s";
    const assembly = `${execSync(command, { cwd, maxBuffer: 2 ** 28 })}`;
    expect(assembly).toContain("ymm");
    expect(assembly).not.toContain("__cpu_model");
  },
);

test("an 8051 folder builds with the flags that its header states", async (context) => {
  needTool(context, "sdcc", "sdcc");
  const cwd = scratch(context);
  const files = await emit(cwd, "ccsds-tc128", {
    target: "mcs51",
    name: "up",
    role: "encoder",
    optimize: "size",
  });
  const [command] = /sdcc -mmcs51[^.]*/.exec(files.get("src/up.h").replaceAll("\n *", ""));
  writeFileSync(
    join(cwd, "main.c"),
    '#include "up/src/up.h"\nuint8_t in[8], out[16];\nvoid main(void) { up_encode(in, out); }\n',
  );
  execSync(`${command} -c up/src/up_encoder.c && ${command} main.c up_encoder.rel`, { cwd });
  expect(command).toContain("--model-large --stack-auto");
});

test("on an ESP8266, every table is placed in flash and read through the core's macros", async (context) => {
  needTool(context, "gcc", "gcc");
  const cwd = scratch(context);
  await emit(cwd, "ccsds-tc128", { target: "c99", name: "up", optimize: "size" });
  const readers = ["byte", "word", "dword"].map((width) => `#define pgm_read_${width}(at) (*(at))\n`);
  writeFileSync(
    join(cwd, "pgmspace.h"),
    `#define PROGMEM __attribute__((section(".irom.text")))\n${readers.join("")}`,
  );
  const assembly = `${execSync("gcc -DESP8266 -I. -Os -S up/src/*.c && cat *.s", { cwd })}`;
  expect(assembly).toContain(".irom.text");
  expect(assembly).not.toMatch(/\.section\s+\.rodata\n/);
});

test("the example sketches build with arduino-builder, and so do two libraries in one sketch", async (context) => {
  needTool(context, "arduino-builder", "arduino-builder arduino-core-avr");
  const cwd = scratch(context);
  const libraries = join(cwd, "libraries");
  await emit(libraries, "ccsds-tc512", { target: "avr", name: "uplink", optimize: "size" });
  await emit(libraries, "ccsds-tc128", {
    target: "c99",
    name: "downlink",
    role: "decoder",
    optimize: "size",
  });
  mkdirSync(join(cwd, "build"));
  // Debian's core needs DECIMAL_DIG, which its avr-gcc defines only for C.
  const build = (sketch) =>
    execFileSync("arduino-builder", [
      ...[
        "-hardware",
        "/usr/share/arduino/hardware",
        "-hardware",
        "/usr/share/arduino-builder",
        "-tools",
        "/usr/bin",
      ],
      ...["-libraries", libraries, "-fqbn", "arduino:avr:uno", "-build-path", join(cwd, "build")],
      ...["-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__", sketch],
    ]).toString();
  expect(build(join(libraries, "uplink/examples/Encode/Encode.ino"))).toMatch(/Sketch uses/);

  const decode = readFileSync(join(libraries, "downlink/examples/Decode/Decode.ino"), "utf8");
  const both = decode.replace(
    "void loop() {",
    "uint8_t reply[64];\n$&\n  uplink_encode((const uint8_t *)&work, reply);\n  Serial.write(reply, 64);",
  );
  mkdirSync(join(cwd, "Both"));
  writeFileSync(join(cwd, "Both", "Both.ino"), `#include <uplink.h>\n${both}`);
  // Tables stay in flash: RAM holds little but the workspace and Serial.
  expect(Number(/variables use (\d+)/.exec(build(join(cwd, "Both", "Both.ino")))[1])).toBeLessThan(900);
});

test("the other manifests have their documented form, and hold the user's text as text", async () => {
  const owner = {
    author: 'A "B" # c: d',
    url: 'https://example.org/a?b="#',
    license: "MIT OR Apache-2.0",
    libraryVersion: "2.1.0-rc.1",
  };
  const files = await printFiles(designOf("ccsds-tc128", { target: "rv32", name: "Up__link_", ...owner }));
  const properties = Object.fromEntries(
    Array.from(files.get("library.properties").matchAll(/^(\w+)=(.*)$/gm), (line) => line.slice(1)),
  );
  expect(properties).toMatchObject({
    version: owner.libraryVersion,
    author: owner.author,
    url: owner.url,
    includes: "Up__link_.h",
  });
  for (const key of ["name", "maintainer", "sentence", "paragraph", "category", "architectures"])
    expect(properties[key]).toBeTruthy();
  expect(JSON.parse(files.get("library.json"))).toMatchObject({
    name: "Up-link",
    version: owner.libraryVersion,
    license: owner.license,
  });
  expect(parse(files.get("idf_component.yml"))).toMatchObject({
    version: owner.libraryVersion,
    url: owner.url,
    license: owner.license,
  });

  const { build } = parse(files.get("zephyr/module.yml"));
  expect(files.get(build.kconfig)).toMatch(/^config UP__LINK_$/m);
  const sources = [...files.keys()].filter((path) => /^src\/.*\.c$/.test(path)).sort();
  for (const list of [`${build.cmake}/CMakeLists.txt`, "CMakeLists.txt"]) {
    expect([...new Set(files.get(list).match(/src\/\w+\.c/g))]).toEqual(sources);
  }
  await expect(printFiles(designOf("ccsds-tc128", { target: "avr", author: "a\nb" }))).rejects.toThrow(
    /--author takes one line/,
  );
});
