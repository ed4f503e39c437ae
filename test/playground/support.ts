import { mkdirSync } from "node:fs";
import { afterAll, expect } from "vitest";
import { packagePath } from "../../targets/package-root.ts";
import { launchChromium, startPlayground } from "../support/browser.ts";
import { CLI } from "../support/cli.ts";
import { needTool } from "../support/needs.ts";

/** Gives a function that opens the page in a test. A test fails on any error there, or any request to another host. */
export function playgroundPages() {
  let started = null;
  afterAll(async () => {
    const [server, browser] = (await started) ?? [];
    server?.stop();
    await browser?.close();
  });
  return async (context, hash = "", options = {}) => {
    needTool(context, "chromium", "chromium");
    started ??= Promise.all([startPlayground(CLI), launchChromium()]);
    const [{ address }, browser] = await started;
    const tab = await browser.newContext({
      viewport: { width: 1200, height: 900 },
      reducedMotion: "reduce",
      ...options,
    });
    const page = await tab.newPage();
    page.setDefaultTimeout(120_000);
    const [faults, requests] = [[], []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (line) => line.type() === "error" && faults.push(line.text()));
    tab.on("request", (request) => requests.push(request.url()));
    context.onTestFinished(async () => {
      await tab.close();
      expect(faults).toEqual([]);
      expect(requests.filter((url) => !url.startsWith(address) && !/^(data|blob):/.test(url))).toEqual([]);
    });
    await page.goto(`${address}#${hash}`);
    return Object.assign(page, { requested: requests });
  };
}

export const field = (page, label) => page.getByLabel(label, { exact: true });

export async function enter(page, label, text) {
  await field(page, label).fill(text);
  await field(page, label).press("Enter");
}

/** The message beside a field, once there is one. */
export async function messageBeside(page, label) {
  const id = await field(page, label).getAttribute("aria-describedby");
  return page.locator(`[id="${id}"]`).getByRole("alert").textContent();
}

/** Drags a file onto the element that holds this text. */
export async function drop(page, text, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(bytes).toString("base64")],
  );
  await page.getByText(text).dispatchEvent("drop", { dataTransfer });
}

/** With PARITYFORGE_SCREENSHOTS set, keeps a picture in out/screenshots, for a person to look at. */
export async function photograph(page, name) {
  if (!process.env.PARITYFORGE_SCREENSHOTS) return;
  mkdirSync(packagePath("out", "screenshots"), { recursive: true });
  await page.screenshot({ path: packagePath("out", "screenshots", `${name}.png`), fullPage: true });
}
