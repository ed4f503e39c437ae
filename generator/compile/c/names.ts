import type { Request } from "../../plan/part.ts";
import { readTable, render } from "../../plan/print/render.ts";
import type { Table } from "../../plan/table.ts";
import { type Constant, isArray, type Label, type Routine, type Storage, type Variable } from "../ir.ts";
import { isPattern, Namer } from "../layout.ts";
import type { Module } from "../optimise.ts";
import type { HeaderMacros } from "../program.ts";
import { literal } from "./expression.ts";
import { type Computed, computed, isSigned, isWide } from "./types.ts";
import { commentLines, wrapped } from "./wrap.ts";

/** Keywords of C, C++ and SDCC, and names that their headers or our own code take. */
const KEYWORDS: readonly string[] =
  `and asm auto bool case char class compl const double element errno explicit export extern far float friend goto inline int
long mutable namespace near not operator or private protected public register restrict short signed sizeof static struct template
typedef union unix linux unsigned using virtual volatile work xor`.split(/\s/);

/** What a header may define, after the prefix. */
const PUBLIC: readonly string[] =
  `message_bits message_bytes codeword_bits codeword_bytes code_id llr_scale llr_max max_iterations posteriors failed flash h
payload_max sent_max llr_scale_q8 min_samples max_samples sample_one crc_bytes parity_bits parity_bytes`.split(
    /\s/,
  );

const EXPORTED: readonly string[] =
  `encode encode_begin encode_next encode_batch encoder decode decode_hard decode_begin decode_step decode_finish decode_batch
decode_extrinsic decode_update decoder posterior corrected foreknown receive receiver`.split(/\s/);

const HELPERS: readonly string[] = [
  "min",
  "max",
  "abs",
  "signed",
  "unsigned",
  "shift_right",
  "rotl",
  "popcnt",
  "clz",
  "ctz",
  "multiply",
];

interface Macro {
  readonly name: string;
  readonly value: Constant;
  signed: boolean;
}

/** The names at file scope, with the macros and helpers that have been asked for. */
export class FileNames {
  readonly workspaceType: string;
  /** Whether the code may run with no C library. */
  readonly bare: boolean;
  readonly tables: Map<Storage, Table> = new Map();
  readonly #request: Request;
  readonly #prefix: string;
  readonly #path: string;
  readonly #header: HeaderMacros;
  readonly #symbols: Namer;
  readonly #members = new Namer(KEYWORDS);
  readonly #macroNames: Namer;
  readonly #spelt = new Map<string, string>();
  readonly #macros = new Map<string, Macro>();
  readonly #helpers = new Map<string, readonly [string, string]>();

  constructor(request: Request, { program }: Module) {
    this.#request = request;
    this.#macroNames = new Namer(program.prefix === undefined ? PUBLIC : []);
    this.#header = program.header ?? {};
    this.#prefix = program.prefix === undefined ? "" : `${program.prefix}_`;
    this.#path = `work->${program.workspace.member === undefined ? "" : `${program.workspace.member}.`}`;
    this.#symbols = new Namer([
      ...HELPERS,
      ...EXPORTED,
      program.workspace.type,
      ...program.entries.map(({ name }) => name),
    ]);
    this.workspaceType = `${request.name}_${program.workspace.type}`;
    this.bare = request.target.core !== "host";
  }

  /** A name that says the prefix already does not say it twice. */
  #prefixed(name: string): string {
    const wanted = name.startsWith(this.#prefix) ? name : this.#prefix + name;
    if (wanted !== name && EXPORTED.includes(wanted)) return `${wanted}_own`;
    const taken = this.#spelt.get(wanted) ?? name;
    this.#spelt.set(wanted, taken);
    return taken === name ? wanted : `${wanted}_too`;
  }

  local(name: string): string {
    return KEYWORDS.includes(name) ? `the_${name}` : name;
  }

  member(item: Variable | Storage): string {
    return this.#members.name(item, item);
  }

  place(item: Variable | Storage): string {
    const borrowed = isArray(item) && item.borrowed;
    return borrowed ? `work->${borrowed.member}.${borrowed.name}` : this.#path + this.member(item);
  }

  /** After the user's prefix. */
  table(array: Storage): string {
    return this.#prefixed(this.#symbols.name(array, array));
  }

  readTable(array: Storage, index: string): string {
    return readTable(this.#request, this.tables.get(array) as Table, index);
  }

  routine(routine: Routine): string {
    if (routine.external) return `${routine.external.part}_${routine.name}`;
    return `${this.#request.name}_${routine.entry ? routine.name : this.#prefixed(this.#symbols.name(routine, routine, true))}`;
  }

  /** A macro is unsigned once any use wants it so. */
  macro(value: Constant, signed: boolean): readonly [string, boolean] {
    const label = value.label as Label;
    const [shared, known, isSharedSigned = false] = this.#header[label.name] ?? [];
    if (known === value.value) return [`${this.#request.name.toUpperCase()}_${shared}`, isSharedSigned];
    const full =
      /[A-Z_]/.test(label.name) || !label.owner
        ? label
        : { name: `${label.owner.split(" ")[0]}_${label.name}` };
    const key = `${full.name} ${value.value}`;
    const macro = this.#macros.get(key) ?? {
      name: `${this.#request.name}_${this.#prefixed(this.#macroNames.name({}, full))}`.toUpperCase(),
      value,
      signed: true,
    };
    if (!signed && (value.value >= 0 || value.value < -32768)) macro.signed = false;
    this.#macros.set(key, macro);
    return [macro.name, macro.signed];
  }

  helper(kind: string, type: Computed): string {
    const sign = (kind === "min" || kind === "max") && !isSigned(type) ? "u" : "";
    const width = isWide(type) && !["rotl", "clz", "ctz", "multiply"].includes(kind) ? "32" : "";
    const name = `${this.#request.name}_${this.#prefix}${sign}${kind}${width}`;
    this.#helpers.set(name, [kind, type]);
    return name;
  }

  clearer(type: string): string {
    const name = `${this.#request.name}_${this.#prefix}clear_${type.replace("_t", "")}`;
    this.#helpers.set(name, ["clear", type]);
    return name;
  }

  /** What stands above the functions. */
  definitions(): string[] {
    const macros = [...this.#macros.values()].flatMap(({ name, value, signed }) => {
      const text = literal(
        value.value,
        signed,
        value.hex || value.value < 0 || isPattern(value.label as Label),
      );
      return [
        ...commentLines(value.label?.comment).flatMap(wrapped),
        `#define ${name} ${text.startsWith("-") ? `(${text})` : text}`,
      ];
    });
    const helpers = [...this.#helpers].map(([helper, [kind, type]]) => {
      const wide = isWide(type);
      const view = {
        helper,
        type,
        wide,
        signed: computed(true, wide),
        unsigned: computed(false, wide),
        zero: literal(0, isSigned(type), false),
      };
      return render(`c/helpers/${kind}`, this.#request, view).trim();
    });
    return [...(macros.length > 0 ? [macros.join("\n")] : []), ...helpers];
  }
}
