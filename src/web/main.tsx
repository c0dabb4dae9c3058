import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";
import "./shell/theme.css";
import "./shell/shell.css";
import "./widgets/widgets.css";

createRoot(document.getElementById("root") as HTMLElement).render(<App />);
