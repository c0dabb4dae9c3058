import { expect, it } from "vitest";
import type { Migration } from "./drafts.ts";
import { withIds } from "./identity.ts";
import { DocumentStore } from "./store.ts";

function storage(items = new Map<string, string>()) {
  return {
    items,
    get length() {
      return items.size;
    },
    key: (index: number) => [...items.keys()][index],
    getItem: (key: string) => items.get(key) ?? null,
    setItem: (key: string, value: string) => void items.set(key, value),
    removeItem: (key: string) => void items.delete(key),
  };
}

function open(shared = storage(), tab = storage(), { isReload = true, migrations = [] as Migration[] } = {}) {
  const kind = { view: "plan", migrations, navigation: ["page" as const], describe: () => "" };
  const browser = { sharedStorage: () => shared, tabStorage: () => tab, scope: "/data", isReload };
  return new DocumentStore(kind, { m: "2", page: "maps" }, browser);
}

it("undoes a gesture as one step, skips navigation, and keeps its history through a reload", () => {
  const [shared, tab] = [storage(), storage()];
  const store = open(shared, tab);
  for (const m of ["3", "3.5"]) store.change({ m }, "m");
  store.endGesture();
  store.change({ m: "4" }, "m");
  store.change({ page: "cut" });
  const reloaded = open(shared, tab);
  expect(reloaded.snapshot().past.map(({ m }) => m)).toEqual(["2", "3.5"]);
  reloaded.undo();
  reloaded.redo();
  expect(reloaded.snapshot().present).toEqual({ m: "4", page: "cut" });
  expect(shared.length).toBe(1);
});

it("keeps the work of each tab, even of a duplicate, and offers it after the tab is closed", () => {
  const [shared, tab] = [storage(), storage()];
  open(shared, tab).change({ m: "first" });
  const second = open(shared);
  expect(second.snapshot().present.m).toBe("first");
  second.change({ m: "second" });
  open(shared, storage(new Map(tab.items)), { isReload: false }).change({ m: "duplicate" });
  expect(open(shared, tab).snapshot().present.m).toBe("first");
  const offered = open(shared).otherDrafts();
  expect(offered.map(({ document }) => document.m).sort()).toEqual(["duplicate", "first", "second"]);
});

it("migrates a released draft, and leaves one of a later version alone with a warning", () => {
  const shared = storage(new Map([["beamtime draft 1 plan /data", '{"coating":3,"page":"cut"}']]));
  const migrations = [({ coating, page }: { coating: number; page: string }) => ({ m: String(coating), page })];
  const later = open(shared, storage(), { migrations });
  expect(later.snapshot().present).toEqual({ m: "3", page: "cut" });
  later.change({ m: "4" });
  const earlier = open(shared);
  expect(earlier.snapshot().warning).toContain("later release");
  earlier.change({ m: "5" });
  expect([...shared.items.values()].join()).toContain('"m":"4"');
});

it("goes on with a warning when the browser cannot store", () => {
  const shared = storage();
  shared.setItem = () => {
    throw new Error("full");
  };
  const store = open(shared);
  store.change({ m: "3" });
  store.change({ page: "cut" });
  expect(store.snapshot()).toMatchObject({ present: { m: "3" }, warning: expect.stringContaining("cannot store") });
});

it("follows an item through an insertion, and tells it from its copy", () => {
  const [source, guide] = withIds([{ name: "source" }, { name: "guide" }]);
  const edited = withIds([source, { name: "slit" }, guide, guide]);
  expect(edited[2].id).toBe(guide.id);
  expect(new Set(edited.map(({ id }) => id)).size).toBe(4);
  expect(edited[3].name).toBe("guide");
});
