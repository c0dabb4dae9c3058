/** Identities for the items of a list, so that a reference to one survives insertions, moves, undo and reloads. */

export type Identified<Item> = Item & { readonly id: string };

/** 64 random bits, so that tabs need not agree on a counter. `randomUUID` is missing on pages without HTTPS. */
export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(2)), (part) => part.toString(36).padStart(7, "0")).join("");

/** Gives an identity to each item that has none, and a new one to each copy of an earlier item. */
export function withIds<Item extends object>(items: readonly (Item & { readonly id?: string })[]): Identified<Item>[] {
  const taken = new Set<string>();
  return items.map((item) => {
    const id = item.id === undefined || taken.has(item.id) ? newId() : item.id;
    taken.add(id);
    return { ...item, id };
  });
}
