/** What the view shows of a plan, as plain data that a worker can send. */
import { formatStructure } from "../../crystal/listing.ts";
import type { Figure } from "../../plot/figure.ts";
import type { PlanValues } from "../../plot/plan/options.ts";
import { planPage } from "../../plot/plan/pages.ts";
import type { Table } from "../../reduce/tables.ts";
import type { Problem } from "../../text/errors.ts";
import type { ScanPlan } from "../../triple-axis/plan.ts";
import { countRows } from "../../triple-axis/reports/counts.ts";
import { describeScan, headline } from "../../triple-axis/reports/summary.ts";
import { ANGLE_UNITS, angleRows, RESOLUTION_UNITS, resolutionRows } from "../../triple-axis/reports/tables.ts";
import type { Finding } from "../../triple-axis/spurions/verdict.ts";

export type Page = "lattice" | "scan" | "angles" | "resolution" | "counts" | "crystal";

interface SheetContent {
  readonly figure?: Figure;
  readonly table?: Table;
  readonly text?: string;
}

export interface PlanScreen extends SheetContent {
  /** Undefined if only the verdict was asked for. */
  readonly page?: Page;
  readonly title: string;
  readonly headline: string;
  readonly findings: readonly Finding[];
  readonly warnings: readonly Problem[];
}

/** A heading takes a line for each word and one for its unit, which keeps the columns narrow. */
function tableOf([names, ...rows]: string[][], units?: readonly string[]): Table {
  const header = units ? names.map((name, i) => `${name.replace(" ", "\n")}\n${units[i] || " "}`) : names;
  return { header: (rows[0] ?? header).map((_, i) => header[i] ?? ""), rows, numeric: [...header.keys()] };
}

/** The lattice page's two panels get a tab each, as a screen has no room for both. */
function sheetOf(plan: ScanPlan, page: Page, values: PlanValues): SheetContent {
  switch (page) {
    case "lattice": {
      const figure = planPage(plan, page, values);
      return { figure: { ...figure, panels: figure.panels.slice(0, 1) } };
    }
    case "scan":
      return { figure: planPage(plan, page, values) };
    case "angles":
      return { table: tableOf(angleRows(plan), ANGLE_UNITS) };
    case "resolution": {
      const [, closeUp] = planPage(plan, "lattice", { ...values, resolution: true }).panels;
      return closeUp ? { figure: { panels: [closeUp] }, table: tableOf(resolutionRows(plan), RESOLUTION_UNITS) } : {};
    }
    case "counts":
      return { table: plan.scan.measurement && tableOf(countRows(plan.scan.measurement, true)) };
    case "crystal":
      return { text: plan.options.crystal && formatStructure(plan.options.crystal) };
  }
}

/** `remarks` are those on the input files that the plan does not hold. */
export const screenOf = (
  plan: ScanPlan,
  page: Page | undefined,
  values: PlanValues,
  remarks: readonly Problem[],
): PlanScreen => ({
  ...(page && sheetOf(plan, page, values)),
  page,
  title: describeScan(plan),
  headline: headline(plan),
  findings: plan.verdict,
  warnings: [...plan.warnings, ...remarks],
});
