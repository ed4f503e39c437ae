import type { Footprint } from "../toolchain.ts";
import { BuildError } from "./tools.ts";

export interface Section {
  readonly address: number;
  readonly size: number;
  readonly writable: boolean;
  /** Empty for a section of zeros. */
  readonly bytes: Uint8Array;
}

export interface ElfSymbol {
  readonly name: string;
  readonly address: number;
  readonly bytes: number;
  readonly code: boolean;
  readonly section: Section;
}

/** The parts of a linked, little-endian program that take memory. */
export interface Elf {
  readonly start: number;
  readonly sections: readonly Section[];
  readonly symbols: readonly ElfSymbol[];
  /** Those of a 32-bit program that was linked with --emit-relocs. */
  readonly relocations: readonly {
    readonly type: number;
    readonly address: number;
    readonly target: number;
  }[];
}

const MAGIC = 0x7f454c46;
const SYMBOL_TABLE = 2;
const RELOCATIONS = 4;
const NO_BITS = 8;
const [WRITABLE, ALLOCATED] = [1, 2];
const OBJECT = 1;

export function readElf(file: Buffer): Elf {
  if (file.length < 64 || file.readUInt32BE(0) !== MAGIC || file[5] !== 1)
    throw new BuildError("the linker's output is not a little-endian ELF file.");
  // Offsets are the System V ABI's, for 32 and for 64 bits. Only the low half of a 64-bit field is read.
  const wide = file[4] === 2;
  const word = (base: number, at32: number, at64: number): number =>
    file.readUInt32LE(base + (wide ? at64 : at32));
  const half = (base: number, at32: number, at64: number): number =>
    file.readUInt16LE(base + (wide ? at64 : at32));

  const headers = Array.from({ length: half(0, 48, 60) }, (_, index) => {
    const base = word(0, 32, 40) + index * half(0, 46, 58);
    const [type, flags, offset, size] = [
      word(base, 4, 4),
      word(base, 8, 8),
      word(base, 16, 24),
      word(base, 20, 32),
    ];
    const section: Section = {
      address: word(base, 12, 16),
      size,
      writable: (flags & WRITABLE) !== 0,
      bytes: file.subarray(offset, type === NO_BITS ? offset : offset + size),
    };
    return {
      type,
      offset,
      link: word(base, 24, 40),
      applies: word(base, 28, 44),
      loaded: (flags & ALLOCATED) !== 0,
      section,
    };
  });

  const symbols: ElfSymbol[] = [];
  for (const table of headers.filter((header) => header.type === SYMBOL_TABLE)) {
    for (let base = table.offset; base < table.offset + table.section.size; base += wide ? 24 : 16) {
      const home = headers[half(base, 14, 6)];
      if (!home?.loaded) continue;
      const name = (headers[table.link]?.offset ?? 0) + word(base, 0, 0);
      symbols.push({
        name: file.toString("latin1", name, file.indexOf(0, name)),
        address: word(base, 4, 8),
        bytes: word(base, 8, 16),
        code: (half(base, 12, 4) & 0xf) !== OBJECT,
        section: home.section,
      });
    }
  }
  const sections = headers.filter((header) => header.loaded).map((header) => header.section);
  const relocations = headers
    .filter(({ type, applies }) => !wide && type === RELOCATIONS && headers[applies]?.loaded)
    .flatMap(({ offset, link, section }) =>
      Array.from({ length: section.size / 12 }, (_, index) => {
        const base = offset + 12 * index;
        const info = file.readUInt32LE(base + 4);
        const symbol = file.readUInt32LE((headers[link]?.offset ?? 0) + 16 * (info >>> 8) + 4);
        return {
          type: info & 0xff,
          address: file.readUInt32LE(base),
          target: symbol + file.readInt32LE(base + 8),
        };
      }),
    );
  return { start: word(0, 24, 24), sections, symbols, relocations };
}

export function addressesOf({ symbols }: Elf, names: readonly string[]): number[] {
  return symbols.filter((symbol) => names.includes(symbol.name)).map((symbol) => symbol.address);
}

/** " in NAME", for the function that holds an address. */
export function placeOf({ symbols }: Elf, address: number): string {
  const holder = symbols.find(
    (symbol) => symbol.code && address + 1 >= symbol.address && address < symbol.address + symbol.bytes - 1,
  );
  return holder === undefined ? "" : ` in ${holder.name}`;
}

/** Initialised data counts twice, as it does on a chip: it is stored in flash and copied to RAM. */
export function footprintOf({ sections, symbols }: Elf): Footprint {
  const stored = symbols.filter((symbol) => symbol.bytes > 0 && symbol.section.bytes.length > 0);
  const withoutAliases = new Map(stored.map((symbol) => [symbol.address, symbol]));
  return {
    flash: sections.reduce((sum, section) => sum + section.bytes.length, 0),
    statics: sections.reduce((sum, section) => sum + (section.writable ? section.size : 0), 0),
    symbols: [...withoutAliases.values()].map(({ name, bytes, code }) => ({ name, bytes, code })),
  };
}

/** Copies the sections that lie within `memory`, whose first byte is at `origin`. */
export function loadSections({ sections }: Elf, origin: number, memory: Uint8Array): Uint8Array {
  for (const { address, bytes } of sections) {
    if (address >= origin && address + bytes.length <= origin + memory.length)
      memory.set(bytes, address - origin);
  }
  return memory;
}
