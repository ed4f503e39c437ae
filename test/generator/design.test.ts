import { expect, test } from "vitest";
import { loadCode } from "../../cli/options/code.ts";
import { design } from "../../generator/index.ts";
import { fitBudget } from "../../generator/size/budget.ts";
import { chooseQuickest } from "../../generator/size/strongest.ts";
import { scratch, shell } from "../support/cli.ts";
import { needTarget } from "../support/emitted.ts";
import { plainlyStronger } from "../support/exhaustive.ts";

const target = "cortex-m0";

test("an exhaustive search finds nothing plainly stronger that fits a small budget", async (context) => {
  needTarget(context, { target });
  const goal = {
    target,
    role: "decoder",
    messageBits: 16,
    rate: 0.5,
    flash: 800,
    ram: 110,
    channel: "bsc",
    fer: 0.02,
  };
  const [best] = (await design({ ...goal, top: 1, workers: 1 })).candidates;
  expect([best.flash <= goal.flash, best.ram <= goal.ram]).toEqual([true, true]);
  const { tried, stronger } = await plainlyStronger(goal, best.at);
  expect(tried).toBeGreaterThan(100);
  expect(stronger).toEqual([]);
});

test("the last line builds a link of the quoted size, within the bytes that may be sent", (context) => {
  needTarget(context, { target });
  const folder = scratch(context);
  const flags = `--target ${target} --payload 2 --sent-bytes 12 --flash 4k --fer 0.1 --top 1 --workers 1`;
  const lines = shell(`parityforge design ${flags}`, folder).stdout.trim().split("\n");
  const [, , sentBits, flash, ram] = lines[1].split(/\s+/).map(Number);
  const link = JSON.parse(shell(`${lines.at(-1)} --server c99 --json`, folder).stdout);
  expect(link).toMatchObject({ messageBits: 16, sentBits, device: { fit: { flash, ram } } });
  expect(sentBits).toBeLessThanOrEqual(96);
});

test("a goal that says too little, or too much, is refused", async () => {
  await expect(design({ target })).rejects.toThrow(/--payload/);
  await expect(design({ target, payload: 4, rate: 0.5, sentBytes: 20 })).rejects.toThrow(/not both/);
  await expect(design({ target, payload: 4, sentBytes: 10 })).rejects.toThrow(
    /10 bytes are sent without any/,
  );
});

test("a budget and a downlink take the decoders that are made for chips, unless the user chose", async (context) => {
  needTarget(context, { target });
  const request = { name: "demo", target, role: "decoder" };
  const chosen = async (code, decoder) =>
    (await chooseQuickest(loadCode(code), { ...request, decoder })).design.parts[0].model.settings.decoder;
  expect(await chosen("ccsds-tc512")).toBe("sliced-min-sum");
  expect(await chosen("conv-k7")).toBe("viterbi-narrow");
  expect(await chosen("ccsds-tc512", { bits: 6 })).toBe("min-sum");
  expect(await chosen("ft8")).toBe("min-sum");
  expect((await fitBudget(loadCode("ccsds-tc512"), { ...request, ram: 400 })).change).toEqual({
    decoder: "gdbf",
  });
});
