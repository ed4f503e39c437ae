import { OCTET_POLYNOMIAL } from "./dense.kernel.ts";
import { FROM_DOUBLE, FROM_ZERO } from "./substitute.kernel.ts";

// JavaScript adds symbols four bytes at a time, so the one loop that takes the time is given in WebAssembly with
// 128-bit vectors. It is short enough to assemble here, by the opcodes of the WebAssembly 2.0 specification, ch. 5.

/** Slots are whole multiples of this. */
export const VECTOR_SUM_BYTES = 64;
export const VECTOR_MEMORY_BYTES = 5 * 2 ** 20;

/** As `sumSlots`, but `terms` is an address, and `width` is in bytes. */
type Sum = (terms: number, width: number, slot: number, from: number, count: number) => void;

export interface VectorSum {
  readonly words: Int32Array;
  readonly sum: Sum;
}

/** The part of the WebAssembly API that is used. */
interface Engine {
  readonly Module: new (bytes: Uint8Array) => object;
  readonly Instance: new (
    module: object,
  ) => { readonly exports: { sum: Sum; memory: { buffer: ArrayBuffer } } };
}

type Bytes = number | readonly Bytes[];

const [I32, V128, FUNCTION, NO_RESULT] = [0x7f, 0x7b, 0x60, 0x40];
const [BLOCK, LOOP, IF, END, BR, BR_IF] = [0x02, 0x03, 0x04, 0x0b, 0x0c, 0x0d];
const [GET, SET, TEE, LOAD, CONST] = [0x20, 0x21, 0x22, 0x28, 0x41];
const [EQZ, EQ, LT_U, ADD, SUB, MUL] = [0x45, 0x46, 0x49, 0x6a, 0x6b, 0x6c];
const vector = (opcode: number): Bytes => [0xfd, opcode];
const [V_LOAD, V_STORE, SPLAT, V_AND, V_XOR] = [
  vector(0),
  vector(0x0b),
  vector(0x0f),
  vector(0x4e),
  vector(0x51),
];
const [BYTES_SHL, BYTES_SHR_S] = [vector(0x6b), vector(0x6c)];
/** The parameters, and then the locals. */
const [TERMS, WIDTH, SLOT, FROM, COUNT, AT, LEFT, TO, OTHER, FIRST_LANE] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

function flat(bytes: Bytes): number[] {
  return typeof bytes === "number" ? [bytes] : bytes.flatMap(flat);
}

/** Signed LEB128, in two bytes. Sizes take the same form. */
function number(value: number): Bytes {
  return [0x80 | (value & 0x7f), (value >> 7) & 0x7f];
}

function sized(...bytes: Bytes[]): Bytes {
  return [number(flat(bytes).length), bytes];
}

/** For each of four vectors: its local, and the alignment and offset of its bytes. */
function lanes(each: (local: number, place: Bytes) => Bytes): Bytes {
  return [0, 1, 2, 3].map((lane) => each(FIRST_LANE + lane, [4, 16 * lane]));
}

function when(from: number, body: Bytes): Bytes {
  return [GET, FROM, CONST, number(from), EQ, IF, NO_RESULT, body, END];
}

function sumBody(): Bytes {
  const addressOfSlot = [GET, WIDTH, MUL, GET, AT, ADD];
  const carries = (local: number): Bytes => [
    GET,
    local,
    CONST,
    7,
    BYTES_SHR_S,
    CONST,
    OCTET_POLYNOMIAL,
    SPLAT,
    V_AND,
  ];
  return [
    [LOOP, NO_RESULT],
    [GET, SLOT, addressOfSlot, SET, TO],
    lanes((local, place) => [GET, TO, V_LOAD, place, SET, local]),
    when(
      FROM_ZERO,
      lanes((local) => [CONST, 0, SPLAT, SET, local]),
    ),
    when(
      FROM_DOUBLE,
      lanes((local) => [GET, local, CONST, 1, BYTES_SHL, carries(local), V_XOR, SET, local]),
    ),
    [GET, COUNT, SET, LEFT, BLOCK, NO_RESULT, LOOP, NO_RESULT, GET, LEFT, EQZ, BR_IF, 1],
    [
      GET,
      LEFT,
      CONST,
      1,
      SUB,
      TEE,
      LEFT,
      CONST,
      4,
      MUL,
      GET,
      TERMS,
      ADD,
      LOAD,
      2,
      0,
      addressOfSlot,
      SET,
      OTHER,
    ],
    lanes((local, place) => [GET, local, GET, OTHER, V_LOAD, place, V_XOR, SET, local]),
    [BR, 0, END, END],
    lanes((local, place) => [GET, TO, GET, local, V_STORE, place]),
    [GET, AT, CONST, number(VECTOR_SUM_BYTES), ADD, TEE, AT, GET, WIDTH, LT_U, BR_IF, 0, END],
  ];
}

function assemble(): Uint8Array {
  const name = (text: string): Bytes => sized([...text].map((letter) => letter.charCodeAt(0)));
  const sections = {
    types: [1, sized(1, FUNCTION, 5, I32, I32, I32, I32, I32, 0)],
    functions: [3, sized(1, 0)],
    memories: [5, sized(1, 0, number(VECTOR_MEMORY_BYTES / 2 ** 16))],
    exports: [7, sized(2, name("sum"), 0, 0, name("memory"), 2, 0)],
    code: [10, sized(1, sized(2, 4, I32, 4, V128, sumBody(), END))],
  };
  return Uint8Array.from(flat([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, Object.values(sections)]));
}

let made: { readonly found: VectorSum | undefined } | undefined;

/** One for the process. Undefined where WebAssembly or its vectors are missing, or a page's policy forbids them. */
export function vectorSum(): VectorSum | undefined {
  try {
    if (made === undefined) {
      const { Module, Instance } = Reflect.get(globalThis, "WebAssembly") as unknown as Engine;
      const { sum, memory } = new Instance(new Module(assemble())).exports;
      made = { found: { sum, words: new Int32Array(memory.buffer) } };
    }
  } catch {
    made = { found: undefined };
  }
  return made.found;
}
