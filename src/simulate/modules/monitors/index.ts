export const MONITORS = [] as const;
