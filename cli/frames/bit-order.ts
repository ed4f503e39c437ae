import type { Option } from "commander";
import { choiceOption } from "../options/common.ts";

export function bitOrderOption(): Option {
  return choiceOption("--bit-order <order>", "which bit of a byte comes first, in and out (default: msb)", [
    "msb",
    "lsb",
  ]);
}
