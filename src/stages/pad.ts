import type { Pad } from "../core/chain/stage.ts";
import { MAX_FRAME_BITS } from "../core/family.ts";
import type { StageMaker } from "./maker.ts";

export function padTo(total: number): Pad {
  return {
    kind: "pad",
    name: "pad",
    summary: `zeros up to ${total} bits`,
    definition: `to ${total}`,
    length: () => total,
  };
}

export const PAD: StageMaker = {
  name: "pad",
  help: "Appends zero bits. It takes one of its keys.",
  keys: { bits: "So many.", to: "Up to so many bits in all.", multiple: "Up to a multiple of so many bits." },
  make(recipe, { lengths }) {
    const key = ["to", "multiple"].find((each) => recipe.has(each)) ?? "bits";
    const count = recipe.integer(key, { min: 1, max: MAX_FRAME_BITS });
    const most = lengths.at(-1) as number;
    if (key === "to" && most > count)
      throw recipe.error(`${most} bits reach it, which is more than the ${count} that it pads to.`);
    if (key === "to") return padTo(count);
    const common = { kind: "pad", name: "pad", definition: `${key} ${count}` } as const;
    return key === "bits"
      ? { ...common, summary: `${count} zero bits`, length: (bits) => bits + count }
      : {
          ...common,
          summary: `zeros up to a multiple of ${count} bits`,
          length: (bits) => count * Math.ceil(bits / count),
        };
  },
};
