import * as fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { type EngineMaker, modelEngine } from "../../src/compression/compress/planes.ts";
import type { Piece, Stage } from "../../src/compression/compress/stage.ts";
import { InputError, UnmetError } from "../../src/input/errors.ts";
import { fileError, isStandardStream, readChunks, sourceName, type Write } from "../io/files.ts";
import { startProgress } from "../io/progress.ts";
import { webAssemblyEngine } from "./engine.ts";

/** For less input than this, the model is done before WebAssembly could be loaded. */
const MODEL_BYTES = 2 ** 15;

/** Where it is known beforehand. */
function lengthOf(path: string | undefined): number | undefined {
  try {
    const stats = isStandardStream(path) ? fs.fstatSync(process.stdin.fd) : fs.statSync(path);
    return stats.isFile() && stats.size > 0 ? stats.size : undefined;
  } catch (error) {
    throw fileError("read", sourceName(path), error);
  }
}

/** Runs a file, or standard input, through a stage, with a progress bar. */
export async function pump(
  path: string | undefined,
  open: (engine: EngineMaker) => Stage,
  write: Write,
): Promise<void> {
  let engine = modelEngine;
  const stage = open((bytes) => engine(bytes));
  const total = lengthOf(path);
  const progress = await startProgress();
  let read = 0;
  const drain = async (work: () => Iterable<Piece>): Promise<void> => {
    for (const piece of naming(path, work)) {
      if (typeof piece !== "number") await write(piece);
      else progress.update(piece / (total ?? read), `${Math.round(piece / 1000)} kB`);
      // Lets a signal be heard.
      await setImmediate();
    }
  };
  try {
    for await (const chunk of readChunks(path)) {
      read += chunk.length;
      if (read > MODEL_BYTES && engine === modelEngine) engine = await webAssemblyEngine();
      await drain(() => stage.push(chunk));
    }
    await drain(() => stage.finish());
  } finally {
    progress.stop();
  }
}

/** Puts the input's name before what the stage finds wrong with it. */
function* naming(path: string | undefined, work: () => Iterable<Piece>): Generator<Piece> {
  try {
    yield* work();
  } catch (error) {
    if (error instanceof InputError || error instanceof UnmetError)
      error.message = `${sourceName(path)}: ${error.message}`;
    throw error;
  }
}
