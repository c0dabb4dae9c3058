/** The space group of a CIF: from its operators, else its Hall symbol, else its Hermann-Mauguin symbol or number. */
import { InputError, quote, type Problem } from "../../text/errors.ts";
import type { Cell } from "../cell.ts";
import { hallGenerators } from "../symmetry/hall.ts";
import { MAX_OPERATORS, operatorKey, parseOperator } from "../symmetry/operator.ts";
import { settingsNamed } from "../symmetry/settings.ts";
import { findSpaceGroup, spaceGroupFromOperators, type SpaceGroup } from "../symmetry/space-group.ts";
import { columnOf, itemOf, type CifBlock, type CifValue } from "./cif-syntax.ts";

export interface CifSymmetry {
  readonly group: SpaceGroup;
  /** The same group on origin 1, if the file does not say which origin it uses. */
  readonly otherOrigin?: SpaceGroup;
  readonly warnings: readonly Problem[];
}

function fromOperators(values: readonly CifValue[]): CifSymmetry {
  const [{ place }] = values;
  if (values.length > MAX_OPERATORS)
    throw new InputError(`more symmetry operators than the limit of ${MAX_OPERATORS}`, place);
  const listed = values.map((value) => parseOperator(value.text, value.place));
  const group = spaceGroupFromOperators(listed, place);
  const count = new Set(listed.map(operatorKey)).size;
  const message = `the ${count} operators listed are completed to the ${group.operators.length} of their group (${group.symbol})`;
  return { group, warnings: count < group.operators.length ? [{ ...place, message }] : [] };
}

function fromName({ text, place }: CifValue, code: string, cell: Cell): CifSymmetry {
  const choice = /^[12hr]/i.exec(code)?.[0];
  const name = choice && settingsNamed(`${text}:${choice}`).length > 0 ? `${text}:${choice}` : text;
  const { group, warnings } = findSpaceGroup(name, cell, place);
  const originOpen = group.symbol.endsWith(":2") && settingsNamed(name).some((setting) => setting.choice === "1");
  return {
    group,
    warnings,
    otherOrigin: originOpen ? findSpaceGroup(group.symbol.replace(":2", ":1"), cell).group : undefined,
  };
}

export function readCifSymmetry(block: CifBlock, cell: Cell): CifSymmetry {
  const operators = columnOf(block, "_space_group_symop_operation_xyz", "_symmetry_equiv_pos_as_xyz");
  const hall = itemOf(block, "_space_group_name_hall", "_symmetry_space_group_name_hall");
  const symbol = itemOf(
    block,
    "_space_group_name_h-m_alt",
    "_symmetry_space_group_name_h-m",
    "_space_group_name_h-m_full",
    "_space_group_name_h-m_ref",
  );
  const number = itemOf(block, "_space_group_it_number", "_symmetry_int_tables_number");
  const name = symbol ?? number;

  let found: CifSymmetry;
  if (operators) found = fromOperators(operators);
  else if (hall)
    found = { group: spaceGroupFromOperators(hallGenerators(hall.text, hall.place), hall.place), warnings: [] };
  else if (name) found = fromName(name, itemOf(block, "_space_group_it_coordinate_system_code")?.text ?? "", cell);
  else throw new InputError("there is no space group: give its operators, its symbol or its number", block.place);

  const { group } = found;
  const contradictions = [symbol, number].flatMap((stated) => {
    const statedNumber = stated && settingsNamed(stated.text)[0]?.number;
    if (!statedNumber || !group.number || statedNumber === group.number) return [];
    const source = operators ? "operators" : "symbol";
    return [
      {
        ...stated.place,
        message: `the space group ${quote(stated.text)} is not that of the file's ${source}, ${group.symbol}, which is used`,
      },
    ];
  });
  return { ...found, warnings: [...found.warnings, ...contradictions] };
}
