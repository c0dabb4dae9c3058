export const SAMPLES = [] as const;
