// Gives each column of a table its role.
import { phrase, setOption } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import type { ReadOptions } from "../conversion/read-options.js";
import { UnreadableFile, type FileLocation } from "../conversion/reading.js";
import { inferColumns } from "./infer-columns.js";
import type { Column, Table } from "./table.js";
import { describeColumns } from "./unclear-columns.js";
import { detectRole, isFallbackQuestionHeading, normalizeText, ROLES, type Role } from "./vocabulary.js";

const REPEATABLE_ROLES: readonly Role[] = ["choice", "wrong", "answer", "flag", "image", "tags", "skip"];

function detectRoles(headings: readonly string[]): (Role | undefined)[] {
  const roles = headings.map(detectRole);
  const fallbackColumn = headings.findIndex(isFallbackQuestionHeading);
  if (!roles.includes("question") && fallbackColumn !== -1) roles[fallbackColumn] = "question";
  // A one-letter heading is a choice only in an unbroken sequence A, B, C, …. A lone "N" or "X" is something else.
  const names = headings.map(normalizeText);
  const isInSequence = (name: string): boolean =>
    name === "a" ||
    (name === "1" && names.includes(name)) ||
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

/** Gives each column a role from its heading, or else from its cells. The user's `columns` option overrides both. */
export function assignRoles(table: Omit<Table, "columns">, headings: readonly string[], options: ReadOptions): Table {
  const { place, rows: body } = table;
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

  const lengthOf = (position: number) =>
    body
      .slice(0, 20)
      .flatMap(({ cells }) => cells[position] ?? [])
      .join().length;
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
        {
          option: "columns",
          candidates,
          // The longest texts are the most likely question. A column that is headed "Question" may hold its number.
          suggestions: sameRole
            .map((column) => columns.indexOf(column))
            .sort((a, b) => (role === "question" ? lengthOf(b) - lengthOf(a) : 0))
            .map((position) => ({ columns: [options.columns, `${position + 1}:${role}`].filter(Boolean).join() })),
          columns: describeColumns(columns, body),
        },
      );
    }
    for (const duplicate of sameRole) if (duplicate !== (exactMatches[0] ?? sameRole[0])) duplicate.role = undefined;
  }
  return [...mappedRoles.values()].includes("question") ? { ...table, columns } : inferColumns({ ...table, columns });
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
