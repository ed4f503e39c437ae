import { runInNewContext } from "node:vm";
import { InputError } from "../../src/input/errors.ts";
import { compileAssemblyScript } from "../assemblyscript.ts";
import { HUNG } from "../build/harness.ts";
import { BuildError } from "../build/tools.ts";
import type { BuildOptions, Job, Outcome, Program, Run, Toolchain } from "../toolchain.ts";
import { secondsAllowed } from "./host.ts";

interface Loader {
  load(source: Uint8Array): Promise<unknown>;
}

function fileOf({ files }: Program, path: string): Buffer {
  const data = files.get(path);
  if (data === undefined) throw new BuildError(`${path} is missing.`);
  return Buffer.from(data);
}

function describeFault(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "ERR_SCRIPT_EXECUTION_TIMEOUT" ? HUNG : `crashed: ${message}`;
}

/** Runs the jobs through the folder's own loader. */
async function run(how: string, program: Program, module: Uint8Array, jobs: readonly Job[]): Promise<Run> {
  const url = `data:text/javascript;base64,${fileOf(program, "index.js").toString("base64")}`;
  const outcomes: Outcome[] = [];
  let loaded: unknown;
  try {
    loaded = await ((await import(url)) as Loader).load(module);
  } catch (error) {
    throw new BuildError(`${program.name}.wasm does not load through index.js: ${(error as Error).message}`);
  }
  const runAll = (): void => {
    for (const { probe, frame } of jobs.slice(outcomes.length))
      outcomes.push({ output: probe.run?.(loaded, frame.input) ?? new Uint8Array() });
  };
  try {
    // Only a script's time limit can interrupt WebAssembly on this thread.
    runInNewContext("runAll()", { runAll }, { timeout: 5000 * secondsAllowed(program) });
    return { how, outcomes };
  } catch (error) {
    return { how, outcomes, fault: describeFault(error) };
  }
}

export function webAssembly(simd: boolean, options: BuildOptions): Toolchain {
  const given = (["cc", "cflags", "mcu"] as const).find((key) => options[key] !== undefined);
  if (given !== undefined) throw new InputError(`--${given} is for C targets: WebAssembly is built by asc.`);
  const rebuild = (program: Program): Promise<Uint8Array> => {
    const paths = [...program.files.keys()].filter((path) => path.startsWith("assembly/"));
    const sources = new Map(paths.map((path) => [path, fileOf(program, path).toString()]));
    return compileAssemblyScript(sources, "assembly/index.ts", { simd });
  };
  return {
    compilers: [],
    runners: [],
    counters: [],
    exactCycles: false,
    speed: 5e8,
    async check(program, jobs) {
      const shipped = fileOf(program, `${program.name}.wasm`);
      const rebuilt = await rebuild(program);
      if (shipped.equals(rebuilt))
        return [
          await run(`${program.name}.wasm, which assembly/ rebuilds to the byte`, program, shipped, jobs),
        ];
      return [
        await run("WebAssembly rebuilt from assembly/", program, rebuilt, jobs),
        await run(`${program.name}.wasm as shipped`, program, shipped, jobs),
      ];
    },
    async measure(program, groups) {
      const flash = fileOf(program, `${program.name}.wasm`).length;
      const symbols = [{ name: `${program.name}.wasm`, bytes: flash, code: true }];
      return {
        how: "asc -O3; flash is the whole module",
        footprints: groups.map(() => ({ flash, statics: 0, symbols })),
      };
    },
  };
}
