import { FountainBlock } from "./block.ts";
import type { FountainCode } from "./code.ts";
import { InactivationSolver } from "./erasure/solver.ts";
import { type BlockReceiver, type Rateless, ratelessOf } from "./rateless.ts";

/** What a device's decoder returns in place of a count. Frozen: firmware compares with these. */
export const DEVICE_STATUS = {
  flashError: -2,
  mustErase: -3,
  tooManyLost: -4,
  tooManyFragments: -5,
  tooLong: -6,
  invalid: -7,
} as const;

/** What a device's decoder answers, in one session on sound flash. */
export interface SessionModel {
  /** The session's block, or the code's own where it was refused. */
  readonly rateless: Rateless;
  /** The symbols that are needed at least, or why the session was refused. */
  readonly status: number;
  add(index: number, length: number): number;
}

/** For the decoder that peels. Like the library's, it only counts symbols until there are as many as were sent. */
export class PeelingSession implements SessionModel {
  readonly rateless: Rateless;
  private readonly receiver: BlockReceiver;

  constructor(rateless: Rateless) {
    this.rateless = rateless;
    this.receiver = rateless.receiver();
  }

  get status(): number {
    return this.receiver.needed;
  }

  add(index: number, length: number): number {
    const { symbolBits, indexLimit } = this.rateless;
    if (8 * length > symbolBits) return DEVICE_STATUS.tooLong;
    if (8 * length < symbolBits || index >= indexLimit) return DEVICE_STATUS.invalid;
    this.receiver.add(index, new Uint8Array(length));
    return this.status;
  }
}

/** For the decoder that eliminates as symbols arrive. */
export class DeviceSession implements SessionModel {
  private readonly code: FountainCode;
  private readonly size: number;
  /** Undefined where the session was refused. */
  private readonly open: { readonly block: FountainBlock; readonly solver: InactivationSolver } | undefined;
  /** The source symbols that went straight to the image, which they do until another symbol is kept. */
  private readonly known = new Set<number>();
  private logging = false;
  private readonly refusal: number | undefined;

  /** Only TS004 lets a session have fewer or shorter symbols than the decoder was sized for. */
  constructor(code: FountainCode, sources: number, size: number) {
    this.code = code;
    this.size = size;
    if (sources > code.size.sources) this.refusal = DEVICE_STATUS.tooManyFragments;
    else if (size > code.block.symbolBytes) this.refusal = DEVICE_STATUS.tooLong;
    else if (sources === 0 || size === 0 || size % code.device.writeUnit !== 0)
      this.refusal = DEVICE_STATUS.invalid;
    else {
      const block = new FountainBlock(code.scheme.shape(sources), 8 * size);
      this.open = { block, solver: new InactivationSolver(block.shape.columns, block.checks()) };
    }
  }

  get rateless(): Rateless {
    return ratelessOf(this.code.scheme, this.open?.block ?? this.code.block);
  }

  get status(): number {
    return this.open?.solver.deficit ?? (this.refusal as number);
  }

  add(index: number, length: number): number {
    if (this.open === undefined) return this.status;
    const { block, solver } = this.open;
    if (length > this.size) return DEVICE_STATUS.tooLong;
    if (length < this.size || index >= block.indexLimit) return DEVICE_STATUS.invalid;
    const direct = block.isSystematic && index < block.shape.sources && !this.logging;
    if (direct) this.known.add(index);
    else if (block.shape.sources - this.known.size > this.code.device.missing)
      return DEVICE_STATUS.tooManyLost;
    const useful = solver.add(block.neighbours(index));
    this.logging ||= useful && !direct;
    return this.status;
  }
}
