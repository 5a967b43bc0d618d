// What Quizmint tells a user who has to say what the columns of a table hold.
import { setOption } from "../../messages.js";
import { quoteList, shorten } from "../../wording.js";
import { UnreadableFile } from "../conversion/reading.js";
import { cellText, type Column, type Table, type TableRow } from "./table.js";

const MAX_COLUMNS_DESCRIBED = 60;

/** Builds an error that offers the table's likely layouts, for the author to check. */
export function unclearColumnsError({ place, columns, rows, suggestions = [] }: Table, reason: string): UnreadableFile {
  const candidates = [...new Set(suggestions.map((suggestion) => String(suggestion.columns)))];
  const [guess] = candidates;
  const hasHeadings = columns.some(({ heading }) => heading !== "");
  const firstRow = hasHeadings ? columns.map(({ heading }) => heading) : (rows[0]?.cells.map(cellText) ?? []);
  const goal = guess
    ? "Quizmint has guessed what each column holds. If the guess is right"
    : "To say what each column holds";
  const message = [
    `${reason}. The ${hasHeadings ? "columns are" : "first row is"} ${quoteList(firstRow, 12)}.`,
    setOption("columns", { goal, value: guess }),
    hasHeadings ? "" : setOption("headerRow", { goal: "If that row is a header", value: "1" }),
  ];
  return new UnreadableFile(place, "unclear-columns", message, {
    option: "columns",
    candidates,
    suggestions,
    columns: describeColumns(columns, rows, guess?.split(",")),
  });
}

/** The heading, sample cells and current role of each column, which a user needs in order to choose its role. */
export function describeColumns(columns: readonly Column[], body: readonly TableRow[], guess: readonly string[] = []) {
  return columns.slice(0, MAX_COLUMNS_DESCRIBED).map(({ heading, role }, column) => ({
    heading: shorten(heading, 80),
    sample: shorten(
      body
        .slice(0, 20)
        .map((row) => cellText(row.cells[column]))
        .filter(Boolean)
        .slice(0, 2)
        .join(" · "),
      80,
    ),
    role: guess[column] ?? role ?? "skip",
  }));
}
