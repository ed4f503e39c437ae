import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface DropProps {
  readonly children: ComponentChildren;
  readonly large?: boolean;
  readonly multiple?: boolean;
  onFiles(first: File, ...others: File[]): void;
}

/** Takes files that are dropped on it, or chosen by mouse or keyboard. */
export function Drop({ children, large, multiple = false, onFiles }: DropProps): JSX.Element {
  const [over, setOver] = useState(false);
  const take = (files: FileList | null | undefined): void => {
    const [first, ...others] = Array.from(files ?? []);
    if (first !== undefined) onFiles(first, ...others);
  };
  return (
    <label
      class={`drop${large ? " large" : ""}${over ? " over" : ""}`}
      onDragOver={(event) => {
        event.preventDefault();
        setOver(true);
      }}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        take(event.dataTransfer?.files);
      }}
    >
      <input
        type="file"
        multiple={multiple}
        class="unseen"
        onChange={({ currentTarget }) => {
          take(currentTarget.files);
          // So that the same file can be chosen again after it was edited.
          currentTarget.value = "";
        }}
      />
      {children}
    </label>
  );
}
