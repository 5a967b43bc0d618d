// Gets each row's choices out of its cells, one to a cell or all in one.
import { choiceLabel } from "../../questions/question.js";
import { textOf, type Cell } from "./table.js";

const LABEL = /^(\*?)\s*\(?([a-z]|\d{1,2})[.):]\s+(?=\S)/i;

function splitAtLabels(text: string): string[] {
  const parts: string[] = [];
  let rest = text.trim();
  if (!/^\*?\(?a[.)]\s/i.test(rest)) return [text];
  for (let place = 1; place < 26; place++) {
    const next = rest.search(new RegExp(`\\s\\*?\\(?${choiceLabel(place)}[.)]\\s`, "i"));
    if (next === -1) break;
    parts.push(rest.slice(0, next).replace(/[,;|]$/, ""));
    rest = rest.slice(next).trim();
  }
  return [...parts, rest];
}

/** A list as JSON or Python prints it. */
function splitList(text: string): string[] {
  if (!/^\[\s*["'][^]*["']\s*\]$/.test(text)) return [text];
  const items = text.matchAll(/"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)'/g);
  const unescape = (escape: string) =>
    escape[1] === "u" && escape.length === 6
      ? String.fromCharCode(parseInt(escape.slice(2), 16))
      : ({ n: "\n", t: "\t" }[escape[1]!] ?? escape.slice(1));
  return Array.from(items, (match) => (match[1] ?? match[2]!).replace(/\\(?:u[\da-f]{4}|.)/gi, unescape));
}

/** A line for each choice, or for two that stand side by side: "A) Rome   C) Oslo". */
function splitLines(text: string): string[] {
  const lines = text.split("\n");
  const areLabelled = lines.length > 1 && lines.every((line) => LABEL.test(line));
  const pieces = lines.flatMap((line) => line.split(/\s(?=\*?\(?[a-h][.)]\s)/i));
  return areLabelled && orderByLabels(pieces.map((piece) => piece.trim())) ? pieces : lines;
}

const at = (separator: string) => (text: string) => text.split(separator);
/** The less likely to stand inside a choice, the earlier. */
const CLEAR_SPLITTERS = [splitList, splitLines, at("|"), splitAtLabels, at(";")];
const SPLITTERS = [...CLEAR_SPLITTERS, ...[", ", ",", " / "].map(at)];

/** Splits each cell of a column in the way that fits most of them, unless the cell has a clearer way of its own. */
export function splitColumn(cells: readonly (Cell | undefined)[]): string[][] {
  const texts = cells
    .flatMap((cell) => (typeof cell === "string" && cell.trim() !== "" ? [cell.trim()] : []))
    .slice(0, 500);
  const usual =
    SPLITTERS.find((splitter) => texts.filter((text) => splitter(text).length > 1).length > texts.length / 2) ??
    SPLITTERS[2]!;
  const clearerFor = (text: string) =>
    CLEAR_SPLITTERS.slice(0, SPLITTERS.indexOf(usual)).find((splitter) => splitter(text).length > 1);
  const usualCounts = new Set(texts.flatMap((text) => (clearerFor(text) ? [] : usual(text).length)));
  function split(text: string): string[] {
    const [parts, clearer] = [usual(text), clearerFor(text)?.(text)];
    return !clearer || (usualCounts.has(parts.length) && !usualCounts.has(clearer.length)) ? parts : clearer;
  }
  return cells.map((cell) => (Array.isArray(cell) ? cell : split(textOf(cell))).map((part) => part.trim()));
}

/** The choices in the order of their labels, if those are A, B, C, … or 1, 2, 3, … in any order. */
function orderByLabels(choices: readonly string[]): string[] | undefined {
  const labels = choices.map((choice) => LABEL.exec(choice)?.[2]?.toUpperCase());
  const placeOf = (place: number) => Math.max(labels.indexOf(choiceLabel(place)), labels.indexOf(String(place + 1)));
  const ordered = choices.map((choice, place) => (choice === "" ? "" : choices[placeOf(place)]));
  return ordered.includes(undefined) ? undefined : (ordered as string[]);
}

/** Removes "A) " and its kin if the table as a whole has them. In a single row, "A. Lincoln" may be a name. */
export function withoutLabels(rows: readonly string[][], isFlagged: boolean): string[][] {
  const filled = rows.filter((choices) => choices.filter(Boolean).length > 1);
  const labelled = new Map(filled.map((choices) => [choices, orderByLabels(choices)]));
  if ([...labelled.values()].filter(Boolean).length < 0.8 * filled.length) return [...rows];
  // A key names labels, but a flag belongs to the place where its choice stands.
  return rows.map((choices) => {
    const ordered = labelled.get(choices);
    return ordered ? (isFlagged ? choices : ordered).map((choice) => choice.replace(LABEL, "$1")) : choices;
  });
}
