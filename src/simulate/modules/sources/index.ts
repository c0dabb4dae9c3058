import { source } from "./source.ts";

export const SOURCES = [source] as const;
