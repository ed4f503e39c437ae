export { InputError, UnmetError } from "../src/input/errors.ts";
export type { Candidate } from "./design/search.ts";
export { type DesignOptions, type DesignReport, design } from "./library/design.ts";
export { type Generated, type GenerateOptions, generate } from "./library/generate.ts";
export { type SizeOptions, type SizeReport, size } from "./library/size.ts";
