// Accounts for the columns of a table that have no role.
import { phrase, setOption } from "../../messages.js";
import { quoteList } from "../../wording.js";
import { warningAt, type Problem } from "../conversion/reading.js";
import { findNumberedHeadings, hintOfHeading } from "./heading-hints.js";
import { cellText, type Table } from "./table.js";
import { describeColumns, unclearColumnsError } from "./unclear-columns.js";

/** A heading such as "hint" or "answer_pic" is known to stand above something other than a choice. */
const namesDetail = (heading: string) => /^(?:image|skip|feedback|topic)$/.test(hintOfHeading(heading) ?? "");

/**
 * Warns that unknown columns are skipped. If the table seems to have no choices, several unknown columns might be the
 * choices, so this throws instead.
 */
export function reportUnknownColumns(table: Table, hasChoicesOrTypes: boolean, problems: Problem[]): void {
  const unknown = table.columns.flatMap(({ role, heading }, column) =>
    role === undefined && table.rows.some((row) => cellText(row.cells[column]) !== "")
      ? [heading || `column ${column + 1}`]
      : [],
  );
  const mayBeChoices =
    unknown.filter((heading) => !namesDetail(heading)).length > 1 || findNumberedHeadings(unknown).length > 0;
  if (mayBeChoices && !hasChoicesOrTypes) {
    throw unclearColumnsError(
      table,
      `the columns ${quoteList(unknown)} have unknown headings, so it is not clear whether they hold the choices`,
    );
  }
  if (unknown.length === 0) return;
  const message = phrase`nothing was read from ${quoteList(unknown, 20)}, because Quizmint does not recognise the heading.${setOption("columns", { goal: "To say what a column holds" })}`;
  problems.push(
    warningAt(table.place, "ignored", message, {
      option: "columns",
      columns: describeColumns(table.columns, table.rows),
    }),
  );
}
