/** Writes src/crystal/symmetry/setting-table.ts from the Hall symbol database of moyo. */
import { readFileSync, writeFileSync } from "node:fs";
import { hall_symbol_entry as hallSymbolEntry, initSync } from "@spglib/moyo-wasm";

initSync({ module: readFileSync(new URL("moyo_wasm_bg.wasm", import.meta.resolve("@spglib/moyo-wasm"))) });

const AXES = ["", "ba-c", "cab", "-cba", "bca", "a-cb"];
/** The double glide plane e hides which setting is meant, so these groups keep their symbols from before 2002. */
const BEFORE_E_GLIDE = {
  39: "Abm2 Bma2 B2cm C2mb Cm2a Ac2m",
  41: "Aba2 Bba2 B2cb C2cb Cc2a Ac2a",
  64: "Cmca Ccmb Abma Acam Bbcm Bmab",
  67: "Cmma Cmmb Abmm Acmm Bmcm Bmam",
  68: "Ccca Cccb Abaa Acaa Bbcb Bbab",
};

const groups = Array.from({ length: 230 }, () => []);
for (let hallNumber = 1; hallNumber <= 530; hallNumber++) {
  const { number, setting, hall_symbol: hall, hm_short: short, hm_full: full } = hallSymbolEntry(hallNumber);
  const choice = /^[12HR]/.exec(setting)?.[0];
  const old = BEFORE_E_GLIDE[number]?.split(" ")[AXES.indexOf(setting.replace(/^[12]/, ""))];
  const symbol = old ? [...old].join(" ") : (number <= 15 ? full : short).replaceAll("_", "");
  groups[number - 1].push(`${symbol}${choice ? `:${choice}` : ""}=${hall.replaceAll("=", '"')}`);
}

writeFileSync(
  new URL("../src/crystal/symmetry/setting-table.ts", import.meta.url),
  `/**
 * The 530 settings of International Tables B, table A1.4.2.7, as \`Hermann-Mauguin[:choice]=Hall\`; line n is group n.
 * Written by scripts/space-group-table.js from the database of moyo (Kohei Shinohara and the spglib team).
 */
export const SETTING_TABLE: string = \`${groups.map((settings) => settings.join(";")).join("\n")}\`;
`,
);
