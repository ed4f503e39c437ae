import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "playwright-core";
import which from "which";

export function launchChromium() {
  return chromium.launch({ executablePath: which.sync("chromium"), args: ["--disable-quic"] });
}

/** Runs `parityforge playground` from the given program, on a free port. */
export async function startPlayground(program) {
  const child = spawn(process.execPath, [program, "playground", "--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await Promise.race([once(child.stdout, "data"), once(child, "exit")]);
  return { address: /http:\S+/.exec(line)[0], stop: () => child.kill() };
}
