import type { Decoder } from "../../src/core/code.ts";
import type { Part, Request } from "./part.ts";
import { type Table, totalBytes } from "./table.ts";

/**
 * For a code nested in another. It keeps `plan`, since a wrapper's plans go by the names of those inside it.
 * It drops `check`, which is on the message of the outer code.
 */
export function nestedRequest(request: Request, suffix: string): Request {
  return { ...request, name: `${request.name}_${suffix}`, bare: true, check: undefined };
}

/** The decoders that other code can call on a whole frame. A fountain code's erasure decoder takes only symbols. */
export function frameDecoders(parts: readonly Part[]): (Part & { readonly model: Decoder })[] {
  return parts.filter(
    (part): part is Part & { readonly model: Decoder } =>
      part.model !== undefined && part.features.includes("decode"),
  );
}

const completed = new WeakMap<Part, Part>();

/** With all its functions. */
export function complete(part: Part): Part {
  if (!completed.has(part)) completed.set(part, part.complete?.({ ...part, complete: undefined }) ?? part);
  return completed.get(part) as Part;
}

/** A part and every part nested in it. */
export function withInner(part: Part): Part[] {
  return [part, ...(part.inner ?? []).flatMap(withInner)];
}

/** The tables of a part and of those nested in it, under their names in C. */
export function tablesOf(part: Part): Table[] {
  return withInner(part).flatMap(({ name, units }) =>
    units.flatMap(({ tables }) => tables.map((table) => ({ ...table, name: `${name}_${table.name}` }))),
  );
}

/** The bytes of the tables that its main function reads. */
export function mainTableBytes({ units, inner = [] }: Part): number {
  const own = totalBytes(units.flatMap(({ tables }) => tables.filter(({ apart }) => !apart)));
  return inner.reduce((bytes, part) => bytes + (part.apart ? 0 : mainTableBytes(part)), own);
}

/** Estimated code, and tables. */
export function flashOf(part: Part): number {
  return part.estimate.codeBytes + mainTableBytes(part);
}
