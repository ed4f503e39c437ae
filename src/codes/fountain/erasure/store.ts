/** Symbols, as whole words. They share buffers, since an array for each would outweigh a short symbol. */
export class SymbolStore {
  /** Words a symbol. */
  readonly width: number;
  private readonly expected: number;
  private readonly buffers: Uint8Array[] = [];
  private count = 0;
  private free = 0;

  constructor(symbolBytes: number, expected: number) {
    this.width = Math.ceil(symbolBytes / 4);
    this.expected = expected;
  }

  /** Each new buffer is as large as all before it, up to what is expected. */
  add(symbol: Uint8Array): void {
    const bytes = 4 * this.width;
    if (this.free === 0) {
      this.free = Math.max(1, Math.min(this.count, this.expected - this.count));
      this.buffers.push(new Uint8Array(this.free * bytes));
    }
    const buffer = this.buffers.at(-1) as Uint8Array;
    buffer.set(symbol, buffer.length - this.free * bytes);
    this.free--;
    this.count++;
  }

  /** In the order of their arrival. */
  views(): Int32Array[] {
    const views: Int32Array[] = [];
    for (const { buffer, length } of this.buffers) {
      for (let at = 0; at < length && views.length < this.count; at += 4 * this.width)
        views.push(new Int32Array(buffer, at, this.width));
    }
    return views;
  }
}
