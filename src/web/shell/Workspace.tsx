/** The frame that all views share: a toolbar, the command line on request, and a target for dropped files. */
import { useState, type DragEvent, type ReactNode } from "react";
import { receiveDrop, type Chosen } from "../files/receive.ts";
import { CopyableText } from "../widgets/CopyableText.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { attempt } from "./notices.tsx";

interface Props {
  readonly toolbar: ReactNode;
  /** Repeats what is on screen. */
  readonly command: string;
  /** What must hold for it to do so. */
  readonly commandNote?: string;
  readonly dropHint: string;
  readonly isBusy: boolean;
  readonly children: ReactNode;
  onDrop(chosen: Chosen[]): unknown;
}

// A file that is dropped beside the target would otherwise replace the page.
for (const type of ["dragover", "drop"] as const)
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());

export function Workspace({ toolbar, command, commandNote, dropHint, isBusy, children, onDrop }: Props): ReactNode {
  const [showsCommand, setShowsCommand] = useState(false);
  const [isTarget, setIsTarget] = useState(false);

  function hover(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setIsTarget(true);
  }
  function drop(event: DragEvent): void {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    setIsTarget(false);
    void attempt(async () => onDrop(await receiveDrop(event.dataTransfer)));
  }

  return (
    <div
      className="workspace"
      aria-busy={isBusy}
      onDragEnter={hover}
      onDragOver={hover}
      onDragLeave={({ currentTarget, relatedTarget }) =>
        setIsTarget(isTarget && currentTarget.contains(relatedTarget as Node | null))
      }
      onDrop={drop}
    >
      <div className="toolbar">
        {toolbar}
        <button className="last" aria-pressed={showsCommand} onClick={() => setShowsCommand(!showsCommand)}>
          <Icon name="terminal" /> Command line
        </button>
      </div>
      <div className="columns">{children}</div>
      {showsCommand && (
        <div className="command">
          <CopyableText label="Command" text={command} />
          {commandNote && <p className="muted">{commandNote}</p>}
        </div>
      )}
      {isTarget && <div className="drop-target">{dropHint}</div>}
    </div>
  );
}
