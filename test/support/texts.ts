import { Random } from "../../src/math/random.ts";

/** Seeded prose of made-up words with Zipf's law. The stored samples hold it, so it must not change. */
export function madeUpText(bytes, seed = 1) {
  const random = new Random(seed);
  const syllables = "ta ne ri so an el mu ith or ka pre ing".split(" ");
  const words = Array.from({ length: 512 }, () =>
    Array.from({ length: 1 + random.below(3) }, () => syllables[random.below(syllables.length)]).join(""),
  );
  const word = () => words[random.below(2 << random.below(9))];
  let text = "";
  while (text.length < bytes) {
    const sentence = Array.from({ length: 3 + random.below(9) }, word).join(" ");
    text += `${sentence[0].toUpperCase()}${sentence.slice(1)}${[". ", ".\n", ' ("so").\r\n'][random.below(3)]}`;
  }
  return Buffer.from(text.slice(0, bytes));
}

/** Cuts a stream into its packets, all of one length. */
export function packetsOf(file) {
  const size = 32 + Buffer.from(file).readUInt16BE(20);
  return Array.from({ length: file.length / size }, (_, index) =>
    file.subarray(index * size, (index + 1) * size),
  );
}

/** The packets that are left, shuffled, when exactly that share is lost, rounded down. */
export function afterLoss(packets, percent, random) {
  return random.shuffle([...packets]).slice(Math.floor((packets.length * percent) / 100));
}
