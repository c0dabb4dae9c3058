import { use, type ReactNode } from "react";
import { storedDraft } from "../shell/drafts.ts";
import { Bench } from "./Bench.tsx";
import { engine } from "./threads/engine.ts";
import type { Selection } from "./use-editor.ts";
import { workFrom, type Work } from "./work.ts";

async function firstWork(): Promise<Work> {
  return (
    storedDraft<Selection>("simulate")?.work ??
    workFrom((await engine.open({ place: "examples", path: "sans.yaml" })).file)
  );
}

const start = firstWork();

export default function SimulateView(): ReactNode {
  return <Bench start={use(start)} />;
}
