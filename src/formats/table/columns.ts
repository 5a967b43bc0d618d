// Finds the header of a table and the role of each column.
import { phrase, setOption } from "../../messages.js";
import { quote, quoteList, shorten } from "../../wording.js";
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, type FileLocation } from "../conversion/reading.js";
import { cellText, isBlankRow, type TableRow } from "./table.js";
import { detectRole, isFallbackQuestionHeading, normalizeText, ROLES, type Role } from "./vocabulary.js";

/** The header is searched for in this many rows, because titles and notes may come before it. */
const MAX_HEADER_SEARCH_ROWS = 30;
const MAX_COLUMNS_DESCRIBED = 60;
const REPEATABLE_ROLES: readonly Role[] = ["choice", "wrong", "answer", "image", "tags", "skip"];

export interface Column {
  heading: string;
  role: Role | undefined;
}

export interface Table {
  place: FileLocation;
  columns: Column[];
  rows: TableRow[];
}

/** Whether Quizmint wrote the table. If so, its cells are read exactly as they are, with no guessing. */
export const isQuizmintTable = ({ columns }: Table) => columns.some(({ role }) => role === "extras");

function detectRoles(headings: readonly string[]): (Role | undefined)[] {
  const roles = headings.map(detectRole);
  const fallbackColumn = headings.findIndex(isFallbackQuestionHeading);
  if (!roles.includes("question") && fallbackColumn !== -1) roles[fallbackColumn] = "question";
  // A one-letter heading is a choice only in an unbroken sequence A, B, C, …. A lone "N" or "X" is something else.
  const names = headings.map(normalizeText);
  const isInSequence = (name: string): boolean =>
    name === "a" ||
    name === "1" ||
    (names.includes(name) && /[b-z2-9]/.test(name) && isInSequence(String.fromCharCode(name.charCodeAt(0) - 1)));
  return roles.map((role, position) => {
    const name = names[position]!;
    return role === "choice" && name.length === 1 && !isInSequence(name) ? undefined : role;
  });
}

/** Scores how much a row looks like a header: the number of known headings, or 0 if none is the question's. */
export function scoreHeader(headings: readonly string[]): number {
  const roles = detectRoles(headings.slice(0, 200));
  return roles.includes("question") ? roles.filter(Boolean).length : 0;
}

/** Splits rows into the header and the body. The option `headerRow` counts from 1, as a spreadsheet does. */
export function findTable(place: FileLocation, allRows: readonly TableRow[], options: ReadOptions): Table {
  const rows = allRows.filter((row) => !isBlankRow(row));
  if (rows.length === 0) throw new UnreadableFile(place, "unreadable", "the file is empty.");
  const headerPosition = findHeader(place, rows, options);
  const width = rows.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
  const headings =
    headerPosition === -1 ? new Array<string>(width).fill("") : rows[headerPosition]!.cells.map(cellText);
  const isRepeatedHeader = (row: TableRow) =>
    headings.every((heading, column) => cellText(row.cells[column]) === heading);
  const body = rows.slice(headerPosition + 1).filter((row) => !isRepeatedHeader(row));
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
  const mappedHeadings = columns
    .split(",")
    .flatMap((entry) => /^(\d*\D.*):/.exec(entry.trim())?.slice(1).map(normalizeText) ?? []);
  const scores = rows.slice(0, MAX_HEADER_SEARCH_ROWS).map(({ cells }) => {
    const headings = cells.map(cellText);
    return (
      scoreHeader(headings) +
      2 * headings.filter((heading) => heading !== "" && mappedHeadings.includes(normalizeText(heading))).length
    );
  });
  const best = Math.max(...scores);
  if (best >= 2 || (best === 1 && scores[0] === 1)) return scores.indexOf(best);
  // Either the question's column has an unknown heading, or there is no header. A row with other known headings, such
  // as a, b, c, shows that there is a header.
  return rows.slice(0, MAX_HEADER_SEARCH_ROWS).findIndex(({ cells }) => {
    const knownHeadings = cells.map(cellText).filter((heading) => heading.length > 2 && detectRole(heading));
    return knownHeadings.length >= 3 || cells.map(cellText).map(normalizeText).join().includes(",a,b,c,");
  });
}

/** Gives each column a role from its heading. The user's `columns` option overrides the headings. */
export function assignRoles(
  place: FileLocation,
  headings: readonly string[],
  body: readonly TableRow[],
  options: ReadOptions,
): Column[] {
  const roles = detectRoles(headings);
  const mappedRoles = parseColumnMapping(place, options.columns, headings);
  // When the user gives a role to a column, other columns whose headings suggested that role are skipped.
  const overriddenRoles = new Set(
    [...mappedRoles.values()].filter((role) => role === "answer" || !REPEATABLE_ROLES.includes(role)),
  );
  const columns = headings.map((heading, column): Column => {
    const guessed = roles[column];
    return { heading, role: mappedRoles.get(column) ?? (guessed && overriddenRoles.has(guessed) ? "skip" : guessed) };
  });

  for (const role of new Set(columns.map((column) => column.role))) {
    const sameRole = columns.filter((column) => column.role === role);
    if (role === undefined || REPEATABLE_ROLES.includes(role) || sameRole.length < 2) continue;
    const exactMatches = sameRole.filter(({ heading }) => normalizeText(heading) === role);
    if (
      exactMatches.length !== 1 &&
      (role === "question" || role === "id" || role === "choices" || role === "answers")
    ) {
      const candidates = sameRole.map((column) => `${columns.indexOf(column) + 1}:${role}`);
      const message = `the columns ${quoteList(sameRole.map(({ heading }) => heading))} could each hold the ${role}, but only one column can.`;
      throw new UnreadableFile(
        place,
        "unclear-columns",
        phrase`${message}${setOption("columns", { value: candidates.join(" or ") })}`,
        { option: "columns", candidates, columns: describeColumns(columns, body) },
      );
    }
    for (const duplicate of sameRole) if (duplicate !== (exactMatches[0] ?? sameRole[0])) duplicate.role = undefined;
  }
  if (!columns.some(({ role }) => role === "question"))
    throw unclearColumnsError(place, 'no column has a heading such as "question"', columns, body);
  return columns;
}

function parseColumnMapping(
  place: FileLocation,
  mapping: string | undefined,
  headings: readonly string[],
): Map<number, Role> {
  const invalidMapping = (reason: string) =>
    new UnreadableFile(place, "unclear-columns", phrase`the option ${{ field: "columns" }} ${reason}.`, {
      option: "columns",
    });
  return new Map(
    (mapping?.split(",") ?? []).map((entry, position): [number, Role] => {
      const colon = entry.lastIndexOf(":");
      const [target, roleName] = [entry.slice(0, Math.max(0, colon)).trim(), entry.slice(colon + 1).trim()];
      const role = roleName === "" ? "skip" : (ROLES.find((name) => name === roleName) ?? detectRole(roleName));
      if (!role)
        throw invalidMapping(`has ${quote(roleName)}, which is not a column role. The roles are ${ROLES.join(", ")}`);
      let column = position;
      if (target !== "")
        column = /^\d+$/.test(target) ? Number(target) - 1 : headings.map(normalizeText).indexOf(normalizeText(target));
      if (column >= 0 && column < headings.length) return [column, role];
      throw invalidMapping(
        target === ""
          ? `has more roles than the ${headings.length} columns of the table`
          : `names ${quote(target)}, but the table has no such column`,
      );
    }),
  );
}

/** Builds an error that suggests a role for each column, guessed from its cells, for the author to check. */
export function unclearColumnsError(
  place: FileLocation,
  reason: string,
  columns: readonly Column[],
  body: readonly TableRow[],
): UnreadableFile {
  const samples = columns.slice(0, MAX_COLUMNS_DESCRIBED).map((_, column) =>
    body
      .slice(0, 50)
      .map((row) => cellText(row.cells[column]))
      .filter(Boolean),
  );
  const lengths = samples.map((cells) => cells.join("").length);
  const questionColumn = columns.some(({ role }) => role === "question") ? -1 : lengths.indexOf(Math.max(...lengths));
  const hasAnswer = columns.some(({ role }) => role === "answer");
  const looksLikeKeys = (cells: string[]) =>
    cells.length > 0 && cells.filter((cell) => /^[a-h0-6]$/i.test(cell)).length >= 0.8 * cells.length;
  const keyColumn = hasAnswer
    ? -1
    : samples.findLastIndex((cells, column) => column > questionColumn && looksLikeKeys(cells));
  const guess = samples
    .map((cells, column) => {
      if (column === questionColumn) return "question";
      if (column === keyColumn) return "answer";
      return (
        columns[column]!.role ??
        (cells.length === 0 || column < questionColumn || (keyColumn !== -1 && column > keyColumn) ? "skip" : "choice")
      );
    })
    .join();
  const hasHeadings = columns.some(({ heading }) => heading !== "");
  const firstRow = hasHeadings ? columns.map(({ heading }) => heading) : (body[0]?.cells.map(cellText) ?? []);
  const message = [
    `${reason}. The ${hasHeadings ? "columns are" : "first row is"} ${quoteList(firstRow, 12)}.`,
    setOption("columns", { goal: "Quizmint has guessed what each column holds. If the guess is right", value: guess }),
    hasHeadings ? "" : setOption("headerRow", { goal: "If that row is a header", value: "1" }),
  ];
  return new UnreadableFile(place, "unclear-columns", message, {
    option: "columns",
    candidates: [guess],
    columns: describeColumns(columns, body, guess.split(",")),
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
