import type { FileReader } from "../../src/registry/resolve.ts";
import type { GenerateOptions } from "../choose/choose.ts";

/** What `design` is asked for. */
export interface DesignGoal {
  /** What a code must carry: with a payload, its CRC too. */
  readonly messageBits: number;
  /** In bytes. Where it is given, each code is sized and simulated inside its packet. */
  readonly payload: number | undefined;
  /** The most bits that a code may send. Each is searched, and an open rate has several. */
  readonly lengths: readonly number[];
  readonly channel: string;
  readonly fer: number;
  readonly seed: number;
  /** The most finalists. */
  readonly top: number;
  readonly workers?: number | undefined;
  /** The device's end. */
  readonly options: GenerateOptions & { readonly role: "encoder" | "decoder" | "both" };
  /** Reads what the channel names, such as a trace. */
  readonly file: FileReader;
}
