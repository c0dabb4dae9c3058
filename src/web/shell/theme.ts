import { signal } from "./signal.ts";

const KEY = "beamtime theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

export const theme = signal<"light" | "dark">("light");

function apply(): void {
  const isDark = localStorage.getItem(KEY) ? localStorage.getItem(KEY) === "dark" : systemIsDark.matches;
  theme.set(isDark ? "dark" : "light");
  document.documentElement.dataset.theme = theme.get();
}

/** Switching to the system's own theme follows the system again. */
export function switchTheme(): void {
  const wantsDark = theme.get() === "light";
  if (wantsDark === systemIsDark.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, wantsDark ? "dark" : "light");
  apply();
}

systemIsDark.addEventListener("change", apply);
apply();
