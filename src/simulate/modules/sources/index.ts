export const SOURCES = [] as const;
