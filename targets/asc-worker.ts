// A thread that compiles AssemblyScript to a file.
import { writeFileSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { compileAssemblyScript } from "./assemblyscript.ts";

interface Task {
  readonly files: ReadonlyMap<string, string>;
  readonly entry: string;
  readonly simd: boolean;
  readonly output: string;
}

const { files, entry, simd, output }: Task = workerData;
writeFileSync(output, await compileAssemblyScript(files, entry, { simd }));
