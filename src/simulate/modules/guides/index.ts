import { guide } from "./guide.ts";

export const GUIDES = [guide] as const;
