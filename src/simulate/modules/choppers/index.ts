import { velselect } from "./velselect.ts";

export const CHOPPERS = [velselect] as const;
