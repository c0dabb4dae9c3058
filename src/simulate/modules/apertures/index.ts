import { slit } from "./slit.ts";

export const APERTURES = [slit] as const;
