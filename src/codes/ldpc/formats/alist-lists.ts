import type { InputError } from "../../../input/errors.ts";
import { IntList } from "../../../input/text/int-list.ts";
import { fault } from "../../../input/text/place.ts";
import { checkMatrixSize } from "../../../math/matrix/limits.ts";
import { BLANK, type NumberRows } from "../../../math/matrix/number-rows.ts";
import type { Source } from "./source.ts";

export interface Side {
  readonly noun: "row" | "column";
  readonly count: number;
}

export interface Layout {
  /** The side whose lists come first. */
  readonly first: Side;
  readonly second: Side;
  /** q, where the header gives it. */
  readonly order: number | undefined;
  /** The number of the first row and column. */
  readonly base: 0 | 1;
}

/** List i holds places starts[i] up to starts[i + 1]. Indices count from 0. */
export interface Lists {
  readonly side: Side;
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  /** Empty in a binary file. */
  readonly values: Int32Array;
  readonly lines: Int32Array;
}

/** Walks the body of an alist. Where the degree lines are wrapped, line ends mean nothing in the lists either. */
export class ListReader {
  private readonly source: Source;
  private readonly rows: NumberRows;
  private readonly layout: Layout;
  private readonly degrees = new Map<Side, Int32Array>();
  private readonly largestDegree: number;
  private readonly byLine: boolean;
  /** Numbers an entry: an index, and over GF(q) a value. */
  private readonly step: 1 | 2;
  private place: number;
  private row = 0;

  constructor(source: Source, rows: NumberRows, layout: Layout) {
    const { first, second, order } = layout;
    this.source = source;
    this.rows = rows;
    this.layout = layout;
    this.largestDegree = Math.max(...rows.row(1));
    this.place = rows.starts[2] as number;
    const listsOnly =
      [first.count, first.count + second.count].includes(rows.count - 2) &&
      rows.width(2) <= this.largestDegree * (order === undefined ? 1 : 2) &&
      !(rows.width(2) === first.count && rows.width(3) === second.count);
    this.byLine = listsOnly || rows.width(2) === first.count || rows.count === 4 + first.count + second.count;
    if (!listsOnly) for (const side of [first, second]) this.readDegrees(side);
    const paired = this.rows.width(4) >= 2 * (this.degrees.get(first)?.[0] ?? 0) && this.rows.row(4)[1] === 1;
    this.step = order === undefined || (order === 2 && !paired) ? 1 : 2;
  }

  get finished(): boolean {
    this.skipPadding(this.rows.values.length);
    return this.place === this.rows.values.length;
  }

  end(): void {
    if (!this.finished) throw this.error("more numbers follow the last list. Check the sizes in the header.");
  }

  /** Where one side's lists are left out, its degrees must still match the other's lists. */
  checkDegrees(side: Side, starts: Int32Array): void {
    const found = (list: number): number => (starts[list + 1] as number) - (starts[list] as number);
    const list = this.degrees.get(side)?.findIndex((degree, index) => degree !== found(index)) ?? -1;
    if (list < 0) return;
    const cause = `${side.noun} ${list + 1} is listed ${found(list)} times, which disagrees with its degree.`;
    throw fault(this.source, this.rows.line(3), cause);
  }

  lists(side: Side, other: Side): Lists {
    const [starts, indices, values, lines] = [new IntList(), new IntList(), new IntList(), new IntList()];
    const { base, order = 2 } = this.layout;
    const degrees = this.degrees.get(side);
    const lastList = new Int32Array(other.count).fill(-1);
    starts.push(0);
    for (let list = 0; list < side.count; list++) {
      const end = this.listEnd(side, list, degrees?.[list]);
      lines.push(this.rows.line(this.row));
      for (; this.place < end; this.place += this.step) {
        const index = (this.rows.values[this.place] as number) - base;
        if (!(index >= 0 && index < other.count) || lastList[index] === list)
          throw this.badIndex(side, list, other, index);
        lastList[index] = list;
        indices.push(index);
        if (this.step === 1) continue;
        const value = this.rows.values[this.place + 1] as number;
        if (!(value >= 0 && value < order)) throw this.error(`${value} is not an element of GF(${order}).`);
        values.push(value);
      }
      starts.push(indices.length);
      checkMatrixSize(this.source.name, 0, 0, indices.length);
      if (this.byLine && degrees?.[list] !== 0) this.place = this.rows.starts[this.row + 1] as number;
    }
    return {
      side,
      starts: starts.view(),
      indices: indices.view(),
      values: values.view(),
      lines: lines.view(),
    };
  }

  private error(cause: string): InputError {
    this.findRow();
    return fault(this.source, this.rows.line(this.row), cause);
  }

  private badIndex(side: Side, list: number, other: Side, index: number): InputError {
    const what = `${side.noun} ${list + 1} lists ${other.noun} ${index + 1}`;
    if (index + 1 === BLANK) return this.error(`the list of ${side.noun} ${list + 1} has an empty cell.`);
    if (index >= 0 && index < other.count) return this.error(`${what} twice. List it once or not at all.`);
    const hint = index === -1 ? " A 0 may only pad the end of a list." : "";
    return this.error(`${what}, but ${other.noun}s are numbered 1 to ${other.count}.${hint}`);
  }

  private findRow(): void {
    while (this.place >= (this.rows.starts[this.row + 1] ?? Number.POSITIVE_INFINITY)) this.row++;
  }

  private isPadding(place: number): boolean {
    const value = this.rows.values[place];
    return value === -1 || (value === 0 && this.layout.base === 1);
  }

  private skipPadding(end: number): void {
    while (this.place < end && this.isPadding(this.place)) this.place++;
  }

  private readDegrees(side: Side): void {
    const { first, second } = this.layout;
    const degrees = this.rows.values.subarray(this.place, this.place + side.count);
    this.findRow();
    const found = this.byLine ? this.rows.width(this.row) : degrees.length;
    if (found !== side.count) {
      throw this.error(
        `the header promises ${side.count} ${side.noun}s, but the file holds ${found} of their degrees. ` +
          "Mend the header, or copy the file again if it was cut short.",
      );
    }
    const most = side === first ? second.count : first.count;
    const bad = degrees.find((degree) => degree < 0 || degree > most);
    if (bad !== undefined)
      throw this.error(`a ${side.noun}'s degree must be 0 to ${most}, not ${bad}. Check the header.`);
    this.degrees.set(side, degrees);
    this.place += side.count;
  }

  /** Moves to the start of a list, and finds where its entries stop. */
  private listEnd(side: Side, list: number, degree: number | undefined): number {
    const { values, starts } = this.rows;
    if (degree === 0) return this.place;
    // An empty list may have left a line of padding, or no line.
    const from = this.place;
    if (degree !== undefined) this.skipPadding(values.length);
    this.findRow();
    if (this.byLine && this.place < values.length) this.place = Math.max(from, starts[this.row] as number);
    if (this.place + (this.byLine ? 1 : this.step * (degree ?? 0)) > values.length) {
      throw this.error(
        `the file ends before the list of ${side.noun} ${list + 1} of ${side.count}. It may have been cut short.`,
      );
    }
    if (!this.byLine) return this.place + this.step * (degree ?? 0);
    let end = starts[this.row + 1] as number;
    if ((end - this.place) % this.step !== 0)
      throw this.error("over GF(q), a list holds pairs of an index and a value.");
    while (end > this.place && this.isPadding(end - this.step)) end -= this.step;
    const found = (end - this.place) / this.step;
    if (degree === undefined ? found <= this.largestDegree : found === degree) return end;
    const stated =
      degree === undefined ? `the largest degree is ${this.largestDegree}` : `its degree is ${degree}`;
    const hint =
      found === 2 * (degree ?? 0)
        ? "If the matrix is over GF(q), add q to the first line."
        : "Mend one of them.";
    throw this.error(`${side.noun} ${list + 1} lists ${found} entries, but ${stated}. ${hint}`);
  }
}
