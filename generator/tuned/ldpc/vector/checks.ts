/** Longer checks, and the rarest degrees of a very irregular code, share one loop. */
const MOST_UNROLLED_DEGREE = 32;
const MOST_UNROLLED_EDGES = 160;

/** The stop rule can give up between groups, so they are kept short. */
const MOST_IN_GROUP = 128;

interface Shape {
  readonly degree: number;
  /** How many edges, at the end, lead to a posterior that can reach full scale and freeze. */
  readonly heavy: number;
}

/** One update of a vector of checks. */
export interface Update extends Shape {
  /** The lanes in use. */
  readonly width: number;
  /** Whether two of its vectors share memory, so that each must be read again just before it is written. */
  readonly overlaps: boolean;
  /** Whether it must start a group. */
  readonly leads?: boolean;
}

/** A run of like updates. Routine 0 is the loop. */
export interface Group {
  readonly routine: number;
  readonly degree: number;
  readonly width: number;
  readonly first: number;
  count: number;
}

interface Edge {
  readonly at: number;
  readonly after: number;
  readonly freezes: boolean;
  /** Its second entry, in a table that has two for each edge. */
  readonly copyEntry: number;
}

/** A straight-line update for one shape: minima of the edges before each, then of those after it. */
export interface Routine extends Shape {
  readonly id: number;
  readonly edges: readonly Edge[];
  readonly first: Edge;
  readonly last: Edge;
  /** From the last but one down to the second. */
  readonly inner: readonly Edge[];
}

export interface Schedule {
  readonly groups: readonly Group[];
  readonly routines: readonly Routine[];
  /** One routine of each degree. */
  readonly degrees: readonly Routine[];
  readonly looped: boolean;
  readonly freezes: boolean;
}

/** Puts the heavy items last, and counts them. */
export function heavyLast(items: readonly number[], isHeavy: (item: number) => boolean): [number[], number] {
  const heavy = items.filter(isHeavy);
  return [[...items.filter((item) => !isHeavy(item)), ...heavy], heavy.length];
}

function routineFor({ degree, heavy }: Shape, index: number): Routine {
  const edge = (at: number): Edge => ({
    at,
    after: at + 1,
    copyEntry: 2 * at + 1,
    freezes: at >= degree - heavy,
  });
  const edges = Array.from({ length: degree }, (_, at) => edge(at));
  const inner = edges.slice(1, -1).reverse();
  return { id: index + 1, degree, heavy, edges, first: edge(0), last: edge(degree - 1), inner };
}

/** A routine serves lighter checks too. So each degree gets its heaviest first, and then the commonest others. */
function unrolledShapes(updates: readonly Update[]): Shape[] {
  const shapes = new Map<string, Shape & { uses: number }>();
  for (const { degree, heavy, overlaps } of updates) {
    if (overlaps || degree < 2 || degree > MOST_UNROLLED_DEGREE) continue;
    const shape = shapes.get(`${degree} ${heavy}`) ?? { degree, heavy, uses: 0 };
    shape.uses++;
    shapes.set(`${degree} ${heavy}`, shape);
  }
  const commonest = [...shapes.values()].sort((a, b) => b.uses - a.uses);
  const heaviest = ({ degree }: Shape): Shape =>
    commonest.filter((shape) => shape.degree === degree).reduce((a, b) => (b.heavy > a.heavy ? b : a));
  const chosen: Shape[] = [];
  let room = MOST_UNROLLED_EDGES;
  for (const shape of new Set([...commonest.map(heaviest), ...commonest])) {
    if (shape.degree > room) continue;
    chosen.push(shape);
    room -= shape.degree;
  }
  return chosen.sort((a, b) => a.degree - b.degree || a.heavy - b.heavy);
}

/** The lightest routine that serves a shape. */
export function routineOf(routines: readonly Routine[], { degree, heavy }: Shape): Routine | undefined {
  return routines.find((routine) => routine.degree === degree && routine.heavy >= heavy);
}

export function scheduleOf(updates: readonly Update[]): Schedule {
  const routines = unrolledShapes(updates).map(routineFor);
  const groups: Group[] = [];
  for (const [first, { degree, heavy, width, overlaps, leads }] of updates.entries()) {
    const routine = overlaps ? 0 : (routineOf(routines, { degree, heavy })?.id ?? 0);
    const last = groups.at(-1);
    const alike = last?.routine === routine && last.degree === degree && last.width === width;
    if (alike && leads !== true && last.count < MOST_IN_GROUP) last.count++;
    else groups.push({ routine, degree, width, first, count: 1 });
  }
  return {
    groups,
    routines,
    degrees: routines.filter(({ degree }, index) => degree !== routines[index - 1]?.degree),
    looped: groups.some(({ routine }) => routine === 0),
    freezes: updates.some(({ heavy }) => heavy > 0),
  };
}
