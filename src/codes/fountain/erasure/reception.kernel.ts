import { clz, type i32, within } from "../../../math/fixed/intrinsics.ts";
import { addEquation, beginDense, findDeficit } from "./dense.kernel.ts";
import { appendRow, clearRows, peelAll } from "./peel.kernel.ts";
import { addTerm, FROM_ZERO, type Substitution, spareSlot } from "./substitute.kernel.ts";

/** What becomes of a symbol that is not kept: it tells nothing new, or there is no room for its row. */
export const SYMBOL_SPARE: i32 = -1;
export const SYMBOL_NO_ROOM: i32 = -2;

/** 2^32 over the golden ratio (Knuth 1998, section 6.4). */
const SCATTER: i32 = 0x9e3779b9 | 0;

/** The symbols of one block, by their indexes alone. Nothing is worked out until as many have come as were sent. */
export interface Reception {
  readonly substitution: Substitution;
  readonly sources: i32;
  /** Whether the first symbols are the source. Otherwise the first columns are. */
  readonly systematic: boolean;
  /** The columns of one row. */
  readonly listed: Int32Array;
  /** Each lists a row's columns, and returns how many. */
  readonly listFixed: (row: i32) => i32;
  readonly listSymbol: (index: i32) => i32;
  /** The index of each symbol that is kept. */
  readonly indexes: Int32Array;
  /** A hash table of those symbols, with -1 for an empty place. Its length is a power of two. */
  readonly byIndex: Int32Array;
  kept: i32;
  /** Whether the rows have been peeled. */
  ordered: boolean;
  /** The least number of further symbols that could be enough. */
  needed: i32;
}

export function beginReception(reception: Reception): void {
  const sparse = reception.substitution.dense.sparse;
  reception.byIndex.fill(-1);
  reception.kept = 0;
  reception.ordered = false;
  reception.needed = reception.sources;
  clearRows(sparse);
  for (let row: i32 = 0; row < reception.substitution.fixedRows; row++) {
    const count: i32 = reception.listFixed(row);
    appendRow(sparse, reception.listed, count);
  }
}

/** The place in the hash table that holds this index, or else the empty one where it belongs. */
function placeOfIndex(reception: Reception, index: i32): i32 {
  const byIndex = reception.byIndex;
  let place: i32 = (Math.imul(index, SCATTER) >>> (clz(byIndex.length) + 1)) & (byIndex.length - 1);
  while ((byIndex[place] as i32) >= 0 && (reception.indexes[byIndex[place] as i32] as i32) !== index)
    place = (place + 1) & (byIndex.length - 1);
  return place;
}

/** Returns the number under which the caller is to keep this symbol, or why it is not to. */
export function offerSymbol(reception: Reception, index: i32): i32 {
  const dense = reception.substitution.dense;
  const sparse = dense.sparse;
  const place: i32 = placeOfIndex(reception, index);
  const symbol = reception.kept;
  if (reception.needed === 0 || (reception.byIndex[place] as i32) >= 0) return SYMBOL_SPARE;
  const count: i32 = reception.listSymbol(index);
  if (!appendRow(sparse, reception.listed, count)) return SYMBOL_NO_ROOM;
  if (reception.ordered) {
    if (!addEquation(dense, sparse.rows - 1)) {
      sparse.rows = within(sparse.rows - 1, 0, sparse.degrees.length);
      return SYMBOL_SPARE;
    }
  } else if (reception.needed > 1) {
    reception.needed = within(reception.needed - 1, 1, reception.sources);
  } else if (peelAll(sparse)) {
    beginDense(dense);
    reception.ordered = true;
  }
  if (reception.ordered) reception.needed = within(findDeficit(dense), 0, sparse.columns);
  reception.indexes[symbol] = index;
  reception.byIndex[place] = within(symbol, 0, reception.indexes.length - 1);
  reception.kept = within(symbol + 1, 1, reception.indexes.length);
  return symbol;
}

export function symbolsNeeded(reception: Reception): i32 {
  return reception.needed;
}

/** Once the columns are solved: the slot that holds a source symbol until the next call. */
export function slotOfSource(reception: Reception, source: i32): i32 {
  if (!reception.systematic) return source;
  const work = reception.substitution;
  const slot: i32 = spareSlot(work.dense);
  const symbol = reception.byIndex[placeOfIndex(reception, source)] as i32;
  const count: i32 = symbol >= 0 ? 0 : reception.listSymbol(source);
  for (let term: i32 = 0; term < count; term++) addTerm(work, term, reception.listed[term] as i32);
  work.sum(slot, symbol >= 0 ? symbol : FROM_ZERO, count);
  return slot;
}
