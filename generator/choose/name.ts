import { InputError } from "../../src/input/errors.ts";

const MAX_LENGTH = 40;

const KEYWORDS =
  "auto break case char const continue default do double else enum extern float for goto if inline int long " +
  "register restrict return short signed sizeof static struct switch typedef union unsigned void volatile while";

/** NAME.h lies on the include path, where it would hide a header of the same name. */
const HEADERS =
  "alloca arduino arm_neon assert complex cpuid ctype endian errno features fenv float immintrin inttypes limits " +
  "locale malloc math setjmp signal stdarg stdbool stddef stdint stdio stdlib string strings time unistd wchar";

export function checkName(name: string): string {
  const refuse = (cause: string): InputError => new InputError(`the name ${JSON.stringify(name)} ${cause}`);
  if (!/^[A-Za-z_]\w*$/.test(name) || KEYWORDS.split(" ").includes(name)) {
    throw refuse(
      "is not a C identifier. Use a letter, then letters, digits and _, and no keyword: uplink_v2, say.",
    );
  }
  if (name.startsWith("_"))
    throw refuse("starts with _, and C reserves such identifiers. Start with a letter.");
  if (name.length > MAX_LENGTH) throw refuse(`is longer than ${MAX_LENGTH} characters.`);
  if (HEADERS.split(" ").includes(name.toLowerCase()))
    throw refuse(`would hide the system's ${name}.h. Choose another.`);
  return name;
}
