export const CHOPPERS = [] as const;
