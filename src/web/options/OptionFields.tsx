import type { ReactNode } from "react";
import { Field, TextInput } from "../widgets/Field.tsx";
import { Section } from "../widgets/Section.tsx";
import { readOptions, type Entries, type Option, type Options } from "./options.ts";

export interface Form {
  readonly entries: Entries;
  /** What the opened files say. It stands in the fields until it is edited. */
  readonly fromFiles?: Entries;
  onChange(changes: Entries): void;
}

function OptionField({
  name,
  option,
  error,
  form,
}: {
  name: string;
  option: Option;
  error?: string;
  form: Form;
}): ReactNode {
  const { label, unit, help, choices, isOn, usual } = option;
  const [entry, fromFile] = [form.entries[name], form.fromFiles?.[name]];
  const fallback = String(fromFile ?? usual ?? isOn ?? "");
  const enter = (text: string, untouched: string): void =>
    form.onChange({ [name]: text === untouched ? undefined : text });
  if (isOn !== undefined)
    return (
      <label className="switch" title={help}>
        <input
          type="checkbox"
          checked={(entry ?? fallback) === "true"}
          onChange={(event) => enter(String(event.target.checked), fallback)}
        />
        {label}
      </label>
    );
  return (
    <Field label={label} unit={unit} help={help} error={error} isSet={Boolean(entry)} isWide={option.isWide}>
      {(control) =>
        choices ? (
          <select {...control} value={entry ?? fallback} onChange={(event) => enter(event.target.value, fallback)}>
            {Object.entries(choices).map(([value, text]) => (
              <option key={value} value={value}>
                {text}
              </option>
            ))}
          </select>
        ) : (
          <TextInput
            {...control}
            isNumeric
            value={entry ?? fromFile ?? ""}
            placeholder={fallback}
            onChange={(text) => enter(text, fromFile ?? "")}
          />
        )
      }
    </Field>
  );
}

export function OptionFields({ options, form }: { options: Options; form: Form }): ReactNode {
  const { errors } = readOptions(options, form.entries);
  return Object.entries(options).map(([name, option]) => (
    <OptionField key={name} name={name} option={option} error={errors[name]} form={form} />
  ));
}

interface SectionProps {
  readonly title: string;
  readonly open?: boolean;
  readonly options: Options;
  readonly form: Form;
  readonly children?: ReactNode;
}

export const OptionSection = ({ title, open, options, form, children }: SectionProps): ReactNode => (
  <Section title={title} open={open} count={Object.keys(options).filter((name) => form.entries[name]).length}>
    {children}
    <OptionFields options={options} form={form} />
  </Section>
);
