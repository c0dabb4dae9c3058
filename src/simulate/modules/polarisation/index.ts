export const POLARISATION = [] as const;
