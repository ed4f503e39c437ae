import { InputError } from "../input/errors.ts";
import { plainText, stripComment } from "../input/text/text.ts";
import { HEX, RowError, type RowSyntax } from "./syntax.ts";

export interface TextFrame {
  readonly values: readonly number[];
  /** The file and line. */
  readonly place: string;
}

/** What MATLAB, Python and C put around their numbers. */
const WRAPPING = /^[\w .[\]]*=(?=\s*[[{]|\s*[\w.]+\()|\b[\w.]*array(?=\()|,\s*dtype=[\w.']+|\.\.\.\s*$/g;
const FENCE = /^\s*(```|~~~)/;
const CELL_END = /[,;\t]/;
/** What pandas, R and people put above a column of row numbers. */
const INDEX_NAME = /^(|index|idx|n|no\.?|id|row|frame|bit|sample|unnamed: 0)$/i;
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
  /** Where the header showed that each row begins with its number: the cells of a row. */
  private indexedCells: number | undefined;
  private firstValue: number | undefined;
  /** Why the first line that was taken for a title is no frame. */
  private titleError: InputError | undefined;

  constructor(source: string, syntax: RowSyntax, length: number | undefined) {
    this.source = source;
    this.syntax = syntax;
    this.length = length;
  }

  *read(text: string): Generator<TextFrame> {
    this.line++;
    const whole = stripComment(plainText(text)).replace(WRAPPING, "");
    if (FENCE.test(whole) || (!this.started && this.isHeader(whole))) return;
    const indexed = this.indexedCells !== undefined && whole.split(CELL_END).length >= this.indexedCells;
    const content = indexed ? whole.replace(/^\s*"?\d+"?\s*[,;\t]/, "") : whole;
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
    if (this.pending.length === 1 && this.firstValue === 0)
      throw this.error(
        "one value is left over. If the 0 at the top is a header, as pandas writes, remove it.",
      );
    if (this.pending.length > 0) throw this.lengthError(this.pending.length, "the last frame");
    if (!this.started && this.titleError !== undefined) throw this.titleError;
  }

  private isHeader(content: string): boolean {
    const cells = content.split(CELL_END).map((cell) => cell.replaceAll('"', "").trim());
    const [corner = "", ...names] = cells;
    const overIndex =
      INDEX_NAME.test(corner) && (names.length === 1 || names.length === this.length || names.length > 8);
    const numbered =
      this.isCounting(cells) || (overIndex && (this.isCounting(names) || content.trim() === ",0"));
    const named =
      names.length > 0 &&
      cells.every((cell, at) => /^(?!inf|nan)([g-z]\w*|\w+_\d+)$/i.test(cell) || (at === 0 && overIndex));
    if (!numbered && !named && !this.isTitle(content)) return false;
    const indexed = overIndex && cells.length !== this.length && names.every((name) => /^\S+$/.test(name));
    this.indexedCells = indexed ? cells.length : undefined;
    this.titleError ??= this.error(
      `this is no frame of ${this.syntax.unit}, and none follows. Check --format.`,
    );
    const what = `${numbered ? "a header" : "a title"}${indexed ? ", with the index column below it" : ""}`;
    console.error(`${this.source}:${this.line}: skipped as ${what}.`);
    return true;
  }

  /** 0, 1, 2 and so on, or from 1, as a table's columns are numbered. */
  private isCounting(cells: readonly string[]): boolean {
    const first = cells[0] === "1" ? 1 : 0;
    const couldBeFrame =
      this.syntax === HEX && cells.join("").length === (this.length ?? cells.join("").length);
    return cells.length >= 4 && !couldBeFrame && cells.every((cell, at) => cell === `${first + at}`);
  }

  /** Words, with few digits among them. A damaged frame must never pass for one. */
  private isTitle(content: string): boolean {
    if (!WORDS.test(content)) return false;
    const characters = content.replace(/[\s,;]/g, "");
    const isHeading = content.split(/[\s,;"]+/).every((word) => word === "" || /^\p{L}/u.test(word));
    const fewDigits = 3 * characters.replace(/\D/g, "").length < characters.length;
    return characters.length !== this.length && (fewDigits || (isHeading && CELL_END.test(content)));
  }

  private *readRows(rows: readonly string[]): Generator<TextFrame> {
    for (const [index, row] of rows.entries()) {
      const values = this.syntax.values(row, this.length);
      if (values.length === 0) continue;
      this.started = true;
      this.firstValue ??= values[0];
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
    const wayOut =
      found - 1 === this.length
        ? "If the first is an index, remove that column."
        : "Put one whole frame on each line.";
    return this.error(
      `${which} has the wrong length: ${found} ${unit}, where the code takes ${this.length ?? "more"}. ${wayOut}`,
    );
  }

  private error(cause: string): InputError {
    return new InputError(`${this.source}:${this.line}: ${cause}`);
  }
}
