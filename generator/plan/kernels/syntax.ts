/** A kernel as it is written, before any state is bound to it. It is stored as JSON. */

export type Term =
  | { readonly kind: "number"; readonly value: number; readonly hex?: boolean }
  | { readonly kind: "boolean"; readonly value: boolean }
  | { readonly kind: "name"; readonly name: string }
  | { readonly kind: "member"; readonly of: Term; readonly name: string }
  | { readonly kind: "element"; readonly of: Term; readonly index: Term }
  | { readonly kind: "operation"; readonly operator: string; readonly operands: readonly Term[] }
  | { readonly kind: "call"; readonly name: string; readonly args: readonly Term[] }
  | { readonly kind: "method"; readonly of: Term; readonly name: string; readonly args: readonly Term[] }
  /** `target++` or `target--`, where its value is used. */
  | { readonly kind: "step"; readonly target: Term; readonly by: 1 | -1 }
  /** AssemblyScript may still take it, so it is refused only when it is compiled. */
  | { readonly kind: "unsupported"; readonly text: string };

export type Action =
  | { readonly kind: "declare"; readonly name: string; readonly value: Term; readonly constant: boolean }
  | { readonly kind: "assign"; readonly target: Term; readonly value: Term }
  | { readonly kind: "evaluate"; readonly value: Term }
  | { readonly kind: "if"; readonly test: Term; readonly yes: Lines; readonly no: Lines }
  | {
      readonly kind: "loop";
      readonly start: Lines;
      readonly test: Term;
      readonly update: Lines;
      readonly body: Lines;
      readonly testsLast: boolean;
    }
  | { readonly kind: "return"; readonly value?: Term }
  | { readonly kind: "break" | "continue" };

export type Line = Action & { readonly line: number; readonly comment?: string };

export type Lines = readonly Line[];
