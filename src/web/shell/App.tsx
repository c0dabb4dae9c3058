import { Component, lazy, Suspense, useEffect, useRef, type ReactNode } from "react";
import { VERSION } from "../../text/version.ts";
import { forgetUnusedFiles, setDraftAside } from "../document/use-document.ts";
import { SERVED_FOLDER } from "../files/served.ts";
import { messageOf } from "../threads/remote.ts";
import { Icon } from "../widgets/Icon.tsx";
import { Dialogs } from "./dialogs.tsx";
import icon from "./icon.svg";
import { attempt, Notices } from "./notices.tsx";
import { signal } from "./signal.ts";
import { switchTheme, theme } from "./theme.ts";

const VIEWS = [
  { name: "simulate", title: "Simulate", View: lazy(() => import("../simulate/SimulateView.tsx")) },
  { name: "plan", title: "Plan", View: lazy(() => import("../plan/PlanView.tsx")) },
  { name: "scans", title: "Scans", View: lazy(() => import("../scans/ScansView.tsx")) },
  { name: "reduce", title: "Reduce", View: lazy(() => import("../reduce/ReduceView.tsx")) },
  { name: "materials", title: "Materials", View: lazy(() => import("../materials/MaterialsView.tsx")) },
];

const viewInAddress = (): (typeof VIEWS)[number] => VIEWS.find(({ name }) => location.hash === `#${name}`) ?? VIEWS[0];
const currentView = signal(viewInAddress());
addEventListener("hashchange", () => currentView.set(viewInAddress()));

/** A view that breaks leaves the others working, and offers a way out of a draft that would break it again. */
class Guard extends Component<{ view: string; children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError = (error: unknown): object => ({ failure: messageOf(error) });

  override render(): ReactNode {
    if (this.state.failure === undefined) return this.props.children;
    const startAfresh = (): void => {
      setDraftAside(this.props.view);
      location.reload();
    };
    return (
      <div className="placeholder">
        <p className="problem" role="alert">
          This view has failed: {this.state.failure}
        </p>
        <div className="row">
          <button onClick={() => location.reload()}>Reload</button>
          <button onClick={startAfresh}>Set its edits aside and reload</button>
        </div>
      </div>
    );
  }
}

export function App(): ReactNode {
  const current = currentView.use();
  const isDark = theme.use() === "dark";
  // A view stays alive once opened, so that a simulation goes on behind the others.
  const opened = useRef(new Set<string>()).current.add(current.name);
  useEffect(() => void attempt(forgetUnusedFiles), []);
  useEffect(() => void (document.title = `${current.title} · Beamtime`), [current]);
  return (
    <>
      <header className="masthead">
        <h1 title={`Version ${VERSION}`}>
          <img src={icon} alt="" /> Beamtime
        </h1>
        <nav>
          {VIEWS.map(({ name, title }) => (
            <a key={name} href={`#${name}`} aria-current={name === current.name ? "page" : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <span className="grow clipped muted">{SERVED_FOLDER ?? "Your files stay in this browser"}</span>
        <button className="quiet" aria-label={isDark ? "Light theme" : "Dark theme"} onClick={switchTheme}>
          <Icon name={isDark ? "sun" : "moon"} />
        </button>
      </header>
      {VIEWS.filter(({ name }) => opened.has(name)).map(({ name, title, View }) => (
        <main key={name} aria-label={title} hidden={name !== current.name}>
          <Guard view={name}>
            <Suspense fallback={<p className="placeholder">Loading…</p>}>
              <View />
            </Suspense>
          </Guard>
        </main>
      ))}
      <Dialogs />
      <Notices />
    </>
  );
}
