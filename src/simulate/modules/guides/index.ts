import { bender } from "./bender.ts";
import { guideElliptic } from "./elliptic-guide.ts";
import { guide } from "./guide.ts";

export const GUIDES = [guide, guideElliptic, bender] as const;
