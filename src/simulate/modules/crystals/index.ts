export const CRYSTALS = [] as const;
