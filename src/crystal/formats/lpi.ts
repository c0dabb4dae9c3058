/** Lazy-Pulverix input, with the relaxations of SPURION. */
import { InputError, quote, type Problem } from "../../text/errors.ts";
import type { Cell } from "../cell.ts";
import { fillCell, MAX_ATOMS, printable, type Crystal } from "../crystal.ts";
import { MAX_OPERATORS, operatorKey } from "../symmetry/operator.ts";
import { settingsNamed, unknownSpaceGroup } from "../symmetry/settings.ts";
import { findSpaceGroup, spaceGroupOf, type SpaceGroup } from "../symmetry/space-group.ts";
import { readConditions } from "./lpi-conditions.ts";
import type { Card } from "./lpi-fields.ts";
import { readAtom, readCell, readExplicitSymmetry } from "./lpi-structure.ts";

/** How many of each card a structure may have. */
const CARDS = {
  TITLE: 1,
  CONDIT: 1,
  CELL: 1,
  SPCGRP: 1,
  LATICE: 1,
  SYMTRY: MAX_OPERATORS,
  ATOM: MAX_ATOMS,
  END: 1,
  FINISH: 1,
};
type CardName = keyof typeof CARDS;
const CARD_NAMES = Object.keys(CARDS) as CardName[];
const MAX_CARD_LENGTH = 1000;

type Deck = Partial<Record<CardName, Card[]>>;

/** The cards of the first structure. As in SPURION, the first two letters name a card. */
function readDeck(text: string, file: string, warnings: Problem[]): Deck {
  const deck: Deck = {};
  let last = 1;
  for (const [index, raw] of text.split("\n").entries()) {
    const line = raw.trim();
    if (line === "" || /^[!#]/.test(line)) continue;
    last = index + 1;
    const place = { file, line: last };
    const word = /^[^\s,]*/.exec(line)?.[0] ?? "";
    const name = CARD_NAMES.find((known) => known.slice(0, 2) === word.slice(0, 2).toUpperCase());
    if (deck.END || deck.FINISH) {
      if (name === "END" || name === "FINISH") continue;
      warnings.push({ ...place, message: "only the first structure is read; the lines from here on are not used" });
      break;
    }
    if (!name)
      throw new InputError(`unknown card ${quote(word || line)}; the cards are ${CARD_NAMES.join(", ")}`, place);
    if (line.length > MAX_CARD_LENGTH)
      throw new InputError(`the card is longer than the limit of ${MAX_CARD_LENGTH} characters`, place);
    const count = (deck[name] ??= []).push({ line, text: line.slice(word.length), place });
    if (count > CARDS[name])
      throw new InputError(
        count === 2 ? `a second ${name} card` : `more ${name} cards than the limit of ${CARDS[name]}`,
        place,
      );
  }
  const end = { file, line: last };
  if (!deck.END && !deck.FINISH) throw new InputError("the file stops before its END card, so it may be cut off", end);
  if (!deck.ATOM) throw new InputError("there is no ATOM card", (deck.END ?? deck.FINISH)?.[0].place);
  return deck;
}

function readSymmetry(
  deck: Deck,
  cellCard: Card,
  warnings: Problem[],
  notes: Problem[],
): { cell: Cell; group: SpaceGroup } {
  const card = deck.SPCGRP?.[0];
  const explicit =
    deck.LATICE || deck.SYMTRY ? readExplicitSymmetry(deck.LATICE?.[0], deck.SYMTRY ?? [], warnings) : undefined;
  if (!card) {
    if (!explicit)
      warnings.push({ file: cellCard.place.file, message: "there is no SPCGRP or LATICE card, so P 1 is taken" });
    const group = explicit ?? spaceGroupOf(settingsNamed("P 1")[0]);
    return { cell: readCell(cellCard, group, warnings), group };
  }

  const symbol = card.text.replaceAll(",", " ").trim().replace(/^\*/, "");
  const [conventional] = settingsNamed(symbol);
  if (!conventional) throw unknownSpaceGroup(symbol, card.place);
  const cell = readCell(cellCard, spaceGroupOf(conventional), warnings);
  // The format itself prescribes the origin, so that is no guess.
  const atCentre = conventional.choice === "2" && !/[:z]/i.test(symbol);
  if (atCentre)
    notes.push({ ...card.place, message: `${conventional.symbol} has its origin at a centre of symmetry (choice 2)` });
  const { group, warnings: choices } = findSpaceGroup(atCentre ? `${symbol}:2` : symbol, cell, card.place);
  warnings.push(...choices);

  const members = new Set(group.operators.map(operatorKey));
  if (explicit?.operators.some((operator) => !members.has(operatorKey(operator))))
    throw new InputError(
      `the LATICE and SYMTRY cards contradict ${group.symbol}; keep either them or SPCGRP`,
      card.place,
    );
  return { cell, group };
}

export function readLpi(text: string, file: string): Crystal {
  const warnings: Problem[] = [];
  const deck = readDeck(text, file, warnings);
  const cellCard = deck.CELL?.[0];
  if (!cellCard) throw new InputError("there is no CELL card", (deck.END ?? deck.FINISH)?.[0].place);
  const { conditions, notes } = deck.CONDIT ? readConditions(deck.CONDIT[0]) : { conditions: undefined, notes: [] };
  const { cell, group } = readSymmetry(deck, cellCard, warnings, notes);
  const atoms = (deck.ATOM ?? []).map((card) => readAtom(card, warnings));
  const filled = fillCell(cell, group, atoms, cellCard.place);
  return {
    name: printable(deck.TITLE?.[0].text ?? "") || printable(file),
    ...filled,
    powderConditions: conditions,
    warnings: [...warnings, ...filled.warnings],
    notes,
  };
}
