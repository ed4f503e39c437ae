import { expect } from "vitest";
import {
  findKernel,
  importLines,
  liftedDeclarations,
  linkKernels,
} from "../../generator/plan/kernels/link.ts";
import { compileAssemblyScript } from "../../targets/assemblyscript.ts";

const ARRAYS = ["Int8Array", "Uint8Array", "Int16Array", "Uint16Array", "Int32Array", "Uint32Array"];

function classesOf(declaration, found = new Map()) {
  for (const { type } of declaration.members) {
    const inner = liftedDeclarations().find(({ kind, name }) => kind === "class" && name === type);
    if (inner && !found.has(type)) classesOf(inner, found.set(type, inner));
  }
  return found;
}

function entrySource(kernels, classes) {
  const list = (members) => members.map(({ name, type }) => `${name}: ${type}`).join(", ");
  return [
    importLines([...classes.values()], "./kernels"),
    importLines(kernels, "./kernels").replaceAll("import", "export"),
    ...ARRAYS.map(
      (type) => `export function new${type}(length: i32): ${type} { return new ${type}(length); }`,
    ),
    "export function dataStart(array: Uint8Array): usize { return array.dataStart; }",
    ...[...classes.values()].flatMap(({ name, members }) => [
      `export function new${name}(${list(members)}): ${name} { return { ${members.map((m) => m.name)} }; }`,
      ...members.map(
        (m) => `export function get${name}_${m.name}(o: ${name}): ${m.type} { return o.${m.name}; }`,
      ),
    ]),
  ].join("\n");
}

/**
 * Compiles kernels to WebAssembly, and gives a check for each:
 *   const agrees = await kernelChecks({ updateCheck });
 *   agrees.updateCheck(Int8Array.of(-127, 127), 1);
 * A check runs both forms, expects the same result and the same effect on the arguments, and returns the result.
 */
export async function kernelChecks(functions) {
  const kernels = Object.keys(functions).map(findKernel);
  const classes = new Map(kernels.flatMap((kernel) => [...classesOf(kernel)]));
  const modules = linkKernels([...Object.keys(functions), ...classes.keys()]);
  const files = new Map([...modules].map(([module, text]) => [`assembly/kernels/${module}.ts`, text]));
  files.set("assembly/index.ts", entrySource(kernels, classes));
  const module = await WebAssembly.compile(
    await compileAssemblyScript(files, "assembly/index.ts", { simd: false }),
  );

  const check = (kernel, args) => {
    const wasm = new WebAssembly.Instance(module, {}).exports;
    const stored = new Map();
    const view = (type, pointer, length) =>
      new globalThis[type](wasm.memory.buffer, wasm.dataStart(pointer), length);
    const store = (type, value) => {
      if (typeof value !== "object") return Number(value);
      if (stored.has(value)) return stored.get(value);
      const pointer = classes.has(type)
        ? wasm[`new${type}`](
            ...classes.get(type).members.map((field) => store(field.type, value[field.name])),
          )
        : wasm[`new${type}`](value.length);
      if (!classes.has(type)) view(type, pointer, value.length).set(value);
      stored.set(value, pointer);
      return pointer;
    };
    const compare = (type, actual, value, what) => {
      if (classes.has(type)) {
        for (const field of classes.get(type).members) {
          compare(
            field.type,
            wasm[`get${type}_${field.name}`](actual),
            value[field.name],
            `${what}.${field.name}`,
          );
        }
      } else if (ARRAYS.includes(type)) {
        expect(view(type, actual, value.length).join(), what).toBe(value.join());
      } else {
        expect(actual, what).toBe(value === undefined ? undefined : Number(value) + 0);
      }
    };
    const pointers = kernel.members.map(({ type }, index) => store(type, args[index]));
    const actual = wasm[kernel.name](...pointers);
    const result = functions[kernel.name](...args);
    if (typeof result !== "object") compare("i32", actual, result, `the result of ${kernel.name}`);
    for (const [index, { name, type }] of kernel.members.entries()) {
      compare(type, pointers[index], args[index], `${name} after ${kernel.name}`);
    }
    return result;
  };
  return Object.fromEntries(kernels.map((kernel) => [kernel.name, (...args) => check(kernel, args)]));
}
