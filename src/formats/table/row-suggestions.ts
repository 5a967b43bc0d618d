// If many rows of a table are invalid, the cause is often one column that does not hold what its heading says.
import type { ParsedItem, Suggestion } from "../conversion/reading.js";
import { sampleRows } from "./column-profile.js";
import { cellText, type Table } from "./table.js";
import { isNumber } from "./values.js";
import { parseDifficultyLevel, parseQuestionType, parseYesNo, type Role } from "./vocabulary.js";

/** A question can be read without these columns. Each has a test for the cells that Quizmint understands. */
const OPTIONAL_COLUMNS: Partial<Record<Role, (text: string) => unknown>> = {
  type: parseQuestionType,
  difficulty: (text) => parseDifficultyLevel(text) ?? isNumber(text),
  points: isNumber,
  shuffle: (text) => parseYesNo(text) !== undefined,
};

function suggestSkippingColumns({ columns, rows, headerRow }: Table): Suggestion[] {
  const sample = sampleRows(rows);
  const isUnreadable = (role: Role, position: number) =>
    sample.some(({ cells }) => {
      const [text, isUnderstood] = [cellText(cells[position]), OPTIONAL_COLUMNS[role]];
      return text !== "" && isUnderstood && !isUnderstood(text);
    });
  const roles = columns.map(({ role = "skip" }, position) => (isUnreadable(role, position) ? "skip" : role));
  if (roles.every((role, position) => role === (columns[position]!.role ?? "skip"))) return [];
  const ownRoles = roles.slice(0, columns.findLastIndex(({ isAdded }) => !isAdded) + 1);
  return [{ columns: ownRoles.join(), ...(headerRow === 0 && { headerRow }) }];
}

/** The other ways in which the table could be read. */
export function listOtherReadings(table: Table): Suggestion[] {
  const likelyLayouts = (table.suggestions ?? []).filter(({ answerAs }) => answerAs !== "first");
  return [...suggestSkippingColumns(table), ...likelyLayouts];
}

/** Gives the suggestions to the first invalid row. */
export function withSuggestions(items: ParsedItem[], suggestions: Suggestion[]): ParsedItem[] {
  const position = items.findIndex((item) => "severity" in item && item.severity === "error");
  return position === -1 || suggestions.length === 0
    ? items
    : items.with(position, { ...items[position]!, suggestions });
}
