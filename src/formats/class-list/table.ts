// Reads the rows of one sheet or text as a class list.
import { phrase, setOption } from "../../messages.js";
import { quote } from "../../wording.js";
import { problemAt, UnreadableFile, warningAt, type FileLocation, type Problem } from "../conversion/reading.js";
import { leaveOut, readCandidates } from "./candidates.js";
import { countFilled, describeCells, isEmail, isWords, looksLikeId, type ListRow } from "./cells.js";
import {
  applyChosenRoles,
  assignRoles,
  describeColumn,
  isNameRole,
  profileColumns,
  type ListColumn,
} from "./columns.js";
import { findHeader, readHeadings } from "./header.js";
import { isGroupWord, splitWords } from "./headings.js";
import type { ClassList, ClassListOptions } from "./schema.js";

function findChosenHeader(rows: readonly ListRow[], headerRow: number, place: FileLocation): number {
  const position = rows.findIndex((row) => row.place.row === headerRow);
  if (position !== -1 || headerRow === 0) return position;
  throw new UnreadableFile(place, "unreadable", `row ${headerRow} is empty, so it cannot hold the headings.`, {
    option: "headerRow",
  });
}

/** Finds a row above the header that would pass for a student below it. */
function findStudentAbove(above: readonly ListRow[], columns: readonly ListColumn[]): ListRow | undefined {
  const isName = (text: string) => isWords(text) && !/[\d:]/.test(text) && !splitWords(text).some(isGroupWord);
  if (columns.length === 1) return above.filter(({ cells }) => isName(cells[0] ?? ""))[1];
  const used = columns.filter(({ role }) => role !== "skip");
  const fits = (role: string, cell = "") => (role === "id" ? looksLikeId : role === "email" ? isEmail : isName)(cell);
  return above.find(
    (row) =>
      countFilled(row) > 1 && used.length > 1 && used.every(({ role, position }) => fits(role, row.cells[position])),
  );
}

/** `isPasted` says that the cells were separated by tabs. People select the rows that they paste, without the headings. */
export function readListTable(
  place: FileLocation,
  rows: readonly ListRow[],
  options: ClassListOptions,
  isPasted: boolean,
): Omit<ClassList, "sheets"> {
  const isHeaderChosen = options.headerRow !== undefined;
  const position = isHeaderChosen ? findChosenHeader(rows, options.headerRow!, place) : findHeader(rows);
  const [header, above, body] = [rows[position], rows.slice(0, Math.max(0, position)), rows.slice(position + 1)];
  const columns = profileColumns(readHeadings(rows, position), body);
  const problems: Problem[] = [];

  const columnDoubt = assignRoles(columns, body.length);
  if (options.columns !== undefined) applyChosenRoles(columns, options.columns, place);
  const roles = columns.slice(0, columns.findLastIndex(({ role }) => role !== "skip") + 1).map(({ role }) => role);
  const guessedId = columns.find(({ role, kind, heading }) => role === "id" && kind === undefined && heading !== "");
  if (options.columns === undefined && columnDoubt && body.length > 0) {
    const message = phrase`${columnDoubt}${setOption("columns", { goal: "To say what each column holds", value: `the roles in order, such as ${quote(roles.join() || "id,name")}` })}`;
    problems.push(problemAt(place, "doubtful", message, { option: "columns" }));
  } else if (options.columns === undefined && guessedId) {
    const message = phrase`${describeColumn(guessedId)} was read as the ids.${setOption("columns", { goal: "If that is wrong" })}`;
    problems.push(warningAt(place, "assumed", message, { option: "columns" }));
  }

  const [first] = body;
  const studentAbove = isHeaderChosen ? undefined : findStudentAbove(above, columns);
  // Nothing tells unknown headings from names in a table that has only words.
  const mayBeHeader =
    !isHeaderChosen &&
    !header &&
    !isPasted &&
    first &&
    countFilled(first) > 1 &&
    first.cells.filter(Boolean).every(isWords);
  const unclear = studentAbove ?? (mayBeHeader ? first : undefined);
  if (unclear) {
    const message = phrase`it is not clear whether ${quote(describeCells(unclear.cells))} is a candidate.${setOption("headerRow", { goal: "To say where the headings are", value: "the number of their row, or to 0 if there are none" })}`;
    problems.push(problemAt(unclear.place, "doubtful", message, { option: "headerRow" }));
  }

  // Text beside the headings may be a note. Only in a row that is longer than its header have the cells shifted.
  const isShiftVisible =
    header && header.place.sheet === undefined && !isPasted && columns.some(({ role }) => isNameRole(role));
  const read = readCandidates(body, columns, {
    headerWidth: isShiftVisible && options.columns === undefined ? header.cells.length : Infinity,
    mayHaveTitle: !header && !isHeaderChosen,
  });
  return {
    candidates: read.candidates,
    leftOut: [
      ...above.map((row) => leaveOut(row, "It is above the headings.")),
      ...(header ? [leaveOut(header, "It has the headings.")] : []),
      ...read.leftOut,
    ],
    problems: [...problems, ...read.problems],
    headerRow: header?.place.row ?? 0,
    columns: columns.map(({ heading, values, role }) => ({ heading, sample: describeCells(values.slice(0, 3)), role })),
  };
}
