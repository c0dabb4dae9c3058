/** Messages at the foot of the page: errors stay until they are dismissed or outdated, and news fades. */
import type { ReactNode } from "react";
import { messageOf } from "../threads/remote.ts";
import { Icon } from "../widgets/Icon.tsx";
import { signal } from "./signal.ts";

const NEWS_MILLISECONDS = 5000;
const complaint = signal<string | undefined>(undefined);
const news = signal<string | undefined>(undefined);
let fading: ReturnType<typeof setTimeout> | undefined;

export const complain = (cause: unknown): void => complaint.set(messageOf(cause));

export function announce(text: string): void {
  news.set(text);
  clearTimeout(fading);
  fading = setTimeout(() => news.set(undefined), NEWS_MILLISECONDS);
}

/** Does what the user asked for, and tells them if it fails. */
export async function attempt(action: () => unknown): Promise<void> {
  complaint.set(undefined);
  news.set(undefined);
  try {
    await action();
  } catch (error) {
    complain(error);
  }
}

export function Notices(): ReactNode {
  const [error, text] = [complaint.use(), news.use()];
  return (
    <div className="notices">
      <div role="status">{text && <p className="notice">{text}</p>}</div>
      {error && (
        <div className="notice failure">
          <p role="alert">{error}</p>
          <button className="quiet" aria-label="Dismiss" onClick={() => complaint.set(undefined)}>
            <Icon name="close" />
          </button>
        </div>
      )}
    </div>
  );
}
