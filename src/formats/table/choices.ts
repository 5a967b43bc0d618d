// Reads the choices of each row. A table has either one choice in each cell, or all of a row's choices in one cell.
import { choiceLabel } from "../../questions/question.js";
import { cellText, type Cell } from "./table.js";

const CHOICE_LABEL = /^(\*?)\s*\(?([a-z]|\d{1,2})(?:[.):]\s+|[)）、．]\s*|(?<=[a-z])\.(?![a-z]\.))(?=\S)/i;

function splitAtLabels(text: string): string[] {
  const parts: string[] = [];
  let rest = text.trim();
  if (!/^\*?\(?a[.)．、]/i.test(rest)) return [text];
  const afterLabel = /^\*?\(?a[.)]\s/i.test(rest) ? "[.)]\\s" : "[.)．、]";
  for (let position = 1; position < 26; position++) {
    const next = rest.search(new RegExp(`\\s\\*?\\(?${choiceLabel(position)}${afterLabel}`, "i"));
    if (next === -1) break;
    parts.push(
      rest
        .slice(0, next)
        .trimEnd()
        .replace(/[,;|]$/, ""),
    );
    rest = rest.slice(next).trim();
  }
  return [...parts, rest];
}

/** Splits a list as JSON or Python prints it, such as ['Rome', 'Oslo']. */
function splitListLiteral(text: string): string[] {
  if (!/^\[\s*["'][^]*["']\s*\]$/.test(text)) return [text];
  // The closing quote is optional here, so that a missing one does not make the search start again.
  const items = [...text.matchAll(/"((?:[^"\\]|\\[^])*)("?)|'((?:[^'\\]|\\[^])*)('?)/g)];
  if (items.some((match) => !match[2] && !match[4])) return [text];
  const unescape = (escape: string) =>
    escape[1] === "u" && escape.length === 6
      ? String.fromCharCode(parseInt(escape.slice(2), 16))
      : ({ n: "\n", t: "\t" }[escape[1]!] ?? escape.slice(1));
  return items.map((match) => (match[1] ?? match[3]!).replace(/\\(?:u[\da-f]{4}|.)/gi, unescape));
}

/** Splits a cell that has one choice on each line, or two side by side: "A) Rome   C) Oslo". */
function splitLines(text: string): string[] {
  const lines = text.split("\n");
  const areLabelled = lines.length > 1 && lines.every((line) => CHOICE_LABEL.test(line));
  const pieces = lines.flatMap((line) => line.split(/\s(?=\*?\(?[a-h][.)]\s)/i));
  return areLabelled && orderByLabels(pieces.map((piece) => piece.trim())) ? pieces : lines;
}

const splitOn = (separator: string) => (text: string) => text.split(separator);
/** In order of reliability: a separator comes earlier if it is less likely to appear inside a choice. */
const RELIABLE_SPLITTERS = [splitListLiteral, splitLines, splitOn("|"), splitAtLabels, splitOn(";")];
const SPLITTERS = [...RELIABLE_SPLITTERS, ...[", ", ",", " / "].map(splitOn)];

/**
 * Splits each cell of a column into choices, with the separator that fits most of the cells. A cell that contains a
 * more reliable separator is split with that one, unless only the column's separator gives a usual number of choices.
 */
export function splitChoiceColumn(cells: readonly (Cell | undefined)[]): string[][] {
  const texts = cells
    .flatMap((cell) => (typeof cell === "string" && cell.trim() !== "" ? [cell.trim()] : []))
    .slice(0, 500);
  const columnSplitter =
    SPLITTERS.find((splitter) => texts.filter((text) => splitter(text).length > 1).length > texts.length / 2) ??
    SPLITTERS[2]!;
  const findMoreReliableSplitter = (text: string) =>
    RELIABLE_SPLITTERS.slice(0, SPLITTERS.indexOf(columnSplitter)).find((splitter) => splitter(text).length > 1);
  const usualChoiceCounts = new Set(
    texts.flatMap((text) => (findMoreReliableSplitter(text) ? [] : columnSplitter(text).length)),
  );
  function split(text: string): string[] {
    const [parts, reliableParts] = [columnSplitter(text), findMoreReliableSplitter(text)?.(text)];
    return !reliableParts || (usualChoiceCounts.has(parts.length) && !usualChoiceCounts.has(reliableParts.length))
      ? parts
      : reliableParts;
  }
  return cells.map((cell) => (Array.isArray(cell) ? cell : split(cellText(cell))).map((part) => part.trim()));
}

/** Sorts choices by their labels. Returns undefined unless the labels are A, B, C, … or 1, 2, 3, … in some order. */
function orderByLabels(choices: readonly string[]): string[] | undefined {
  const labels = choices.map((choice) => CHOICE_LABEL.exec(choice)?.[2]?.toUpperCase());
  const findLabelPosition = (position: number) =>
    Math.max(labels.indexOf(choiceLabel(position)), labels.indexOf(String(position + 1)));
  const ordered = choices.map((choice, position) => (choice === "" ? "" : choices[findLabelPosition(position)]));
  return ordered.includes(undefined) ? undefined : (ordered as string[]);
}

/** Removes labels such as "A) ", but only if most rows have them. In one row alone, "A. Lincoln" may be a name. */
export function removeChoiceLabels(rows: readonly string[][], hasCorrectFlags: boolean): string[][] {
  const rowsWithChoices = rows.filter((choices) => choices.filter(Boolean).length > 1);
  const orderedByRow = new Map(rowsWithChoices.map((choices) => [choices, orderByLabels(choices)]));
  if ([...orderedByRow.values()].filter(Boolean).length < 0.8 * rowsWithChoices.length) return [...rows];
  // A key refers to labels, so the choices are sorted by label. A flag refers to a position, so then they are not.
  return rows.map((choices) => {
    const ordered = orderedByRow.get(choices);
    return ordered
      ? (hasCorrectFlags ? choices : ordered).map((choice) => choice.replace(CHOICE_LABEL, "$1"))
      : choices;
  });
}
