import type { ReactNode } from "react";
import type { Options } from "../../text/options/index.ts";
import type { PartEntries } from "../../triple-axis/spectrometer/description.ts";
import type { Key } from "../../triple-axis/spectrometer/key-kinds.ts";
import type { Keys } from "../../triple-axis/spectrometer/keys.ts";
import { OptionFields } from "../form/OptionFields.tsx";

/** A list gets a blank choice, since a key may be left out of the file. */
const withBlank = (key: Key): Key => ({
  ...key,
  usual: undefined,
  choices: { "": key.usual === undefined ? "not given" : `${key.usual}, as usual`, ...key.choices },
});

interface Props {
  readonly keys: Keys;
  readonly entries: PartEntries;
  /** The part may be left out as a whole, so none of its keys is needed while all are blank. */
  readonly isOptional?: boolean;
  onChange(entries: PartEntries, changedKey: string): void;
}

/** The fields of one mapping of the spectrometer file. */
export function KeyFields({ keys, entries, isOptional, onChange }: Props): ReactNode {
  const isLeftOut = isOptional && !Object.values(entries).some((text) => text?.trim());
  const options: Options = Object.fromEntries(
    Object.entries(keys).map(([name, key]) => [
      name,
      { ...(key.choices ? withBlank(key) : key), isRequired: key.isRequired && !isLeftOut, isWide: false },
    ]),
  );
  return (
    <OptionFields
      options={options}
      form={{ entries, onChange: (changes) => onChange({ ...entries, ...changes }, Object.keys(changes).join()) }}
    />
  );
}
