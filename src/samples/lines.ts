import { getBOMEncoding, TextDecoder } from "@exodus/bytes/encoding-lite.js";
import { concatBytes } from "@noble/hashes/utils.js";
import { InputError } from "../input/errors.ts";

export type Chunks = AsyncIterable<Uint8Array>;

/** The lines of a text, in a batch for each chunk, as soon as each has ended. */
export async function* readLines(chunks: Chunks, source: string, longest: number): AsyncGenerator<string[]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let head: Uint8Array = new Uint8Array(0);
  let rest = "";
  let afterReturn = false;
  for await (const chunk of chunks) {
    if (decoder === undefined) {
      head = concatBytes(head, chunk);
      if (head.length < 2) continue;
    }
    const bytes = decoder === undefined ? head : chunk;
    decoder ??= new TextDecoder(getBOMEncoding(head) ?? "utf-8");
    const text = decoder.decode(bytes, { stream: true });
    if (text === "") continue;
    const lines = text.slice(afterReturn && text.startsWith("\n") ? 1 : 0).split(/\r\n?|\n/);
    afterReturn = text.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
    if (rest.length > longest) {
      throw new InputError(
        `${source}: a line is over ${longest} characters, far more than a frame. Put one frame on each line, or check --format.`,
      );
    }
  }
  yield [rest + (decoder?.decode() ?? new TextDecoder().decode(head))];
}
