// Reed-Solomon and BCH codes on a Cortex-M0, and what soft decoding gains. classical.bench.ts runs libfec beside them.
import { measureSize } from "../support/emitted.ts";
import { measureOnFrames, wrongBytes } from "../support/on-frames.ts";
import { measure, settingFor } from "../support/simulation.ts";

const TARGET = "cortex-m0";
const REED_SOLOMON = "rs:n=255,k=223";

async function onChip(report) {
  for (const [code, flash, instructions] of [
    [REED_SOLOMON, 1600, 20_000],
    ["bch:n=255,k=223", 400, 700],
  ]) {
    const size = await measureSize(code, { target: TARGET, role: "encoder" });
    report({ what: `${code} encoder: flash`, value: size.flash, unit: "bytes", atMost: flash });
    report({
      what: `${code} encoder: time`,
      value: size.instructions,
      unit: "instructions",
      atMost: instructions,
    });
  }
  for (const [errors, atMost] of [
    [0, 24_000],
    [16, 90_000],
  ]) {
    const size = await measureOnFrames(REED_SOLOMON, {
      target: TARGET,
      channel: wrongBytes(errors),
      frames: 50,
      hard: true,
    });
    const note = `${size.flash} bytes of flash, ${size.ram} of RAM`;
    report({
      what: `${REED_SOLOMON} decode_hard, ${errors} errors`,
      value: size.instructions,
      unit: "instructions",
      atMost,
      note,
    });
  }
  const { encoder, decoder } = await measureSize("rs:n=48,k=24", {
    target: TARGET,
    optimize: "size",
    allFunctions: true,
  });
  const hard = decoder.others.find((other) => other.function === "decode_hard");
  const what = "rs:n=48,k=24, encode and decode_hard, for size";
  report({ what, value: encoder.flash + hard.flash, unit: "bytes", atMost: 1900 });
}

async function softDecoding(report) {
  for (const [code, atLeast] of [
    [REED_SOLOMON, 0.1],
    ["rs:n=40,k=28", 0.5],
    ["bch:n=127,k=64", 0.7],
  ]) {
    const needs = (decoder) => settingFor(code, { decoder: { decoder }, fer: 1e-3, errors: 100 });
    const [hard, soft] = [await needs("berlekamp-massey"), await needs("gmd")];
    const note = `${hard.toFixed(2)} to ${soft.toFixed(2)} dB`;
    report({ what: `${code}: gain of gmd at 1e-3`, value: hard - soft, unit: "dB", atLeast, note });
    const { undetected, frames } = await measure(code, {
      decoder: { decoder: "gmd" },
      at: -20,
      frames: 5000,
      errors: 5000,
    });
    report({
      what: `${code}: noise that gmd takes for a word`,
      value: undetected / frames,
      atMost: 0.01,
      note: `${undetected} of ${frames}`,
    });
  }
  for (const code of [REED_SOLOMON, "bch:n=127,k=64"]) {
    const size = await measureSize(code, { target: TARGET, role: "decoder", decoder: { decoder: "gmd" } });
    const note = `${size.flash} bytes of flash, ${size.ram} of RAM`;
    report({
      what: `${code}: gmd on its worst frame`,
      value: size.worstInstructions,
      unit: "instructions",
      note,
    });
  }
}

export default async function (report) {
  await onChip(report);
  await softDecoding(report);
}
