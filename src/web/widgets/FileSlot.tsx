import type { ReactNode } from "react";
import { attempt } from "../shell/notices.tsx";
import { Field } from "./Field.tsx";
import { Icon, IconButton } from "./Icon.tsx";

interface Props {
  readonly label: string;
  readonly name: string | undefined;
  /** What holds without a file. */
  readonly usual: string;
  onChoose(): unknown;
  onClear?(): void;
}

export const FileSlot = ({ label, name, usual, onChoose, onClear }: Props): ReactNode => (
  <Field label={label} isWide>
    {(control) => (
      <div className="slot">
        <button id={control.id} title={name} onClick={() => attempt(onChoose)}>
          <Icon name="folder" /> <span className={name ? "clipped" : "clipped muted"}>{name ?? usual}</span>
        </button>
        {name && onClear && <IconButton icon="close" label={`Remove ${label.toLowerCase()}`} onClick={onClear} />}
      </div>
    )}
  </Field>
);
