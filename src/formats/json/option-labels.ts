// Options in JSON may carry labels of their own, in any order: [{"id": 2, "text": "Rome"}, {"id": 1, "text": "Oslo"}].
import { choiceLabel } from "../../questions/question.js";
import { quote } from "../../wording.js";
import type { Column } from "../table/columns.js";
import { textOf, type TableRow } from "../table/table.js";

const LABEL_FIELDS = ["id", "key", "letter", "label", "value"];

/** The labels of a list of options, in each field that could hold them. */
function labelsOf(options: unknown, texts: readonly string[]): string[][] {
  if (!Array.isArray(options)) return [];
  return LABEL_FIELDS.map((field) =>
    options
      .map((option: Record<string, unknown> | null) => option?.[field])
      .map((label) => (typeof label === "string" || typeof label === "number" ? String(label).toUpperCase() : "")),
  ).filter(
    (labels) =>
      !labels.includes("") &&
      new Set(labels).size === texts.length &&
      labels.some((label, place) => label !== texts[place]!.toUpperCase()),
  );
}

/** Labels that only count their options say nothing that the order does not. */
function areInOrder(labels: readonly string[]): boolean {
  const counters = [choiceLabel, (place: number) => String(place), (place: number) => String(place + 1)];
  return counters.some((count) => labels.every((label, place) => label === count(place)));
}

/** Where keys name their options' labels, turns them into the letters of those options' places. */
export function withKeysByLabel(
  rows: TableRow[],
  columns: readonly Column[],
  valueAt: (row: number, column: number) => unknown,
): TableRow[] {
  const keyColumn = columns.findIndex(({ role, heading }) => role === "answer" && !/index|idx/i.test(heading));
  const listColumn = columns.findIndex(({ role }) => role === "choices" || role === "answers");
  if (keyColumn === -1 || listColumn === -1) return rows;

  const readings = rows.map(({ cells }, row) => {
    const [list, cell] = [cells[listColumn], cells[keyColumn]];
    const keys = (Array.isArray(cell) ? cell : textOf(cell).split(/\s*,\s*/)).map((key) => key.toUpperCase());
    const all = labelsOf(valueAt(row, listColumn), Array.isArray(list) ? list : []);
    const labels = all.find((some) => keys.every((key) => some.includes(key)));
    return {
      isLabelled: all.length > 0,
      labels,
      letters: labels && keys.map((key) => choiceLabel(labels.indexOf(key))),
    };
  });
  if (readings.every(({ labels }) => !labels || areInOrder(labels))) return rows;

  return rows.map((row, place) => {
    const { isLabelled, letters } = readings[place]!;
    const key = textOf(row.cells[keyColumn]);
    if (letters) return { ...row, cells: row.cells.with(keyColumn, letters) };
    return isLabelled && /^(?:\d+|[a-z])$/i.test(key)
      ? { ...row, fault: `the answer is ${quote(key)}, which is the label of no option.` }
      : row;
  });
}
