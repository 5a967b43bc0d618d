// Finds the header of a table and the role of each column.
import { phrase, setOption } from "../../messages.js";
import { quote, quoteList, shorten } from "../../wording.js";
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, type FileLocation } from "../conversion/reading.js";
import { isBlank, textOf, type TableRow } from "./table.js";
import { fold, isWeakQuestionHeading, roleOfHeading, ROLES, type Role } from "./vocabulary.js";

/** How many rows of titles and notes may stand above the header. */
const HEADER_WITHIN = 30;
const MOST_OFFERED = 60;
const REPEATABLE: readonly Role[] = ["choice", "wrong", "answer", "image", "tags", "skip"];

export interface Column {
  heading: string;
  role: Role | undefined;
}

export interface Table {
  place: FileLocation;
  columns: Column[];
  rows: TableRow[];
}

/** Whether Quizmint wrote the table, so that its cells mean exactly what they say. */
export const isOwnTable = ({ columns }: Table) => columns.some(({ role }) => role === "extras");

function rolesOfHeadings(headings: readonly string[]): (Role | undefined)[] {
  const roles = headings.map(roleOfHeading);
  const weak = headings.findIndex(isWeakQuestionHeading);
  if (!roles.includes("question") && weak !== -1) roles[weak] = "question";
  // A lone letter heads a choice only in a run from A: "N" or "X" is something else.
  const names = headings.map(fold);
  const isInRun = (name: string): boolean =>
    name === "a" ||
    name === "1" ||
    (names.includes(name) && /[b-z2-9]/.test(name) && isInRun(String.fromCharCode(name.charCodeAt(0) - 1)));
  return roles.map((role, place) => {
    const name = names[place]!;
    return role === "choice" && name.length === 1 && !isInRun(name) ? undefined : role;
  });
}

/** How much a row looks like a header: the number of its known headings, if the question is among them. */
export function headerScore(headings: readonly string[]): number {
  const roles = rolesOfHeadings(headings.slice(0, 200));
  return roles.includes("question") ? roles.filter(Boolean).length : 0;
}

/** Splits rows into header and body. `headerRow` counts as a spreadsheet does. */
export function findTable(place: FileLocation, allRows: readonly TableRow[], options: ReadOptions): Table {
  const rows = allRows.filter((row) => !isBlank(row));
  if (rows.length === 0) throw new UnreadableFile(place, "unreadable", "the file is empty.");
  const header = findHeader(place, rows, options);
  const width = rows.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
  const headings = header === -1 ? new Array<string>(width).fill("") : rows[header]!.cells.map(textOf);
  const isHeaderAgain = (row: TableRow) => headings.every((heading, column) => textOf(row.cells[column]) === heading);
  const body = rows.slice(header + 1).filter((row) => !isHeaderAgain(row));
  return { place, columns: assignRoles(place, headings, body, options), rows: body };
}

function findHeader(place: FileLocation, rows: readonly TableRow[], { headerRow, columns = "" }: ReadOptions): number {
  if (headerRow !== undefined) {
    const found = rows.findIndex((row) => row.place.row === headerRow);
    if (found !== -1 || headerRow === 0) return found;
    throw new UnreadableFile(place, "unclear-columns", `row ${headerRow} is empty, so it cannot be the header.`, {
      option: "headerRow",
    });
  }
  const named = columns.split(",").flatMap((entry) => /^(.*\D.*):/.exec(entry.trim())?.slice(1).map(fold) ?? []);
  const scores = rows.slice(0, HEADER_WITHIN).map(({ cells }) => {
    const headings = cells.map(textOf);
    return (
      headerScore(headings) + 2 * headings.filter((heading) => heading !== "" && named.includes(fold(heading))).length
    );
  });
  const best = Math.max(...scores);
  if (best >= 2 || (best === 1 && scores[0] === 1)) return scores.indexOf(best);
  // The question's column has an unknown name, or there is no header: choices named as such tell the two apart.
  return rows.slice(0, HEADER_WITHIN).findIndex(({ cells }) => {
    const known = cells.map(textOf).filter((heading) => heading.length > 2 && roleOfHeading(heading));
    return known.length >= 3 || cells.map(textOf).map(fold).join().includes(",a,b,c,");
  });
}

/** The columns of a table with these headings, with the user's mapping laid over what the headings say. */
export function assignRoles(
  place: FileLocation,
  headings: readonly string[],
  body: readonly TableRow[],
  options: ReadOptions,
): Column[] {
  const roles = rolesOfHeadings(headings);
  const mapped = parseMapping(place, options.columns, headings);
  // Naming the column for a role takes that role from the columns that merely looked like it.
  const replaced = new Set([...mapped.values()].filter((role) => role === "answer" || !REPEATABLE.includes(role)));
  const columns = headings.map((heading, column): Column => {
    const guessed = roles[column];
    return { heading, role: mapped.get(column) ?? (guessed && replaced.has(guessed) ? "skip" : guessed) };
  });

  for (const role of new Set(columns.map((column) => column.role))) {
    const rivals = columns.filter((column) => column.role === role);
    if (role === undefined || REPEATABLE.includes(role) || rivals.length < 2) continue;
    const plain = rivals.filter(({ heading }) => fold(heading) === role);
    if (plain.length !== 1 && (role === "question" || role === "id" || role === "choices" || role === "answers")) {
      const candidates = rivals.map((column) => `${columns.indexOf(column) + 1}:${role}`);
      const what = `the columns ${quoteList(rivals.map(({ heading }) => heading))} could each be the ${role}.`;
      throw new UnreadableFile(
        place,
        "unclear-columns",
        phrase`${what}${setOption("columns", { value: candidates.join(" or ") })}`,
        { option: "columns", candidates, columns: describeColumns(columns, body) },
      );
    }
    for (const rival of rivals) if (rival !== (plain[0] ?? rivals[0])) rival.role = undefined;
  }
  if (!columns.some(({ role }) => role === "question"))
    throw unclearColumns(place, "no column is headed as the question", columns, body);
  return columns;
}

function parseMapping(
  place: FileLocation,
  mapping: string | undefined,
  headings: readonly string[],
): Map<number, Role> {
  const refuse = (what: string) =>
    new UnreadableFile(place, "unclear-columns", phrase`the option ${{ field: "columns" }} ${what}.`, {
      option: "columns",
    });
  return new Map(
    (mapping?.split(",") ?? []).map((entry, position): [number, Role] => {
      const split = entry.lastIndexOf(":");
      const [target, word] = [entry.slice(0, Math.max(0, split)).trim(), entry.slice(split + 1).trim()];
      const role = word === "" ? "skip" : (ROLES.find((name) => name === word) ?? roleOfHeading(word));
      if (!role) throw refuse(`has ${quote(word)}, which is none of ${ROLES.join(", ")}`);
      let column = position;
      if (target !== "") column = /^\d+$/.test(target) ? Number(target) - 1 : headings.map(fold).indexOf(fold(target));
      if (column >= 0 && column < headings.length) return [column, role];
      throw refuse(
        target === ""
          ? `has more roles than the ${headings.length} columns of the table`
          : `names ${quote(target)}, but the table has no such column`,
      );
    }),
  );
}

/** A refusal that offers a mapping, guessed from the cells, for the author to check. */
export function unclearColumns(
  place: FileLocation,
  reason: string,
  columns: readonly Column[],
  body: readonly TableRow[],
): UnreadableFile {
  const samples = columns.slice(0, MOST_OFFERED).map((_, column) =>
    body
      .slice(0, 50)
      .map((row) => textOf(row.cells[column]))
      .filter(Boolean),
  );
  const lengths = samples.map((cells) => cells.join("").length);
  const question = columns.some(({ role }) => role === "question") ? -1 : lengths.indexOf(Math.max(...lengths));
  const hasAnswer = columns.some(({ role }) => role === "answer");
  const isKey = (cells: string[]) =>
    cells.length > 0 && cells.filter((cell) => /^[a-h0-6]$/i.test(cell)).length >= 0.8 * cells.length;
  const key = hasAnswer ? -1 : samples.findLastIndex((cells, column) => column > question && isKey(cells));
  const guess = samples
    .map((cells, column) => {
      if (column === question) return "question";
      if (column === key) return "answer";
      return (
        columns[column]!.role ??
        (cells.length === 0 || column < question || (key !== -1 && column > key) ? "skip" : "choice")
      );
    })
    .join();
  const headed = columns.some(({ heading }) => heading !== "");
  const first = headed ? columns.map(({ heading }) => heading) : (body[0]?.cells.map(textOf) ?? []);
  const what = [
    `${reason}. The ${headed ? "columns are" : "first row is"} ${quoteList(first, 12)}.`,
    setOption("columns", { goal: "Check this guess at the role of each column. If it is right", value: guess }),
    headed ? "" : setOption("headerRow", { goal: "If that row is a header", value: "1" }),
  ];
  return new UnreadableFile(place, "unclear-columns", what, {
    option: "columns",
    candidates: [guess],
    columns: describeColumns(columns, body, guess.split(",")),
  });
}

/** What a user needs to see of each column to give it a role. */
export function describeColumns(columns: readonly Column[], body: readonly TableRow[], guess: readonly string[] = []) {
  return columns.slice(0, MOST_OFFERED).map(({ heading, role }, column) => ({
    heading: shorten(heading, 80),
    sample: shorten(
      body
        .slice(0, 20)
        .map((row) => textOf(row.cells[column]))
        .filter(Boolean)
        .slice(0, 2)
        .join(" · "),
      80,
    ),
    role: guess[column] ?? role ?? "skip",
  }));
}
