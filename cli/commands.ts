import type { Command } from "commander";

interface CommandModule {
  /** Gives the command its description, arguments, options, example and action. */
  define(command: Command): void;
}

/** A command is loaded only when it is named, which keeps start-up short. */
type Entry = readonly [summary: string, load: () => Promise<CommandModule>];

/** By job, in the order of `--help`. */
export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, Entry>>>> = {
  "Choose a code": {
    playground: ["try codes in your browser", () => import("./playground.ts")],
    list: ["list the codes, links and decoders", () => import("./list.ts")],
    design: ["find the strongest codes that fit a chip", () => import("./design.ts")],
    inspect: ["show a code's size, structure and encoder", () => import("./inspect.ts")],
    size: ["measure a code's flash, RAM and time on a chip", () => import("./size.ts")],
    convert: ["write a code's matrix in another tool's format", () => import("./convert.ts")],
  },
  "Write firmware and server code, and check it": {
    generate: ["write a code's encoder and decoder for one chip or server", () => import("./generate.ts")],
    link: ["write both ends of a link: the device and its server", () => import("./link.ts")],
    verify: ["check that generated code, or your own, matches the model", () => import("./verify.ts")],
    vectors: ["write test vectors for an FPGA or another implementation", () => import("./vectors.ts")],
    doctor: ["show which compilers and emulators are installed or missing", () => import("./doctor.ts")],
  },
  "Send and receive data": {
    encode: ["encode messages or a file", () => import("./encode.ts")],
    decode: ["decode frames, or find the packets in a recording", () => import("./decode.ts")],
    identify: ["name the link of an unknown recording", () => import("./identify.ts")],
    fountain: ["send a file over a link that loses packets, and rebuild it", () => import("./fountain.ts")],
    channel: ["add noise to frames, or fit a model to recorded errors", () => import("./channel.ts")],
  },
  "Measure error rates": {
    simulate: ["measure a code's error rates in noise", () => import("./simulate.ts")],
    plot: ["draw the results of simulations as SVG", () => import("./plot.ts")],
    merge: ["add up the parts of a simulation that ran on several machines", () => import("./merge.ts")],
    tune: ["find a decoder's best fixed-point settings", () => import("./tune.ts")],
    analyze: ["predict a code's limits and weak spots without simulating it", () => import("./analyze.ts")],
  },
  "Compress data": {
    compress: ["compress a file", () => import("./compress.ts")],
    decompress: ["restore a compressed file", () => import("./decompress.ts")],
    recover: ["restore a sensor's compressed readings, given similar ones", () => import("./recover.ts")],
  },
};

export const COMMANDS: Readonly<Record<string, Entry[1]>> = Object.fromEntries(
  Object.values(COMMAND_GROUPS).flatMap((group) =>
    Object.entries(group).map(([name, [, load]]) => [name, load]),
  ),
);
