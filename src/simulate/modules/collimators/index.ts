export const COLLIMATORS = [] as const;
