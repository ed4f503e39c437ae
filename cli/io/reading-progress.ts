import { bytesRead, fileBytes, isStandardStream, sourceName } from "./files.ts";
import { type Progress, startProgress } from "./progress.ts";

const LONG_BYTES = 2 ** 18;
const TICK_MS = 500;
/** Where standard error is a log, it gets a line this often. */
const TICKS_A_LINE = 10;

/** Shows how much of a long file has been read. A bar would garble output that goes to the same terminal. */
export async function withReadingProgress<T>(
  path: string | undefined,
  output: string | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const total = fileBytes(path);
  if (total === undefined || total < LONG_BYTES || (isStandardStream(output) && process.stdout.isTTY))
    return work();
  let bar: Promise<Progress> | undefined;
  let ticks = 0;
  const timer = setInterval(async () => {
    const share = bytesRead() / total;
    if (process.stderr.isTTY) {
      bar ??= startProgress();
      (await bar).update(share, `of ${sourceName(path)}`);
    } else if (++ticks % TICKS_A_LINE === 0)
      console.error(`parityforge: ${Math.floor(100 * share)}% of ${sourceName(path)} is done.`);
  }, TICK_MS);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    (await bar)?.stop();
  }
}
