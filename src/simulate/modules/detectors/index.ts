export const DETECTORS = [] as const;
