import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Catalogue, Entry } from "../worker/catalogue.ts";
import { filesIn, isLinkFile, packedFile, type Settings, USUAL_DECODER } from "./address.ts";
import { Drop } from "./controls/drop.tsx";
import { type Option, type Options, Refusal, SelectField, TextField } from "./controls/fields.tsx";
import { counted, memory } from "./format.ts";
import type { Session } from "./session.ts";
import { messageFor, type Task } from "./task.ts";

interface SetupProps {
  readonly session: Session;
  readonly summary: Task<"summary">;
  readonly catalogue: Task<"catalogue">;
  /** Absent where the view in front has no use for the chip. */
  readonly cost: Task<"cost"> | undefined;
}

const RATES: Options = { "": ["1/3", "1/2", "2/3", "3/4", "5/6"].map((rate) => [rate]) };
const ROLES: Options = {
  "": [
    ["", "all that fits"],
    ["encoder", "the encoder"],
    ["decoder", "the decoder"],
    ["both", "both"],
  ],
};
const CORES: Readonly<Record<string, string>> = {
  avr: "AVR",
  "armv6-m": "Cortex-M0",
  "armv7e-m": "Cortex-M3 and M4",
};
const MOST_MATRIX_BYTES = 2 ** 26;

function chipOptions({ chips, targets }: Catalogue): Options {
  const groups: Record<string, Option[]> = {};
  for (const { name, core, flash, ram } of chips) {
    const heading = CORES[core] ?? "RISC-V and Xtensa";
    groups[heading] = [...(groups[heading] ?? []), [name, `${name} (${memory(flash)}, ${memory(ram)})`]];
  }
  return { ...groups, "Any chip with this core": targets.map((name) => [name]) };
}

function codeOptions({ payloadBytes, offers, links, named, recipes }: Catalogue): Options {
  const group = (entries: readonly Entry[]): Option[] =>
    entries
      .filter((entry) => entries === offers || !offers.some(({ code }) => code === entry.code))
      .map(({ code, summary }) => [code, `${code} — ${summary}`]);
  return {
    [`For a payload of ${counted(payloadBytes, "byte")}`]: group(offers),
    "Links that real radios speak": group(links),
    "Recipes to edit": group(recipes),
    Catalogue: group(named),
  };
}

/** Where the code was one of those offered, a new payload or rate takes the offer most like it. */
function useFollowedOffer(
  session: Session,
  catalogue: Task<"catalogue">,
): (settings: Partial<Settings>) => void {
  const followed = useRef<Entry | undefined>(undefined);
  const offers = catalogue.result?.output.offers;
  useEffect(() => {
    const old = followed.current;
    followed.current = undefined;
    if (old?.code !== session.settings.code) return;
    const next =
      offers?.find(({ summary }) => summary === old.summary) ??
      offers?.find(({ family }) => family === old.family);
    if (next !== undefined) session.amend({ code: next.code });
  }, [offers]);
  return (settings) => {
    followed.current = offers?.find(({ code }) => code === session.settings.code);
    session.change(settings);
  };
}

export function Setup({ session, summary, catalogue, cost }: SetupProps): JSX.Element {
  const { settings, files, change } = session;
  const [unread, setUnread] = useState<string>();
  const changeSize = useFollowedOffer(session, catalogue);
  const lists = catalogue.result?.output;
  const about = summary.result?.output;
  const of = (
    key: keyof Settings,
    set = change,
  ): { value: string; message: string | undefined; onChange(value: string): void } => ({
    value: settings[key],
    message: messageFor(key, summary, catalogue, ...(cost ? [cost] : [])),
    onChange: (value) => set({ [key]: value }),
  });
  const setCode = (code: string): void => change({ code, ...(code !== settings.code && USUAL_DECODER) });
  const open = async (first: File, ...others: File[]): Promise<void> => {
    const opened = new Map<string, Uint8Array>();
    for (const file of [first, ...others]) {
      try {
        if (file.size > MOST_MATRIX_BYTES)
          throw new Error(`the playground reads at most ${memory(MOST_MATRIX_BYTES)}.`);
        opened.set(file.name, new Uint8Array(await file.arrayBuffer()));
      } catch (error) {
        return setUnread(`cannot read ${file.name}: ${(error as Error).message}`);
      }
    }
    setUnread(undefined);
    // A link file comes with the tables that it names.
    change(
      { code: [...opened.keys()].find(isLinkFile) ?? first.name, ...USUAL_DECODER },
      Object.fromEntries(opened),
    );
  };
  const unshared = Object.entries(filesIn(settings.code, files)).filter(
    ([, bytes]) => packedFile(bytes) === undefined,
  );
  const tuned = Object.keys(USUAL_DECODER).some((key) => settings[key as keyof Settings] !== "");

  // It opens for a setting inside it, and only the user closes it.
  const unfolded = useRef(false);
  unfolded.current ||= tuned || settings.role !== "";

  return (
    <aside class="setup" aria-label="Settings" aria-busy={summary.running}>
      {summary.running && <div class="working" role="progressbar" aria-label="Reading the code" />}
      <SelectField label="Chip" {...of("chip")} options={lists ? chipOptions(lists) : {}} />
      <div class="pair">
        <TextField label="Payload, bytes" {...of("payload", changeSize)} numeric />
        <SelectField label="Rate" {...of("rate", changeSize)} options={RATES} />
      </div>
      <SelectField
        label="Choose a code or link"
        value={settings.code}
        onChange={setCode}
        options={lists ? codeOptions(lists) : {}}
        other="as typed below"
      />
      <TextField
        label="Code"
        {...of("code")}
        onChange={setCode}
        hint="A name, a recipe or a file, as on the command line."
      />
      <Drop multiple onFiles={open}>
        <strong>Drop or choose a matrix file</strong>
        <small>alist, MATLAB, NumPy, a link in YAML…</small>
      </Drop>
      <Refusal message={unread ?? (summary.problem?.field ? undefined : summary.problem?.message)} />
      {summary.current &&
        about?.notes.map((note) => (
          <p key={note} class="notice">
            {note}
          </p>
        ))}
      {unshared.map(([name]) => (
        <p key={name} class="notice">
          {name} is too large for the address. To share this page, send the file too.
        </p>
      ))}
      <details open={unfolded.current}>
        <summary>Decoder and roles</summary>
        <SelectField
          label="Decoder"
          {...of("decoder")}
          options={{ "": [["", "the usual one"], ...(about?.decoders ?? []).map((name): Option => [name])] }}
        />
        <div class="pair">
          <TextField
            label="Iterations"
            {...of("iterations")}
            placeholder={`${about?.iterations ?? ""}`}
            numeric
          />
          <TextField label="Width, bits" {...of("bits")} placeholder="usual" numeric />
        </div>
        <SelectField label="The chip runs" {...of("role")} options={ROLES} />
      </details>
    </aside>
  );
}
