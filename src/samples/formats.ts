export const HARD_FORMATS = ["bytes", "hex", "bits", "packed", "unpacked"] as const;
export const SOFT_FORMATS = ["llr", "f32", "i8", "u8"] as const;
export type HardFormat = (typeof HARD_FORMATS)[number];
export type SoftFormat = (typeof SOFT_FORMATS)[number];

/** Which bit of a byte comes first. */
export type BitOrder = "msb" | "lsb";

export function isHard(format: string): format is HardFormat {
  return HARD_FORMATS.some((hard) => hard === format);
}

export function isFloat(format: string): boolean {
  return format === "llr" || format === "f32";
}
