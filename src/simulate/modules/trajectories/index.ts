export const TRAJECTORIES = [] as const;
