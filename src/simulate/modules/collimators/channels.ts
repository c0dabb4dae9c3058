/** In place of a channel's number, for a ray on a blade or beside the collimator. It equals nothing, not even itself. */
export const NO_CHANNEL = NaN;

/** The channel at `place`, counted in pitches from the middle of the first blade, which takes this share of a pitch. */
export function channelAt(place: number, channels: number, bladeShare: number): number {
  const open = place >= 0 && place < channels && Math.abs(place - Math.round(place)) >= bladeShare / 2;
  return open ? Math.floor(place) : NO_CHANNEL;
}
