import { chopperDisc } from "./disc.ts";
import { chopperFermi } from "./fermi.ts";
import { velselect } from "./velselect.ts";

export const CHOPPERS = [chopperDisc, chopperFermi, velselect] as const;
