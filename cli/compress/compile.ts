// A thread that compiles the compressor's kernels to a file.
import { writeFileSync } from "node:fs";
import { workerData } from "node:worker_threads";
import { ENTRY } from "../../generator/folder/assemblyscript-files.ts";
import { compileAssemblyScript } from "../../targets/assemblyscript.ts";

const { files, output }: { files: ReadonlyMap<string, string>; output: string } = workerData;
writeFileSync(output, await compileAssemblyScript(files, ENTRY, { simd: false }));
