import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

interface DropProps {
  readonly children: ComponentChildren;
  readonly large?: boolean;
  onFile(file: File): void;
}

/** Takes a file that is dropped on it, or chosen by mouse or keyboard. */
export function Drop({ children, large, onFile }: DropProps): JSX.Element {
  const [over, setOver] = useState(false);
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
        const file = event.dataTransfer?.files[0];
        if (file !== undefined) onFile(file);
      }}
    >
      <input
        type="file"
        class="unseen"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file !== undefined) onFile(file);
          // So that the same file can be chosen again after it was edited.
          currentTarget.value = "";
        }}
      />
      {children}
    </label>
  );
}
