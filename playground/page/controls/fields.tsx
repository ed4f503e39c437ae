import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useState } from "preact/hooks";

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly hint?: ComponentChildren;
  /** Why the value was refused. */
  readonly message?: string | undefined;
  onChange(value: string): void;
}

interface Wiring {
  readonly id: string;
  readonly "aria-invalid": boolean;
  readonly "aria-describedby": string;
}

export function Field(
  props: Pick<FieldProps, "label" | "hint" | "message"> & { control(wiring: Wiring): JSX.Element },
): JSX.Element {
  const { label, hint, message, control } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {control({ id, "aria-invalid": message !== undefined, "aria-describedby": `${id}-note` })}
      <div id={`${id}-note`} class="field-note">
        {message === undefined ? hint : <Refusal message={message} />}
      </div>
    </div>
  );
}

export function Refusal({ message }: { readonly message: string | undefined }): JSX.Element | null {
  return message === undefined ? null : (
    <p class="refusal" role="alert">
      {message}
    </p>
  );
}

/** It takes effect on Enter or on leaving it, or with `live` at each key. */
export function TextField(
  props: FieldProps & {
    readonly placeholder?: string;
    readonly live?: boolean;
    readonly list?: string;
    readonly numeric?: boolean;
  },
): JSX.Element {
  const { value, placeholder, live, list, numeric, onChange } = props;
  const [draft, setDraft] = useState<string>();
  useEffect(() => setDraft(undefined), [value]);
  const commit = (): void => {
    if (draft === undefined) return;
    setDraft(undefined);
    onChange(draft.trim());
  };
  return (
    <Field
      {...props}
      control={(wiring) => (
        <input
          {...wiring}
          type="text"
          value={draft ?? value}
          placeholder={placeholder}
          list={list}
          inputMode={numeric ? "numeric" : "text"}
          spellcheck={false}
          autocapitalize="off"
          autocomplete="off"
          onInput={({ currentTarget }) => (live ? onChange : setDraft)(currentTarget.value)}
          onBlur={commit}
          onKeyDown={({ key }) => key === "Enter" && commit()}
        />
      )}
    />
  );
}

export type Option = readonly [value: string, label?: string];

/** Groups of options, by their headings. Those under "" stand in no group. */
export type Options = Readonly<Record<string, readonly Option[]>>;

/** A value that is none of the options, as an address may hold, is shown under the label `other`. */
export function SelectField(
  props: FieldProps & { readonly options: Options; readonly other?: string },
): JSX.Element {
  const { value, options, other, onChange } = props;
  const listed = (group: readonly Option[]): JSX.Element[] =>
    group.map(([key, label]) => (
      <option key={key} value={key}>
        {label ?? key}
      </option>
    ));
  const isListed = Object.values(options).some((group) => group.some(([key]) => key === value));
  return (
    <Field
      {...props}
      control={(wiring) => (
        <select {...wiring} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
          {!isListed && listed([[value, other ?? value]])}
          {Object.entries(options).map(([heading, group]) =>
            heading === ""
              ? listed(group)
              : group.length > 0 && (
                  <optgroup key={heading} label={heading}>
                    {listed(group)}
                  </optgroup>
                ),
          )}
        </select>
      )}
    />
  );
}
