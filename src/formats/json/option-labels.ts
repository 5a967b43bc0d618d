// Options in JSON may carry labels of their own, in any order: [{"id": 2, "text": "Rome"}, {"id": 1, "text": "Oslo"}].
import { choiceLabel } from "../../questions/question.js";
import { quote } from "../../wording.js";
import { cellText, type Column, type TableRow } from "../table/table.js";

const LABEL_FIELDS = ["id", "key", "letter", "label", "value"];

/** Returns one list of labels for each field, such as "id" or "letter", that could hold the options' labels. */
function findLabelSets(options: unknown, texts: readonly string[]): string[][] {
  if (!Array.isArray(options)) return [];
  return LABEL_FIELDS.map((field) =>
    options
      .map((option: Record<string, unknown> | null) => option?.[field])
      .map((label) => (typeof label === "string" || typeof label === "number" ? String(label).toUpperCase() : "")),
  ).filter(
    (labels) =>
      !labels.includes("") &&
      new Set(labels).size === texts.length &&
      labels.some((label, position) => label !== texts[position]!.toUpperCase()),
  );
}

/** Labels such as A, B, C or 1, 2, 3 in their natural order add nothing to the positions of the options. */
function areSequential(labels: readonly string[]): boolean {
  const numberings = [choiceLabel, (position: number) => String(position), (position: number) => String(position + 1)];
  return numberings.some((labelAt) => labels.every((label, position) => label === labelAt(position)));
}

/** If keys refer to the options by label, replaces each key with the letter of that option's position. */
export function convertLabelKeysToLetters(
  rows: TableRow[],
  columns: readonly Column[],
  getRawValue: (row: number, column: number) => unknown,
): TableRow[] {
  const keyColumn = columns.findIndex(({ role, heading }) => role === "answer" && !/index|idx/i.test(heading));
  const listColumn = columns.findIndex(({ role }) => role === "choices" || role === "answers");
  if (keyColumn === -1 || listColumn === -1) return rows;

  const readings = rows.map(({ cells }, row) => {
    const [list, cell] = [cells[listColumn], cells[keyColumn]];
    const keys = (Array.isArray(cell) ? cell : cellText(cell).split(",")).map((key) => key.trim().toUpperCase());
    const labelSets = findLabelSets(getRawValue(row, listColumn), Array.isArray(list) ? list : []);
    const labels = labelSets.find((labelSet) => keys.every((key) => labelSet.includes(key)));
    return {
      isLabelled: labelSets.length > 0,
      labels,
      letters: labels && keys.map((key) => choiceLabel(labels.indexOf(key))),
    };
  });
  if (readings.every(({ labels }) => !labels || areSequential(labels))) return rows;

  return rows.map((row, position) => {
    const { isLabelled, letters } = readings[position]!;
    const key = cellText(row.cells[keyColumn]);
    if (letters) return { ...row, cells: row.cells.with(keyColumn, letters) };
    return isLabelled && /^(?:\d+|[a-z])$/i.test(key)
      ? { ...row, error: `the answer is ${quote(key)}, but none of the choices has that label.` }
      : row;
  });
}
