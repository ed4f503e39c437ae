import { InputError, UnmetError } from "../../../input/errors.ts";
import { Blocks, fileId, MAX_BLOCK_BYTES } from "./blocks.ts";
import { ArrivingFile } from "./file.ts";
import { PACKET_VERSION, readPacket, type Transfer } from "./packet.ts";
import { type FileScheme, schemeOf } from "./scheme.ts";

/** The codes that a receiver knows without being told. */
const USUAL_CODES = ["raptor", "raptorq", "lt", "lt:systematic=yes"];

export interface ReceiverOptions {
  /** The longest file that a packet may claim. */
  readonly maxBytes: number;
  readonly scheme?: FileScheme | undefined;
  /** The start of the wanted file's SHA-256, in hex. */
  readonly id?: string | undefined;
}

export interface Tally {
  readonly accepted: number;
  readonly duplicate: number;
  readonly damaged: number;
  readonly foreign: number;
  /** The least number of further packets that could be enough. Null where none of the file has come. */
  readonly needed: number | null;
  readonly id: string | null;
  readonly bytes: number | null;
}

/** Packet numbers, a bit each. A Set would stop at 2^24. */
class NumberSet {
  size = 0;
  private readonly words = new Map<number, number>();

  /** False where it was there already. */
  add(number: number): boolean {
    const word = this.words.get(number >>> 5) ?? 0;
    if ((word >> (number & 31)) & 1) return false;
    this.words.set(number >>> 5, word | (1 << (number & 31)));
    this.size++;
    return true;
  }
}

interface Candidate {
  readonly transfer: Transfer;
  /** Or why it is not decoded. */
  readonly file: ArrivingFile | string;
  readonly numbers: NumberSet;
  duplicates: number;
}

/** Sorts packets by transfer. The file wanted is the one with the most packets, so a stray one cannot claim the place. */
export class FileReceiver {
  private readonly options: ReceiverOptions;
  private readonly schemes: ReadonlyMap<number, FileScheme>;
  private readonly candidates = new Map<string, Candidate>();
  private readonly ids = new Set<string>();
  private leader: Candidate | undefined;
  private intact = 0;
  private damaged = 0;
  private otherVersions = 0;

  constructor(options: ReceiverOptions) {
    const schemes = [...USUAL_CODES.map(schemeOf), ...(options.scheme ? [options.scheme] : [])];
    this.options = options;
    this.schemes = new Map(schemes.map((scheme) => [scheme.id, scheme]));
  }

  /** Undefined stands for something that came in a packet's place, and was not one. */
  add(bytes: Uint8Array | undefined): void {
    const packet = bytes === undefined ? "damaged" : readPacket(bytes);
    if (packet === "damaged") this.damaged++;
    else this.intact++;
    if (packet === "other version") this.otherVersions++;
    if (typeof packet === "string" || !packet.transfer.id.startsWith(this.options.id ?? "")) return;
    this.ids.add(packet.transfer.id);
    const candidate = this.candidateOf(packet.transfer);
    if (!candidate.numbers.add(packet.number)) candidate.duplicates++;
    else if (typeof candidate.file !== "string") candidate.file.add(packet.number, packet.symbol);
    if (candidate.numbers.size > (this.leader?.numbers.size ?? 0)) this.leader = candidate;
  }

  get needed(): number | null {
    const file = this.leader?.file;
    return file === undefined || typeof file === "string" ? null : file.needed;
  }

  /** The files seen that may be the one wanted. With several, only the end of the packets says which has most. */
  get files(): ReadonlySet<string> {
    return this.ids;
  }

  get tally(): Tally {
    const { leader, damaged, needed } = this;
    const [accepted, duplicate] = [leader?.numbers.size ?? 0, leader?.duplicates ?? 0];
    const foreign = this.intact - accepted - duplicate;
    const [id, bytes] = [leader?.transfer.id ?? null, leader?.transfer.length ?? null];
    return { accepted, duplicate, damaged, foreign, needed, id, bytes };
  }

  /** The file, in pieces, once it has been held to its hash. */
  finish(): Uint8Array[] {
    const { transfer, file } = this.chosen();
    if (typeof file === "string") throw new InputError(file);
    if (file.needed > 0) {
      const packets = file.needed === 1 ? "packet is" : "packets are";
      throw new UnmetError(`too few packets: at least ${file.needed} more ${packets} needed.`);
    }
    const pieces = file.pieces();
    if (fileId(pieces) === transfer.id) return pieces;
    throw new UnmetError(
      `the packets of ${transfer.id} give a file with another hash, so one is wrong in spite of its checksum. Send them again.`,
    );
  }

  private chosen(): Candidate {
    const { leader, options } = this;
    if (leader === undefined) {
      if (this.otherVersions > 0) {
        throw new InputError(
          `the packets are of a format other than version ${PACKET_VERSION}. Use the parityforge that sent them.`,
        );
      }
      const which = options.id === undefined ? "" : ` of ${options.id}`;
      throw new UnmetError(`too few packets: no intact one${which} came, so at least 1 more is needed.`);
    }
    const rival = [...this.candidates.values()].find(
      ({ transfer, numbers }) => transfer.id !== leader.transfer.id && numbers.size === leader.numbers.size,
    );
    if (rival === undefined) return leader;
    const message = `the files ${leader.transfer.id} and ${rival.transfer.id} have as many packets as each other`;
    const short = ({ file }: Candidate): number => (typeof file === "string" ? Infinity : file.needed);
    const least = Math.min(short(leader), short(rival));
    if (least === 0 || least === Infinity) throw new InputError(`${message}. Choose one with --id.`);
    throw new UnmetError(`too few packets: ${message}, and at least ${least} more are needed.`);
  }

  private candidateOf(transfer: Transfer): Candidate {
    const key = Object.values(transfer).join(" ");
    const candidate = this.candidates.get(key) ?? {
      transfer,
      file: this.open(transfer),
      numbers: new NumberSet(),
      duplicates: 0,
    };
    this.candidates.set(key, candidate);
    return candidate;
  }

  private open(transfer: Transfer): ArrivingFile | string {
    const { length, symbolBytes, blockSymbols } = transfer;
    const scheme = this.schemes.get(transfer.scheme);
    if (length > this.options.maxBytes)
      return `the packets claim a file of ${length} bytes, over the limit of ${this.options.maxBytes}. If that is right, raise --max-size.`;
    if (symbolBytes * blockSymbols > MAX_BLOCK_BYTES)
      return `the packets claim blocks of ${symbolBytes * blockSymbols} bytes, over the format's limit of ${MAX_BLOCK_BYTES}.`;
    if (scheme === undefined)
      return "the packets were sent with another code. Give the --code that the sender had.";
    if (blockSymbols > scheme.mostSources)
      return `the packets claim blocks of ${blockSymbols} symbols, over their code's limit of ${scheme.mostSources}.`;
    return new ArrivingFile(new Blocks(transfer, scheme));
  }
}
