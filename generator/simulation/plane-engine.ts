import { roomFor } from "../../src/compression/compress/block.ts";
import { MOST_BLOCK_BYTES } from "../../src/compression/compress/container.ts";
import { createPlaneCoder, type PlaneEngine } from "../../src/compression/compress/planes.ts";
import { findTarget } from "../../targets/index.ts";
import { ENTRY, printUnit } from "../folder/assemblyscript-files.ts";
import { kernelUnit } from "../plan/bind.ts";
import { linkKernels } from "../plan/kernels/link.ts";

const ROOM = roomFor(MOST_BLOCK_BYTES);

/** What templates/source/planes.ts.hbs exports. */
interface PlaneModule {
  readonly memory: WebAssembly.Memory;
  tapeAddress(): number;
  valuesAddress(): number;
  tapeAt(): number;
  setTape(writing: boolean, at: number, end: number): void;
  begin(length: number, follows: boolean): void;
  passNext(): number;
}

/** The compressor's kernels as AssemblyScript, with room for the longest block. The entry is ENTRY. */
export function planeEngineSources(): Map<string, string> {
  const request = { name: "planes", target: findTarget("wasm"), optimize: "speed" } as const;
  const unit = kernelUnit(request, {
    template: "source/planes.ts",
    constants: { coder: ["PlaneCoder", createPlaneCoder(ROOM)] },
    kernels: ["beginSequence", "passNextBlock"],
  });
  const files = new Map([[ENTRY, printUnit(request, unit, "")]]);
  for (const [module, text] of linkKernels(unit.kernels ?? []))
    files.set(`assembly/kernels/${module}.ts`, text);
  return files;
}

/** One engine serves every block in turn. The module allocates nothing once it has started, so views hold. */
export function loadPlaneEngine(module: WebAssembly.Module): PlaneEngine {
  const wasm = new WebAssembly.Instance(module).exports as unknown as PlaneModule;
  const view = (address: number): Uint8Array => new Uint8Array(wasm.memory.buffer, address, ROOM);
  const tape = { bytes: view(wasm.tapeAddress()), writing: false, at: 0, end: 0 };
  const onTape = <Result>(call: () => Result): Result => {
    wasm.setTape(tape.writing, tape.at, tape.end);
    const result = call();
    tape.at = wasm.tapeAt();
    return result;
  };
  return {
    tape,
    values: view(wasm.valuesAddress()),
    beginSequence: (length, follows) => onTape(() => wasm.begin(length, follows)),
    passNextBlock: () => onTape(wasm.passNext),
  };
}
