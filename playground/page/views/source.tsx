import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Folder } from "../../worker/folder.ts";
import type { ViewProps } from "../context.ts";
import { Card } from "../controls/card.tsx";
import { Command, download } from "../controls/copy.tsx";
import { type Option, Refusal, SelectField, TextField } from "../controls/fields.tsx";
import { memory } from "../format.ts";
import { messageFor, useTask } from "../task.ts";
import { highlightC } from "./highlight.tsx";

/** Laying out more would hold up the page. */
const MOST_SHOWN = 200_000;

function Listing({ file: { path, text } }: { file: Folder["files"][number] }): JSX.Element {
  const shown = useMemo(() => {
    const head = text?.slice(0, MOST_SHOWN) ?? "";
    return /\.(c|h|cpp|ino)$/.test(path) ? highlightC(head) : head;
  }, [path, text]);
  if (text === undefined) return <p class="notice">This file is not text. It is in the zip.</p>;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section key={path} class="listing" tabIndex={0} aria-label={path}>
        <pre>{shown}</pre>
      </section>
      {text.length > MOST_SHOWN && (
        <p class="notice">This is the first {memory(MOST_SHOWN)}. The zip has the whole file.</p>
      )}
    </>
  );
}

export function SourceView({ session, active, chosen }: ViewProps): JSX.Element {
  const { name, chip, role, file } = session.settings;
  const task = useTask("folder", active && chosen ? { ...chosen.subject, name, chip, role } : undefined);
  const folder = task.result?.output;
  const files = folder?.files ?? [];
  const shown = files.find(({ path }) => path === file) ?? files[0];
  const optionsIn = (isSource: boolean): Option[] =>
    files
      .filter(({ path }) => path.startsWith("src/") === isSource)
      .map(({ path, bytes }) => [path, `${path} (${memory(bytes)})`]);
  const { field, message } = task.problem ?? {};
  return (
    <>
      <Card title={`The folder for ${chip}`} busy={task.running}>
        <div class="row">
          <TextField
            label="Name"
            value={name}
            hint="The prefix of every symbol and file."
            message={messageFor("name", task)}
            onChange={(value) => session.change({ name: value })}
          />
          <button
            type="button"
            class="primary"
            disabled={!task.current}
            onClick={() =>
              folder &&
              download(`${folder.name}.zip`, folder.zip as Uint8Array<ArrayBuffer>, "application/zip")
            }
          >
            Download zip
          </button>
        </div>
        <Refusal message={field === "name" ? undefined : message} />
        {folder && task.current && (
          <>
            {folder.notes.map((note) => (
              <p key={note} class="notice">
                {note}
              </p>
            ))}
            <p class="quiet">This command writes the same bytes:</p>
            <Command command={folder.command} />
          </>
        )}
      </Card>
      {shown && (
        <Card title="Files" stale={!task.current}>
          <SelectField
            label="File"
            value={shown.path}
            options={{ "The codec": optionsIn(true), "Build files, tests and examples": optionsIn(false) }}
            onChange={(path) => session.change({ file: path })}
          />
          <Listing file={shown} />
        </Card>
      )}
    </>
  );
}
