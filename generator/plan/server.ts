import type { Code } from "../../src/core/code.ts";
import { UnmetError } from "../../src/input/errors.ts";
import type { Request } from "./part.ts";

/** For a code whose receiver is too heavy for a device. */
export function needServer(code: Code, { target }: Request): void {
  if (target.language === "assemblyscript") return;
  throw new UnmetError(
    `the decoder of ${code.name} is emitted only in AssemblyScript, not for ${target.name}. Use the target wasm.`,
  );
}
