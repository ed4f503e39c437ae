/** Past this many characters, the oldest answers are forgotten. */
const MOST_KEPT = 2 ** 26;

function endsAnswer(line: string): boolean {
  return !/^(posteriors|checks)([\s,]|$)/.test(line);
}

/** What an implementation writes, without blank lines and comments. It keeps each answer, to be judged again. */
export class Transcript {
  /** By frame, the lines of each whole answer. */
  readonly answers: Map<number, readonly string[]> = new Map();
  /** The number of whole answers so far. */
  answered: number = 0;
  private readonly lines: AsyncIterator<string>;
  private open: string[] = [];
  private kept = 0;

  constructor(lines: AsyncIterator<string>) {
    this.lines = lines;
  }

  /** Undefined at the end. */
  async nextLine(): Promise<string | undefined> {
    for (;;) {
      const { done, value } = await this.lines.next();
      if (done) return undefined;
      const line = value.trim();
      if (line === "" || line.startsWith("#")) continue;
      this.keep(line);
      return line;
    }
  }

  /** Reads to the end of the next answer. False where there is none, or it is too long to keep. */
  async nextAnswer(): Promise<boolean> {
    const before = this.answered;
    while (this.answered === before) {
      if (this.kept > MOST_KEPT || (await this.nextLine()) === undefined) return false;
    }
    return true;
  }

  private keep(line: string): void {
    this.open.push(line);
    this.kept += line.length;
    for (const [frame, lines] of this.answers) {
      if (this.kept <= MOST_KEPT) break;
      this.answers.delete(frame);
      for (const { length } of lines) this.kept -= length;
    }
    if (!endsAnswer(line)) return;
    this.answers.set(this.answered++, this.open);
    this.open = [];
  }
}
