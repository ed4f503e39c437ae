// Checks on what a program hands to the library.
import { InputError } from "./errors.ts";

export type Frames = Uint8Array | Int8Array;

export type FrameType = "Uint8Array" | "Int8Array";

export function checkType(what: string, data: Frames, type: FrameType): void {
  if (data?.[Symbol.toStringTag] === type) return;
  throw new InputError(
    `${what} must be of type ${type}${type === "Int8Array" ? ", as quantise() gives" : ""}.`,
  );
}

export function checkLength(what: string, length: number, expected: number): void {
  if (length !== expected)
    throw new InputError(`${what} has length ${length}, but a frame takes ${expected}.`);
}

export function checkBytes(what: string, bytes: Uint8Array, length: number): void {
  checkType(what, bytes, "Uint8Array");
  checkLength(what, bytes.length, length);
}

/** A Uint8Array that web APIs take, in any version of TypeScript. */
export type Bytes = ReturnType<Uint8Array["slice"]>;
