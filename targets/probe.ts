/** One call's input bytes, and the bytes that the model answers with. */
export interface ProbeCase {
  /** Such as "noisy frame" or "saturating frame". */
  readonly label: string;
  /** Where the call takes a batch: its size. Costs are given for one frame. */
  readonly frames?: number;
  readonly input: Uint8Array;
  readonly expected: Uint8Array;
  /** Names the parts of `expected`, in order, so that a mismatch can be placed. */
  readonly fields: readonly ProbeField[];
}

export interface ProbeField {
  readonly name: string;
  readonly bytes: number;
  /** 1 where the field is packed bits, else the width of its little-endian signed values. */
  readonly valueBits: 1 | 8 | 16 | 32;
}

/**
 * Which cases are wanted: `golden` for the few stored in a folder, `thorough` for `verify`, and `typical`
 * and `worst` for counting instructions.
 */
export type CaseSet = "golden" | "thorough" | "typical" | "worst";

/**
 * One use of the emitted API, as bytes in and bytes out. `verify`, `size` and the self-test all run probes,
 * so a target knows nothing of any family.
 */
export interface Probe {
  /** A C identifier, such as `encode` or `decode_hard`. */
  readonly name: string;
  readonly role: "encoder" | "decoder";
  /** The emitted C functions that it calls. Its flash is what linking these alone takes. */
  readonly entries: readonly string[];
  /** The C type of the workspace that the caller owns, which counts as RAM. */
  readonly workspaceType?: string;
  /** Absent where the probe exists only for AssemblyScript. */
  readonly c?: CProbe;
  /** The method of the loader that `run` calls, where not every release has it. */
  readonly method?: string;
  /** Runs one case on what the folder's `load()` returned. */
  readonly run?: (loaded: unknown, input: Uint8Array) => Uint8Array;
  cases(set: CaseSet): readonly ProbeCase[];
}

/**
 * The harness includes NAME.h and supplies:
 *   void probe_read(void *to, size_t count);   void probe_write(const void *from, size_t count);
 *   uint8_t probe_get(void);                   void probe_put(uint8_t byte);
 *   uint32_t probe_get_number(void);           four bytes, lowest first
 *   void probe_start(void);                    void probe_stop(void);
 * Instructions and cycles are summed between each start and stop.
 */
export interface CProbe {
  /** The harness declares each as a `uint8_t *`, word-aligned for `size` and also misaligned for `verify`. */
  readonly buffers: Readonly<Record<string, number>>;
  /** File-scope text, such as callbacks. */
  readonly helpers?: string;
  /** Statements for one case. `work` points to a `workspaceType`, holding anything. */
  readonly body: string;
}
