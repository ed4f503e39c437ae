import { type i32, within } from "../../../math/fixed/intrinsics.ts";

export const COLUMN_ACTIVE: i32 = 0;
export const COLUMN_PEELED: i32 = 1;
export const COLUMN_INACTIVE: i32 = 2;
/** The columns that are searched, where a tree lies among them. It keeps the time in step with the block. */
const SEARCH_COLUMNS: i32 = 512;

/**
 * Sparse equations over GF(2), put in order by peeling. Where that stalls, a column is made inactive: it is carried
 * as an unknown, for a small dense system to settle (Shokrollahi and Luby 2011, ch. 3).
 */
export interface Peeling {
  readonly columns: i32;
  /** The columns from here on are inactive from the start. */
  readonly peelable: i32;
  /** Where each row starts among the edges, and where the last ends. */
  readonly starts: Int32Array;
  /** The columns of each row. */
  readonly edges: Int32Array;
  /** The active columns of each row, or -1 for a row that has solved one. */
  readonly degrees: Int32Array;
  /** Rows with one active column. */
  readonly ripple: Int32Array;
  /** Whether each column is active, peeled or inactive. */
  readonly states: Uint8Array;
  /** Where the rows of each column start in the words. */
  readonly firsts: Int32Array;
  /** Rows with two active columns join them in trees: a column's parent, or at a root minus the size. */
  readonly parents: Int32Array;
  /** The peeled columns, in order. */
  readonly peeledColumns: Int32Array;
  /** The row that solves each of those. */
  readonly peeledRows: Int32Array;
  /** The inactive columns, in order. */
  readonly inactiveColumns: Int32Array;
  /** In turn: the rows of each column, how each column depends on the inactive ones, and pieces of symbols. */
  readonly words: Int32Array;
  rows: i32;
  waiting: i32;
  /** Where the search for a column to inactivate goes on from. */
  searched: i32;
  peeled: i32;
  inactive: i32;
}

export function clearRows(system: Peeling): void {
  system.rows = 0;
  system.starts[0] = 0;
}

/** False where there is no room for it. */
export function appendRow(system: Peeling, listed: Int32Array, count: i32): boolean {
  const start = system.starts[system.rows] as i32;
  if (system.rows === system.degrees.length || count > system.edges.length - start) return false;
  for (let index: i32 = 0; index < count; index++)
    system.edges[start + index] = within(listed[index] as i32, 0, system.columns - 1);
  system.rows = within(system.rows + 1, 1, system.degrees.length);
  system.starts[system.rows] = within(start + count, 0, system.edges.length);
  return true;
}

function rootOf(parents: Int32Array, column: i32): i32 {
  let root: i32 = column;
  while ((parents[root] as i32) >= 0) root = parents[root] as i32;
  return root;
}

/** Once any column of a tree is known, peeling solves them all, so no tree ever has to be cut. */
function joinPair(system: Peeling, row: i32): void {
  const parents = system.parents;
  let first: i32 = -1;
  let second: i32 = -1;
  for (let edge = system.starts[row] as i32; edge < (system.starts[row + 1] as i32); edge++) {
    const column = system.edges[edge] as i32;
    if ((system.states[column] as i32) !== COLUMN_ACTIVE) continue;
    second = first;
    first = rootOf(parents, column);
  }
  if (first === second) return;
  const larger: i32 = (parents[first] as i32) < (parents[second] as i32) ? first : second;
  const smaller: i32 = first + second - larger;
  parents[larger] = within((parents[first] as i32) + (parents[second] as i32), -system.columns, -2);
  parents[smaller] = within(larger, 0, system.columns - 1);
}

function setDegree(system: Peeling, row: i32, degree: i32): void {
  system.degrees[row] = within(degree, -2, system.columns);
  if (degree === 2) joinPair(system, row);
  if (degree === 1) {
    system.ripple[system.waiting] = within(row, 0, system.degrees.length - 1);
    system.waiting = within(system.waiting + 1, 1, system.degrees.length);
  }
}

/** Takes a column out of the rows that hold it. */
function settleColumn(system: Peeling, column: i32, state: i32): void {
  system.states[column] = state;
  for (let at = system.firsts[column] as i32; at < (system.firsts[column + 1] as i32); at++) {
    const row: i32 = within(system.words[at] as i32, 0, system.degrees.length - 1);
    setDegree(system, row, (system.degrees[row] as i32) - 1);
  }
}

/** Lists the rows of each column, by a counting sort. */
function listRows(system: Peeling): void {
  const firsts = system.firsts;
  firsts.fill(0);
  for (let edge: i32 = 0; edge < (system.starts[system.rows] as i32); edge++) {
    const column = system.edges[edge] as i32;
    firsts[column] = within((firsts[column] as i32) + 1, 1, system.edges.length);
  }
  for (let column: i32 = 0; column < system.columns; column++)
    firsts[column + 1] = within(
      (firsts[column + 1] as i32) + (firsts[column] as i32),
      0,
      system.edges.length,
    );
  for (let row: i32 = 0; row < system.rows; row++) {
    let degree: i32 = 0;
    for (let edge = system.starts[row] as i32; edge < (system.starts[row + 1] as i32); edge++) {
      const column = system.edges[edge] as i32;
      const at: i32 = within((firsts[column] as i32) - 1, 0, system.edges.length - 1);
      firsts[column] = at;
      system.words[at] = row;
      if (column < system.peelable) degree++;
    }
    setDegree(system, row, degree);
  }
}

/** The root of the largest tree (RFC 6330, section 5.4.2.2), of those that come next in a long block. */
function bestToInactivate(system: Peeling): i32 {
  let column = system.searched;
  let best: i32 = 0;
  let least: i32 = 0;
  for (let count: i32 = 0; count < system.peelable && (count < SEARCH_COLUMNS || least >= -1); count++) {
    if ((system.parents[column] as i32) < least && (system.states[column] as i32) === COLUMN_ACTIVE) {
      best = column;
      least = system.parents[column] as i32;
    }
    column = column + 1 < system.peelable ? column + 1 : 0;
  }
  system.searched = within(column, 0, system.columns - 1);
  return best;
}

function noteInactive(system: Peeling, column: i32): void {
  system.inactiveColumns[system.inactive] = within(column, 0, system.columns - 1);
  system.inactive = within(system.inactive + 1, 1, system.inactiveColumns.length);
}

function peelRow(system: Peeling, row: i32): void {
  let edge = system.starts[row] as i32;
  while ((system.states[system.edges[edge] as i32] as i32) !== COLUMN_ACTIVE) edge++;
  const column = system.edges[edge] as i32;
  system.peeledRows[system.peeled] = row;
  system.peeledColumns[system.peeled] = column;
  system.peeled = within(system.peeled + 1, 1, system.columns);
  settleColumn(system, column, COLUMN_PEELED);
  system.degrees[row] = -1;
}

/** Peels or inactivates every column. False where too many would be inactive. */
export function peelAll(system: Peeling): boolean {
  system.waiting = 0;
  system.searched = 0;
  system.peeled = 0;
  system.inactive = 0;
  system.parents.fill(-1);
  system.states.fill(COLUMN_ACTIVE);
  for (let column: i32 = system.peelable; column < system.columns; column++) {
    system.states[column] = COLUMN_INACTIVE;
    noteInactive(system, column);
  }
  listRows(system);
  while (system.peeled + system.inactive < system.columns) {
    if (system.waiting > 0) {
      system.waiting = within(system.waiting - 1, 0, system.degrees.length);
      const row = system.ripple[system.waiting] as i32;
      if ((system.degrees[row] as i32) === 1) peelRow(system, row);
    } else if (system.inactive === system.inactiveColumns.length) {
      return false;
    } else {
      const column: i32 = bestToInactivate(system);
      noteInactive(system, column);
      settleColumn(system, column, COLUMN_INACTIVE);
    }
  }
  return true;
}
