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

/** The less likely to stand inside a choice, the earlier. */
const SPLITTERS = [splitList, ...["\n", "|"].map(at), splitAtLabels, ...[";", ", ", ",", " / "].map(at)];

function at(separator: string) {
  return (text: string) => text.split(separator);
}

/** Splits each cell of a column in the one way that fits most of them. */
export function splitColumn(cells: readonly (Cell | undefined)[]): string[][] {
  const texts = cells
    .flatMap((cell) => (typeof cell === "string" && cell.trim() !== "" ? [cell.trim()] : []))
    .slice(0, 500);
  const split = SPLITTERS.find(
    (splitter) => texts.filter((text) => splitter(text).length > 1).length > texts.length / 2,
  );
  return cells.map((cell) => {
    const parts = Array.isArray(cell) ? cell : (split ?? at("|"))(textOf(cell));
    return parts.map((part) => part.trim());
  });
}

function isLabelled(choices: readonly string[]): boolean {
  return choices.every((choice, place) => {
    const label = LABEL.exec(choice)?.[2]?.toUpperCase();
    return choice === "" || label === choiceLabel(place) || label === String(place + 1);
  });
}

/** Removes "A) " and its kin if the table as a whole has them. In a single row, "A. Lincoln" may be a name. */
export function withoutLabels(rows: readonly string[][]): string[][] {
  const filled = rows.filter((choices) => choices.filter(Boolean).length > 1);
  const labelled = new Set(filled.filter(isLabelled));
  if (labelled.size < 0.8 * filled.length) return [...rows];
  return rows.map((choices) =>
    labelled.has(choices) ? choices.map((choice) => choice.replace(LABEL, "$1")) : choices,
  );
}
