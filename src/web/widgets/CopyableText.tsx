import type { ReactNode } from "react";
import { announce, attempt } from "../shell/notices.tsx";
import { IconButton } from "./Icon.tsx";

export function CopyableText({ label, text }: { label: string; text: string }): ReactNode {
  async function copy(): Promise<void> {
    if (!isSecureContext)
      throw new Error("A page without HTTPS may not use the clipboard. Select the text and copy it.");
    await navigator.clipboard.writeText(text);
    announce("Copied");
  }
  return (
    <div className="copyable">
      <pre role="region" aria-label={label} tabIndex={0}>
        {/* Words are boxed, or a line would break after the hyphen of a flag. */}
        {text.split(/(\s+)/).map((part, i) => (i % 2 ? part : <span key={i}>{part}</span>))}
      </pre>
      <IconButton icon="copy" label="Copy" onClick={() => attempt(copy)} />
    </div>
  );
}
