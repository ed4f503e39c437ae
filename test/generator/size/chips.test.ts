import { expect, test } from "vitest";
import { generate, size, UnmetError } from "../../../generator/index.ts";
import { findOverflow } from "../../../generator/size/overflow.ts";
import { CHIPS } from "../../../targets/chips.ts";
import { findTarget } from "../../../targets/index.ts";
import { parityforge, scratch } from "../../support/cli.ts";
import { designOf, expectVerified, needTarget } from "../../support/emitted.ts";

const PACKET = "packet:code=(rs:n=38,k=22),payload=20";

test("a role's RAM holds the finder and its buffers, unless the radio finds packets", async (context) => {
  const options = { target: "cortex-m0", role: "decoder", optimize: "size" };
  needTarget(context, options);
  const { decoder } = await size(PACKET, options);
  const alone = decoder.others.find((other) => other.function === "decode");
  const [finder] = decoder.others.filter((other) => decoder.beside.includes(other.function));
  expect(decoder.ram).toBeGreaterThanOrEqual(alone.ram + finder.workspace);
  expect(decoder.flash).toBeGreaterThan(alone.flash);
  const tight = { ...options, ram: alone.ram + 200, estimate: true };
  await expect(size(PACKET, tight)).rejects.toThrow(/counts the finder/);
  const { workspace } = await size(PACKET, { ...tight, finder: false });
  // An estimate pads the workspace to a word.
  expect(workspace).toBe(4 * Math.ceil(alone.workspace / 4));
});

test("the memory of each AVR in the table is what avr-libc says", (context) => {
  needTarget(context, { target: "avr" });
  for (const chip of CHIPS.filter(({ core }) => core === "avr"))
    expect(chip.toolchain({}).memory(), chip.name).toEqual(chip.memory);
});

test("a chip is found in any case, and a part number gets a hint", () => {
  expect(findTarget("ATmega328P").memory).toEqual({ flash: 32_768, ram: 2048 });
  expect(() => findTarget("stm32f103c8t6")).toThrow(/Did you mean "stm32f103"/);
  for (const chip of CHIPS) expect(() => chip.toolchain({}), chip.name).not.toThrow();
});

test("a clock turns cycles into time", async () => {
  const options = { role: "encoder", estimate: true };
  const { cycles, milliseconds, bitsPerSecond } = await size("ccsds-tc512", {
    ...options,
    target: "atmega328p",
  });
  expect(milliseconds / (cycles / 16e3)).toBeCloseTo(1, 2);
  expect(bitsPerSecond).toBe(Math.round((256 * 16e6) / cycles));
  const slow = await size("ccsds-tc512", { ...options, target: "mcs51", clock: 12e6 });
  expect(slow.milliseconds / (slow.cycles / 1e3)).toBeCloseTo(1, 2);
});

test("what cannot fit a chip is refused, and the chip that is named holds it", async () => {
  const options = { role: "decoder", estimate: true };
  for (const [code, target] of [
    ["wifi-1944-1/2", "attiny85"],
    ["ccsds-tm2048", "atmega328p"],
    ["ccsds-tm8192", "ch32v003"],
  ]) {
    const error = await size(code, { ...options, target }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UnmetError);
    const [, nearest] = /would hold it is the ([\w-]+)/.exec(error.message);
    const { ram, decoderLoss } = await size(code, { ...options, target: nearest });
    expect([ram <= findTarget(nearest).memory.ram, decoderLoss]).toEqual([true, undefined]);
  }
  await expect(generate("ccsds-tm8192", { target: "attiny13", name: "a" })).rejects.toThrow(
    /no plan .* fits/,
  );
  const { notes } = await generate("tiny-ra:k=256,rate=1/2", { target: "attiny13", name: "a" });
  expect(notes.join()).toContain("no decoder");
});

test("a folder fitted to its chip is up to date when the same is asked again", (context) => {
  const tight = "generate ccsds-tc128 --target attiny13 --role encoder --name a --json --out".split(" ");
  const folder = scratch(context);
  expect(JSON.parse(parityforge([...tight, folder]).stdout).fit.ram).toBeLessThanOrEqual(64);
  const again = parityforge([...tight, folder, "--check"]);
  expect([again.status, JSON.parse(again.stdout)]).toMatchObject([0, { changed: [], fit: null }]);
});

test("verify names the RAM that a chip lacks, and runs what fits in a chip of 8 kB", async (context) => {
  needTarget(context, { target: "avr" });
  const options = { target: "avr", optimize: "size", decoder: { iterations: 2 } };
  expect(await findOverflow(designOf("packet:code=ccsds-tc128", options), { mcu: "attiny861" })).toMatch(
    /^the decoder needs \d+ bytes of RAM.* the attiny861 has 512\./,
  );
  // With the harness, this passes the reach of a relative call.
  await expectVerified(context, "packet:code=ccsds-tc128", { ...options, mcu: "attiny85", frames: 1 });
});
