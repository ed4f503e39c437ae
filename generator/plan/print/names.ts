import type { Part, Unit } from "../part.ts";

export function camelCase(name: string): string {
  return name.replace(/_([a-z\d])/g, (_, letter: string) => letter.toUpperCase());
}

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** The name of a unit's file, without its ending. */
export function unitName({ name, role }: Part, { suffix }: Unit): string {
  return [name, role, suffix].filter((word) => word !== undefined).join("_");
}
