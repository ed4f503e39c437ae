// The package as a stranger gets it: installed into an empty folder, and used only as the manual says.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, preview } from "vite";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { packagePath } from "../../targets/package-root.ts";
import { launchChromium, startPlayground } from "../support/browser.ts";
import { needTarget } from "../support/emitted.ts";
import { needTool } from "../support/needs.ts";

const root = mkdtempSync(join(tmpdir(), "parityforge-install-"));
const user = join(root, "user");
const fromGit = join(root, "from-git");
const INSTALL = "npm install --prefer-offline --no-audit --no-fund";
afterAll(() => rmSync(root, { recursive: true, force: true }));

function run(script, cwd = user) {
  return execFileSync("bash", ["-e", "-o", "pipefail", "-c", script], {
    cwd,
    encoding: "utf8",
    stdio: "pipe",
  });
}

function write(files, folder = user) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  }
}

/** The files as they stand, in a repository of their own, so that no build disturbs the other tests. */
function repository() {
  const folder = join(root, "repository");
  const ignored = ["node_modules", "dist", "out", ".git"];
  for (const entry of readdirSync(packagePath()).filter((name) => !ignored.includes(name)))
    cpSync(packagePath(entry), join(folder, entry), { recursive: true });
  run(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@example.org commit -qm test",
    folder,
  );
  return folder;
}

beforeAll(() => {
  // From git, npm builds the package and packs it. What it installed is packed again, and installed from that file.
  write({ "package.json": "{}" }, fromGit);
  run(`${INSTALL} "git+${pathToFileURL(repository())}"`, fromGit);
  write({ "package.json": '{ "type": "module" }' });
  run(
    `${INSTALL} "./$(npm pack --silent --ignore-scripts ../from-git/node_modules/parityforge | tail -n 1)"`,
  );
}, 500_000);

test("an Arduino sketch encodes, and a Node script decodes what it printed", (context) => {
  needTarget(context, { target: "avr" });
  needTool(context, "arduino-builder", "arduino-builder arduino-core-avr");
  write({
    "Send/Send.ino": `#include <uplink.h>
      void setup() {
        uint8_t codeword[UPLINK_CODEWORD_BYTES];
        uplink_encode((const uint8_t *)"21.5 C!", codeword);
        Serial.begin(9600);
        Serial.write(codeword, sizeof codeword);
      }
      void loop() {}`,
    "receive.js": `import { readFileSync } from "node:fs";
      import * as avr from "avr8js";
      import { load } from "./server/index.js";
      const flash = new Uint8Array(32768);
      flash.set(readFileSync("send.bin"));
      const cpu = new avr.CPU(new Uint16Array(flash.buffer));
      const heard = [];
      new avr.AVRUSART(cpu, avr.usart0Config, 16e6).onByteTransmit = (byte) => heard.push(byte);
      while (cpu.cycles < 1e6) (avr.avrInstruction(cpu), cpu.tick());
      heard[2] ^= 0x41;
      process.stdout.write((await load()).decodeHard(Uint8Array.from(heard)).message);`,
  });
  const heard = run(`
    npx parityforge generate ccsds-tc128 --target avr --role encoder --name uplink --out libraries/uplink >&2
    npx parityforge generate ccsds-tc128 --target wasm --name uplink --out server >&2
    mkdir build
    arduino-builder -hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin \\
      -libraries libraries -fqbn arduino:avr:uno -prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=17 \\
      -build-path "$PWD/build" Send/Send.ino >&2
    avr-objcopy -O binary build/Send.ino.elf send.bin
    node receive.js`);
  expect(heard).toBe("21.5 C!\0");
});

test("an alist file is fitted to 2 kB on a Cortex-M0, and 4-bit LLRs lose more frames than 8", (context) => {
  needTarget(context, { target: "cortex-m0" });
  run(`npx parityforge convert wimax-576-1/2 -o mine.alist
    npx parityforge generate mine.alist --target cortex-m0 --role encoder --flash 2k --name mine --out mine
    npx parityforge verify mine`);
  const lost = (bits) =>
    JSON.parse(run(`npx parityforge simulate mine.alist --at 1.5 --frames 600 --bits ${bits} --json`))
      .points[0].fer;
  expect(lost(4)).toBeGreaterThan(lost(8));
});

test("a firmware image arrives over a link that loses a fifth of its packets", () => {
  const random = new Random(1);
  const image = random.bits(8 * 30_000);
  write({ "image.bin": image });
  run("npx parityforge fountain send image.bin --symbol-size 200 --count 220 --out packets");
  for (const [index, file] of readdirSync(join(user, "packets")).entries())
    if (index % 5 === 0) rmSync(join(user, "packets", file));
  run("npx parityforge fountain receive packets -o arrived.bin");
  expect(readFileSync(join(user, "arrived.bin")).equals(image)).toBe(true);
});

test("the library and the emitted loader compile under strict TypeScript, and run in a browser", async (context) => {
  needTool(context, "chromium", "chromium");
  write({
    "page/index.html": '<!doctype html><script type="module" src="./main.ts"></script>',
    "page/main.ts": `import { type Codec, createCodec, type Decoded } from "parityforge";
      import { load } from "./fast/index.js";
      const model: Codec = createCodec("ccsds-tc128");
      const codeword = model.encode(new TextEncoder().encode("browser!"));
      codeword[9] = 0;
      const results: Decoded[] = [model.decodeHard(codeword), (await load()).decodeHard(codeword)];
      new Blob([codeword, ...results.map(({ message }) => message)]);
      document.title = results.map(({ message }) => new TextDecoder().decode(message)).join();`,
  });
  run(`npx parityforge generate ccsds-tc128 --target wasm --name fast --out page/fast
    "${packagePath("node_modules", ".bin", "tsc")}" --noEmit --strict --noUncheckedIndexedAccess \\
      --exactOptionalPropertyTypes --module nodenext --target es2023 page/main.ts`);
  const options = { root: join(user, "page"), configFile: false, logLevel: "error" };
  await build(options);
  const server = await preview({ ...options, preview: { host: "127.0.0.1", port: 0 } });
  context.onTestFinished(() => server.close());
  const browser = await launchChromium();
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0]);
  await page.waitForFunction("document.title !== ''");
  expect(await page.title()).toBe("browser!,browser!");
});

test.for([
  ["a git URL", fromGit],
  ["a tarball", user],
])(
  "installed from %s, the playground shows the C that the command writes and verifies",
  async ([, folder], context) => {
    needTool(context, "chromium", "chromium");
    needTarget(context, { target: "c99" });
    const program = join(folder, "node_modules", ".bin", "parityforge");
    run(
      `"${program}" generate cc11xx --target c99 --name uplink --out uplink && "${program}" verify uplink`,
      folder,
    );
    const { address, stop } = await startPlayground(program);
    context.onTestFinished(stop);
    const browser = await launchChromium();
    context.onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(`${address}#view=source&chip=c99&code=cc11xx&file=src/uplink_encoder.c`);
    expect(
      await page.getByRole("region", { name: "src/uplink_encoder.c" }).textContent({ timeout: 120_000 }),
    ).toBe(readFileSync(join(folder, "uplink", "src", "uplink_encoder.c"), "utf8"));
  },
);
