// The playground's jobs in Chromium, each held to what the command line gives.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { Random } from "../../src/math/random.ts";
import { parityforge, parityforgeJson, scratch, shell } from "../support/cli.ts";
import { dataPath, needData } from "../support/needs.ts";
import { drop, enter, field, messageBeside, photograph, playgroundPages } from "./support.ts";

const open = playgroundPages();
const refusalOf = (args, options) => parityforge(args, options).stderr.replace(/^parityforge: |\n$/g, "");
const heading = (page, name) => page.getByRole("heading", { name, exact: true }).waitFor();

test("a chip, a payload and a code give the command line's estimates, and Back undoes each step", async (context) => {
  const page = await open(context);
  await field(page, "Chip").selectOption("rp2040");
  await field(page, "Choose a code or link").selectOption("rs:n=64,k=32,m=8");
  await enter(page, "Payload, bytes", "20");
  await heading(page, "rs:n=40,k=20,m=8");
  const report = parityforgeJson(["size", "rs:n=40,k=20,m=8", "--target", "rp2040", "--estimate"]);
  for (const role of ["encoder", "decoder"]) {
    const card = page.getByRole("region", { name: role });
    for (const key of ["flash", "ram"])
      await card.getByText(`≈ ${report[role][key].toLocaleString("en-US")} B`).waitFor();
    expect(await card.textContent()).toMatch(/≈ [\d.]+ [µm]sat 125 MHz/);
  }
  expect(page.url()).toMatch(/#chip=rp2040&payload=20&code=rs:n%3D40,k%3D20,m%3D8$/);

  await page.goBack();
  await heading(page, "rs:n=64,k=32,m=8");
  await page.goBack();
  await page.getByAltText("The parity-check matrix of ccsds-tc512").waitFor();
  expect(await field(page, "Payload, bytes").inputValue()).toBe("32");
  await photograph(page, "code");

  await enter(page, "Code", "rs:n=40,k=50");
  expect(await messageBeside(page, "Code")).toBe(refusalOf(["inspect", "rs:n=40,k=50"]));
  expect(await field(page, "Code").inputValue()).toBe("rs:n=40,k=50");
  await heading(page, "ccsds-tc512");
  await enter(page, "Code", "ccsds-tm8192");
  await field(page, "Chip").selectOption("attiny13");
  expect(await messageBeside(page, "Chip")).toMatch(/^no plan for ccsds-tm8192 on attiny13 fits/);
  await photograph(page, "refused");
});

test("a dropped matrix travels in the address, and its zip holds what the copied command writes", async (context) => {
  const folder = scratch(context);
  const name = "<img src=x> $h.alist";
  const alist = parityforge(["convert", "wimax-576-1/2", "--to", "alist"]).bytes;
  writeFileSync(join(folder, name), alist);
  // Where the chip has little to spare, the command line builds and measures, and must still agree.
  const page = await open(context, "view=source&chip=attiny45", {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  await drop(page, "Drop or choose a matrix file", name, alist.subarray(0, 200));
  const damaged = await messageBeside(page, "Code");
  await drop(page, "Drop or choose a matrix file", name, alist);
  await page.getByText("<img src=x>").filter({ hasText: "--out" }).first().waitFor();
  await page.reload();
  await enter(page, "Name", "9lives");
  expect(await messageBeside(page, "Name")).toMatch(/9lives/);
  await enter(page, "Name", "beacon");
  await field(page, "File").selectOption("src/beacon_encoder.c");
  await page.getByRole("button", { name: "Copy command" }).click();
  const command = await page.evaluate(() => navigator.clipboard.readText());
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: "Download zip" }).click(),
  ]);
  const zipped = Object.entries(unzipSync(readFileSync(await download.path()))).filter(
    ([path]) => !path.endsWith("/"),
  );
  await photograph(page, "source");

  expect(command).toContain("--encoder-plan");
  expect(shell(command, folder)).toMatchObject({ status: 0 });
  const written = readdirSync(join(folder, "beacon"), { recursive: true })
    .map((path) => `beacon/${path}`)
    .filter((path) => statSync(join(folder, path)).isFile());
  const asText = ([path, bytes]) => [path, Buffer.from(bytes).toString("latin1")];
  expect(Object.fromEntries(zipped.map(asText))).toEqual(
    Object.fromEntries(written.map((path) => asText([path, readFileSync(join(folder, path))]))),
  );
  expect(await page.getByRole("region", { name: "src/beacon_encoder.c" }).textContent()).toBe(
    readFileSync(join(folder, "beacon/src/beacon_encoder.c"), "utf8"),
  );
  expect(await page.locator("img").count()).toBe(0);
  writeFileSync(join(folder, name), alist.subarray(0, 200));
  expect(damaged).toBe(refusalOf(["inspect", name], { cwd: folder }));
});

test("curves have the counts of `simulate`, and a long run fills in, answers and stops", async (context) => {
  const page = await open(context, "view=rates&code=ccsds-tc128&compare=golay&at=1,3&frames=600");
  await enter(page, "Add a code", "hamming:m=3");
  await page.getByText("Counts, and the commands").click();
  await page.getByRole("table", { name: "hamming:m=3" }).waitFor();
  await page.getByRole("status").getByText("Finished").waitFor();
  const command = await page.locator(".command code").first().textContent();
  const { points } = parityforgeJson([...command.split(" ").slice(1), "--workers", "1"]);
  const rows = await page.getByRole("table", { name: "ccsds-tc128" }).locator("tbody tr").allInnerTexts();
  expect(rows.map((row) => row.split("\t").slice(0, 3).map(Number))).toEqual(
    points.map(({ at, frames, frameErrors }) => [at, frames, frameErrors]),
  );
  expect(await page.locator(".plot .point").count()).toBe(6);
  await photograph(page, "rates");

  await enter(page, "Code 2", "golya");
  expect(await messageBeside(page, "Code 2")).toMatch(/Did you mean "golay"/);
  await page.getByRole("button", { name: "Remove hamming:m=3" }).click();
  await field(page, "Most frames a point").selectOption("2000000");
  await enter(page, "Eb/N0 points, dB", "1,9");
  const counts = page.getByRole("table", { name: "ccsds-tc128" });
  await counts.getByRole("cell", { name: "9", exact: true }).waitFor();
  await page.getByRole("button", { name: "Stop" }).click();
  await page.getByRole("status").getByText("Stopped").waitFor();
  const stopped = await counts.textContent();
  await page.waitForTimeout(400);
  expect(await counts.textContent()).toBe(stopped);
  expect(await page.locator(".plot .point").count()).toBe(1);
  // Neither this view nor the page needs the generator.
  expect(page.requested.filter((url) => /curve-/.test(url))).not.toEqual([]);
  expect(page.requested.filter((url) => /(design|cost|folder)-/.test(url))).toEqual([]);
});

test("a recording off the air gives its link and the peer's packets, and noise gives the command's refusal", async (context) => {
  needData(context);
  const page = await open(context, "view=recording");
  const recording = dataPath("links", "ax100-golay", "1kuns_pf.i8");
  // As floats, under a name that does not say so.
  await drop(
    page,
    "Drop or choose a recording",
    "pass.bin",
    new Float32Array(new Int8Array(readFileSync(recording))).buffer,
  );
  await page.getByRole("status").getByText("read as f32").waitFor();
  const shown = await page.locator(".as-hex").allTextContents();
  expect(shown.map((hex) => hex.replaceAll(" ", ""))).toEqual(
    readFileSync(recording.replace(/i8$/, "hex"), "utf8").trim().split("\n"),
  );
  await photograph(page, "recording");

  await page.getByRole("button", { name: "Choose this link" }).click();
  await page.getByRole("tab", { name: "Code and cost" }).click();
  await heading(page, "ax100-golay");
  await page
    .getByRole("list", { name: /^Stages/ })
    .getByText("sync", { exact: true })
    .waitFor();
  await page.getByRole("region", { name: "encoder" }).waitFor();
  await photograph(page, "link");
  await page.goBack();
  await heading(page, "2 packets");

  const folder = scratch(context);
  writeFileSync(join(folder, "noise.i8"), new Random(1).bits(8 * 3000));
  await page.getByLabel("Drop or choose a recording").setInputFiles(join(folder, "noise.i8"));
  expect(await page.getByRole("alert").textContent()).toBe(
    refusalOf(["identify", "noise.i8"], { cwd: folder }),
  );
});

test("on a phone, by keyboard alone, a message is mended an iteration at a time", async (context) => {
  const page = await open(context, "view=rates&at=1&frames=10&compare=", {
    viewport: { width: 360, height: 740 },
  });
  const { keyboard } = page;
  const tabTo = async (wanted) => {
    await wanted.waitFor();
    for (
      let presses = 0;
      !(await wanted.evaluate((element) => element === document.activeElement));
      presses++
    ) {
      expect(presses).toBeLessThan(30);
      await keyboard.press("Tab");
    }
  };
  const message = "<b>Hi</b> & ünïcode 🛰";
  await tabTo(page.getByRole("tab", { selected: true }));
  await keyboard.press("ArrowRight");
  await tabTo(field(page, "Message"));
  await keyboard.insertText(message);
  await page.waitForFunction(
    (length) => Array.from(document.querySelector(".reading dd")?.textContent ?? "").length === length,
    Array.from(message).length,
  );
  const [arrived, shown] = [0, 1].map((index) => page.locator(".reading dd").nth(index));
  await tabTo(page.getByRole("button", { name: "Step" }));
  const wrong = [];
  for (let done = false; !done; await keyboard.press("Enter")) {
    await page
      .locator(".reading dt")
      .getByText(wrong.length === 0 ? "Before decoding" : new RegExp(`^(Iteration ${wrong.length}|Decoded)$`))
      .waitFor();
    wrong.push(Number.parseInt(await page.locator(".legend .far").textContent(), 10));
    done = await page.getByText(/^Mended \d+ wrong bits/).isVisible();
    if (done)
      expect([await shown.textContent(), (await arrived.textContent()) === message]).toEqual([
        message,
        false,
      ]);
    if (done) await photograph(page, "mend");
  }
  expect(wrong.length).toBeGreaterThan(2);
  expect([wrong[0] > 30, wrong.at(-1)]).toEqual([true, 0]);
  expect(await page.locator("main b").count()).toBe(0);

  await field(page, "Noise").press("End");
  await page
    .locator(".legend .far")
    .getByText(/^1\d\d of 512/)
    .waitFor();
  await field(page, "Iteration").press("End");
  await page.getByText("the decoder says that it has failed").waitFor();

  for (const tab of await page.getByRole("tab").all()) {
    await tab.press("Enter");
    await page.waitForFunction(() => document.querySelector("[aria-busy=true]") === null);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), await tab.textContent()).toBe(
      360,
    );
  }
});
