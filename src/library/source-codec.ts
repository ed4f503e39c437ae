import { SourceCode } from "../compression/distributed/code.ts";
import { createServer, type SourceServer } from "../compression/distributed/server.ts";
import { sourceSettings } from "../compression/distributed/settings.ts";
import type { Code } from "../core/code.ts";
import { InputError } from "../input/errors.ts";
import { checkDecoderOptions } from "../registry/decoders.ts";
import { resolveWithFiles } from "../registry/resolve.ts";
import { type Codec, type CodecOptions, codecOf } from "./codec.ts";

/** The model of a `syndrome` or `doped-lt` code, in the shape of the emitted WebAssembly loader. */
export interface SourceCodec
  extends Pick<Codec, "messageBits" | "messageBytes" | "codewordBytes" | "codeId" | "encode"> {
  createServer(): SourceServer;
}

export function asSourceCode(code: Code): SourceCode {
  if (code instanceof SourceCode) return code;
  throw new InputError(
    `${code.name} is not a source code. Try syndrome:code=(${code.name}), or doped-lt:n=396.`,
  );
}

export function createSourceCodec(
  text: string,
  { files, iterations }: Pick<CodecOptions, "files" | "iterations"> = {},
): SourceCodec {
  const code = asSourceCode(resolveWithFiles(text, files));
  const settings = sourceSettings(checkDecoderOptions({ iterations }));
  const blind = code.createBlindDecoder(settings);
  const { messageBits, messageBytes, codewordBytes, codeId, encode } = codecOf(code, settings);
  return {
    messageBits,
    messageBytes,
    codewordBytes,
    codeId,
    encode,
    createServer: () => createServer(blind),
  };
}
