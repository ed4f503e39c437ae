import { InputError } from "../../src/input/errors.ts";
import { plainText, stripComment } from "../../src/input/text/text.ts";
import { RowError, type RowSyntax } from "./syntax.ts";

export interface TextFrame {
  readonly values: readonly number[];
  /** The file and line. */
  readonly place: string;
}

/** What MATLAB, Python and C put around their numbers. */
const WRAPPING = /^[\w .[\]]*=(?=\s*[[{]|\s*[\w.]+\()|\b[\w.]*array(?=\()|,\s*dtype=[\w.']+|\.\.\.\s*$/g;
const WORDS = /\b(?!nan\b|inf\b|infinity\b)(?![a-f]+\b)\p{L}{3,}/iu;

/**
 * Gathers the lines of a text into frames. A frame takes one line, unless it is a column of single
 * values or lies between brackets.
 */
export class TextFrames {
  private readonly source: string;
  private readonly syntax: RowSyntax;
  /** Undefined where a line may hold any number of values. */
  private readonly length: number | undefined;
  private line = 0;
  private depth = 0;
  private pending: number[] = [];
  private started = false;
  /** Why the first line that was taken for a title is no frame. */
  private titleError: InputError | undefined;

  constructor(source: string, syntax: RowSyntax, length: number | undefined) {
    this.source = source;
    this.syntax = syntax;
    this.length = length;
  }

  *read(text: string): Generator<TextFrame> {
    this.line++;
    const content = stripComment(plainText(text)).replace(WRAPPING, "");
    if (!this.started && this.isTitle(content)) return;
    try {
      for (const piece of content.split(/([[\](){}])/)) {
        if (/^[[({]$/.test(piece)) this.depth++;
        else if (/^[\])}]$/.test(piece)) yield* this.closeBracket();
        else yield* this.readRows(this.depth > 0 ? piece.split(";") : [piece]);
      }
    } catch (error) {
      throw error instanceof RowError ? this.error(error.message) : error;
    }
  }

  /** Where frames have no set length: the values that are waiting for more. */
  *drain(): Generator<TextFrame> {
    if (this.pending.length > 0) yield this.take();
  }

  finish(): void {
    if (this.pending.length > 0) throw this.lengthError(this.pending.length, "the last frame");
    if (!this.started && this.titleError !== undefined) throw this.titleError;
  }

  /** Words, with few digits among them. A damaged frame must never pass for one. */
  private isTitle(content: string): boolean {
    if (!WORDS.test(content)) return false;
    const characters = content.replace(/[\s,;]/g, "");
    const isHeading = content.split(/[\s,;"]+/).every((word) => word === "" || /^\p{L}/u.test(word));
    const fewDigits = 3 * characters.replace(/\D/g, "").length < characters.length;
    if (characters.length === this.length || !(fewDigits || (isHeading && /[,;\t]/.test(content))))
      return false;
    this.titleError ??= this.error(
      `this is no frame of ${this.syntax.unit}, and none follows. Check --format.`,
    );
    console.error(`${this.source}:${this.line}: skipped as a title.`);
    return true;
  }

  private *readRows(rows: readonly string[]): Generator<TextFrame> {
    for (const [index, row] of rows.entries()) {
      const values = this.syntax.values(row, this.length);
      if (values.length === 0) continue;
      this.started = true;
      if (this.depth === 0 && this.pending.length > 0 && values.length > 1) {
        throw this.lengthError(this.pending.length, "the frame before this line");
      }
      for (const value of values) this.pending.push(value);
      const mayGoOn = values.length === 1 || (this.depth > 0 && index === rows.length - 1);
      if (!mayGoOn || this.pending.length >= (this.length ?? Infinity)) yield this.take();
    }
  }

  private *closeBracket(): Generator<TextFrame> {
    this.depth = Math.max(0, this.depth - 1);
    if (this.pending.length > 0) yield this.take();
  }

  private take(): TextFrame {
    const values = this.pending;
    if (values.length !== (this.length ?? values.length)) throw this.lengthError(values.length, "this frame");
    this.pending = [];
    return { values, place: `${this.source}:${this.line}` };
  }

  private lengthError(found: number, which: string): InputError {
    const { unit } = this.syntax;
    return this.error(
      `${which} has the wrong length: ${found} ${unit}, where the code takes ${this.length ?? "more"}. Put one whole frame on each line.`,
    );
  }

  private error(cause: string): InputError {
    return new InputError(`${this.source}:${this.line}: ${cause}`);
  }
}
