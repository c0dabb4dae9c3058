/** Modal questions, awaited like any other answer. */
import { useEffect, useRef, type ReactNode } from "react";
import { Icon } from "../widgets/Icon.tsx";
import { signal } from "./signal.ts";

interface Question {
  readonly id: number;
  readonly title: string;
  readonly content: ReactNode;
  cancel(): void;
}

const questions = signal<readonly Question[]>([]);
let asked = 0;

/** Resolves to what `close` is given, or to undefined if the dialog is dismissed. */
export function ask<Answer>(
  title: string,
  content: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const id = asked++;
    const close = (answer?: Answer): void => {
      // Closing it natively hands the focus back to where it was.
      (document.getElementById(`dialog-${id}`) as HTMLDialogElement | null)?.close();
      questions.set(questions.get().filter((question) => question.id !== id));
      resolve(answer);
    };
    questions.set([...questions.get(), { id, title, content: content(close), cancel: () => close() }]);
  });
}

export const confirm = async (title: string, text: string, action: string): Promise<boolean> =>
  (await ask<boolean>(title, (close) => (
    <>
      <p className="question">{text}</p>
      <footer>
        <button data-autofocus onClick={() => close(false)}>
          Cancel
        </button>
        <button className="primary" onClick={() => close(true)}>
          {action}
        </button>
      </footer>
    </>
  ))) ?? false;

function Dialog({ id, title, content, cancel }: Question): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    element.current?.showModal();
    element.current?.querySelector<HTMLElement>("[data-autofocus]")?.focus();
  }, []);
  return (
    <dialog ref={element} id={`dialog-${id}`} aria-label={title} onCancel={cancel}>
      <header>
        <h2>{title}</h2>
        <button className="quiet" aria-label="Close" onClick={cancel}>
          <Icon name="close" />
        </button>
      </header>
      {content}
    </dialog>
  );
}

export const Dialogs = (): ReactNode => questions.use().map((question) => <Dialog key={question.id} {...question} />);
