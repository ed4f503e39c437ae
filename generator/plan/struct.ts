import type { Target } from "../../targets/target.ts";
import { roundUp } from "./integers.ts";
import type { Request } from "./part.ts";
import { render } from "./print/render.ts";

export interface Field {
  readonly type: string;
  readonly name: string;
  /** For an array. */
  readonly length?: number;
  /** For a type that is another struct. */
  readonly bytes?: number;
  /** It stands behind the others, which then have short offsets. */
  readonly late?: boolean;
}

export interface Struct {
  /** After the prefix. */
  readonly name: string;
  readonly meaning: string;
  readonly fields: readonly Field[];
}

export function field(type: string, name: string, length?: number): Field {
  return length === undefined ? { type, name } : { type, name, length };
}

export function encoderState(fields: readonly Field[]): Struct {
  return { name: "encoder", meaning: "The state of the byte-at-a-time encoder", fields };
}

export function decoderWorkspace(fields: readonly Field[]): Struct {
  return { name: "decoder", meaning: "The decoder's workspace", fields };
}

/** Whether the count may be too much for the `size_t` of a 16-bit machine. */
export function needsLongIndex(count: number): boolean {
  return count >= 60_000;
}

export function indexType(count: number): string {
  return needsLongIndex(count) ? "uint32_t" : "size_t";
}

function addressBytes({ core, wordBits }: Target): number {
  return core === "host" ? 8 : wordBits === 8 ? 2 : 4;
}

/** SDCC's pointers carry a byte that names the memory. */
export function pointerBytes(target: Target): number {
  return addressBytes(target) + Number(target.core === "mcs51");
}

function scalarBytes(target: Target, type: string): number {
  const bits = /^u?int(\d+)_t$/.exec(type)?.[1];
  if (bits !== undefined) return Number(bits) / 8;
  if (type === "int") return target.intBits / 8;
  return type.endsWith("*") ? pointerBytes(target) : addressBytes(target);
}

/** Widest first, so that there is no padding between fields. */
function sorted(target: Target, fields: readonly Field[]): Field[] {
  return fields.toSorted(
    (a, b) =>
      Number(a.late ?? false) - Number(b.late ?? false) ||
      scalarBytes(target, b.type) - scalarBytes(target, a.type),
  );
}

export function structBytes(target: Target, { fields }: Pick<Struct, "fields">): number {
  const total = sorted(target, fields).reduce((sum, { type, length = 1, bytes, late }) => {
    const start = late && target.wordBits > 8 ? roundUp(sum, scalarBytes(target, type)) : sum;
    return start + length * (bytes ?? scalarBytes(target, type));
  }, 0);
  const alignment =
    target.wordBits === 8 ? 1 : Math.max(...fields.map(({ type }) => scalarBytes(target, type)));
  return roundUp(total, alignment);
}

/** What templates/shared/structs.h prints. */
export function structView(target: Target, struct: Struct): object {
  const lines = sorted(target, struct.fields).map(
    ({ type, name, length }) =>
      `${type}${type.endsWith("*") ? "" : " "}${name}${length === undefined ? "" : `[${length}]`}`,
  );
  return { ...struct, lines };
}

export function declareStructs(request: Request, ...structs: readonly Struct[]): string {
  const views = structs.map((struct) => structView(request.target, struct));
  return render("shared/structs.h", request, { structs: views }).trim();
}
