import { sampleSans } from "./sans.ts";

export const SAMPLES = [sampleSans] as const;
