// A known heading can mislead. This corrects the roles that the cells contradict.
import { profileColumns, type ColumnProfile } from "./column-profile.js";
import { saysRight } from "./heading-hints.js";
import type { Table } from "./table.js";
import { isFallbackQuestionHeading, normalizeText, type Role } from "./vocabulary.js";

const ROWS_CHECKED = 40;

function correctRole(column: ColumnProfile, all: readonly ColumnProfile[]): Role | undefined {
  const { role, heading, kind } = column;
  const withRole = (...roles: Role[]) => all.filter((other) => other.role && roles.includes(other.role));
  // "Question" may hold the question's number, beside a column "Text".
  if (role === "question" && kind === "counter") {
    const namesText = (other: ColumnProfile) => other.hint === "question" || isFallbackQuestionHeading(other.heading);
    return all.some((other) => !other.role && other.kind === "text" && namesText(other)) ? undefined : role;
  }
  // Beside "correct answer", a list or several columns headed "answer" are the choices.
  if (role === "answer" && !saysRight(heading) && withRole("choice", "choices", "answers", "wrong").length === 0) {
    const plain = withRole("answer").filter((other) => !saysRight(other.heading));
    if (!all.some((other) => other.hint === "answer" && saysRight(other.heading))) return role;
    return plain.length > 1 ? "choice" : kind === "list" ? "choices" : role;
  }
  if (role !== "choice" || withRole("answer", "accepted", "type").length > 0) return role;
  const choices = withRole("choice");
  // An "a" without a "b" is short for "answer", unless it holds the questions.
  if (choices.length === 1 && normalizeText(heading) === "a") {
    if (all.every((other) => other === column || other.kind !== "text")) return undefined;
    return kind === "list" ? "choices" : "answer";
  }
  const isOnlyLetters = kind === "letters" && choices.filter((other) => other.kind === "letters").length === 1;
  return isOnlyLetters && choices.length > 2 && column.texts.length > 2 ? undefined : role;
}

export function withoutFalseRoles(table: Table): Table {
  const profiles = profileColumns(table.columns, table.rows.slice(0, ROWS_CHECKED));
  const columns = table.columns.map((column, position) =>
    profiles[position] ? { ...column, role: correctRole(profiles[position], profiles) } : column,
  );
  return { ...table, columns };
}
