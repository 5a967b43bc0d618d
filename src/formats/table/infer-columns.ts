// Completes the roles of a table whose headings do not say enough, from what its cells hold.
import { phrase, setOption } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import { warningAt, type Suggestion } from "../conversion/reading.js";
import { profileColumns, sampleRows, shareOf, type ColumnProfile } from "./column-profile.js";
import { withoutFalseRoles } from "./false-roles.js";
import { hintOfHeading } from "./heading-hints.js";
import { findColumnsWithSameHeading } from "./infer-choices.js";
import { inferLayouts, type Layout } from "./infer-layout.js";
import { isQuizmintTable, type Table } from "./table.js";
import { describeColumns, unclearColumnsError } from "./unclear-columns.js";
import { detectRole, normalizeText, parseQuestionType, type Role } from "./vocabulary.js";

const CHOICE_ROLES: readonly (Role | undefined)[] = ["choice", "wrong", "choices", "answers"];
const MAIN_ROLES: readonly (Role | undefined)[] = [...CHOICE_ROLES, "question", "answer", "flag"];
const MAX_SUGGESTIONS = 8;

/** The columns that belong to one column of questions: one language of a table, or one of two tables side by side. */
interface QuestionGroup {
  question: ColumnProfile;
  others: ColumnProfile[];
  isCertain: boolean;
}

/** Texts that repeat are topics or levels, unless they are worded as questions: a bank may repeat its rows. */
const holdsSentences = ({ kind, distinct, asking, texts }: ColumnProfile) =>
  (kind === "text" || kind === "list") && (distinct >= 0.5 || (asking > 0.5 && new Set(texts).size > 1));
const wordsOf = (heading: string) => heading.split(/[^\p{L}\p{N}]|(?<=\p{Ll})(?=\p{Lu})/u).map(normalizeText);

/** Splits "question_en, answer_en, question_es, answer_es" by the word in which the questions' headings differ. */
function groupByLanguage(questions: readonly ColumnProfile[], columns: readonly ColumnProfile[]): QuestionGroup[] {
  const languages = questions.map(({ heading }) =>
    wordsOf(heading).find((word) => !questions.every((other) => wordsOf(other.heading).includes(word))),
  );
  const languageOf = ({ heading }: ColumnProfile) => languages.find((word) => word && wordsOf(heading).includes(word));
  if (!columns.some((column) => !questions.includes(column) && languageOf(column))) return [];
  return questions.map((question, position) => {
    const others = columns
      .filter((column) => !questions.includes(column) && [undefined, languages[position]].includes(languageOf(column)))
      .map((column) => {
        const heading = wordsOf(column.heading)
          .filter((word) => word !== languages[position])
          .join(" ");
        return { ...column, heading, hint: column.role ?? hintOfHeading(heading) ?? detectRole(heading) };
      });
    return { question, others, isCertain: false };
  });
}

function findQuestionGroups(columns: readonly ColumnProfile[]): QuestionGroup[] {
  const alone = (question: ColumnProfile, isCertain: boolean) => ({
    question,
    others: columns.filter((column) => column !== question),
    isCertain,
  });
  const known = columns.find(({ role }) => role === "question");
  if (known) return [alone(known, true)];
  const named = columns.filter((column) => column.hint === "question" && /text|list/.test(column.kind));
  if (named.length === 1) return [alone(named[0]!, true)];
  if (named.length > 1) {
    const groups = groupByLanguage(named, columns);
    return groups.length > 0 ? groups : named.map((question) => alone(question, false));
  }

  const sharingHeading = findColumnsWithSameHeading(columns);
  const open = columns.filter(
    (column) =>
      !column.hint && holdsSentences(column) && !column.cells.some(Array.isArray) && !sharingHeading.includes(column),
  );
  const longest = Math.max(...open.map(({ meanLength }) => meanLength));
  const score = (column: ColumnProfile) =>
    column.filled * (3 * column.asking + column.meanLength / longest + (column === open[0] ? 0.5 : 0));
  const [best, next] = open.toSorted((a, b) => score(b) - score(a));
  if (!best) return [];
  // A second table shows itself by questions of its own, or by rows in which the first table has nothing.
  const second = open.find(
    (column) =>
      column.position > best.position + 1 &&
      column.meanLength > 15 &&
      (column.asking > 0.6 || column.cells.filter((cell, row) => cell && !best.cells[row]).length > 1),
  );
  const first = second ? best : open.find((column) => column.position < best.position - 1 && column.asking > 0.6);
  if (first) {
    const later = second ?? best;
    return [
      { question: first, others: columns.slice(0, later.position).filter((c) => c !== first), isCertain: false },
      { question: later, others: columns.slice(later.position + 1), isCertain: false },
    ];
  }
  return [alone(best, best.meanLength >= 8 && (!next || score(best) >= 1.4 * score(next)))];
}

/** The roles of all columns under a layout. A detail such as the topic is read if its heading and its cells agree. */
function rolesOf(table: Table, { question, others }: QuestionGroup, layout: Layout): (Role | undefined)[] {
  const roles = table.columns.map(({ role }) => (MAIN_ROLES.includes(role) ? undefined : role));
  roles[question.position] = "question";
  for (const [{ position }, role] of layout.roles)
    roles[position] = role === "choices" && table.columns[position]!.role === "answers" ? "answers" : role;
  for (const { position, hint, kind, texts } of others) {
    const isDetail =
      ((hint === "topic" || hint === "feedback") && kind !== "empty") ||
      (hint === "image" && kind === "files") ||
      (hint === "type" && shareOf(texts, parseQuestionType) === 1);
    const isOnlyOne = others.filter((other) => other.hint === hint && other.kind !== "empty").length === 1;
    if (isDetail && isOnlyOne && !roles.includes(hint)) roles[position] ??= hint;
  }
  return roles;
}

/** Whether the headings alone give the questions, their choices and their key. */
function isComplete({ columns, rows }: Table): boolean {
  const has = (...roles: (Role | undefined)[]) => columns.some(({ role }) => roles.includes(role));
  const mayBeMoreAnswers = columns.some(
    ({ role, heading }) => !role && has("wrong") && /^(?:answer|wrong)$/.test(hintOfHeading(heading) ?? ""),
  );
  const hasKey = has("answer", "accepted", "flag") || rows[0]?.correctPositions !== undefined;
  return has("question") && (!has(undefined) || (hasKey && has(...CHOICE_ROLES) && !mayBeMoreAnswers));
}

function describeInference(table: Table, roles: readonly (Role | undefined)[]): string {
  const NAMES: [string, (Role | undefined)[]][] = [
    ["the question", ["question"]],
    ["the choices", ["choice", "choices", "answers"]],
    ["the right answer", ["answer", "flag"]],
    ["the wrong answers", ["wrong"]],
  ];
  const parts = NAMES.flatMap(([name, group]) => {
    const positions = [...roles.keys()].filter((position) => group.includes(roles[position]));
    if (positions.length === 0) return [];
    const headings = positions.map((position) => table.columns[position]!.heading);
    const numbers = `column${positions.length > 1 ? "s" : ""} ${positions.map((position) => position + 1).join(", ")}`;
    return `${name} from ${headings.every(Boolean) ? quoteList(headings, 6) : numbers}`;
  });
  const header = table.headerRow ? ` Row ${table.headerRow} was read as the headings.` : "";
  return `Quizmint worked out the columns from their cells. It read ${parts.join("; ")}.${header}`;
}

/**
 * Returns the table with the roles that its cells make certain. Layouts that are only likely become its `suggestions`.
 * @throws UnreadableFile if it is not certain how to read a table that has no known heading for the question.
 */
export function inferColumns(original: Table): Table {
  if (isQuizmintTable(original)) return original;
  const table = withoutFalseRoles(original);
  if (isComplete(table)) return table;
  const sample = sampleRows(table.rows);
  const groups = findQuestionGroups(profileColumns(table.columns, sample));
  const hasFlagsInRows = sample.some(({ correctPositions }) => correctPositions);
  const readings = groups.flatMap((group) =>
    inferLayouts(group.question, group.others, hasFlagsInRows)
      .slice(0, groups.length > 1 ? 1 : undefined)
      .map((layout) => ({
        roles: rolesOf(table, group, layout),
        answerAs: layout.answerAs,
        isCertain: group.isCertain && layout.isCertain,
      })),
  );
  const [best] = readings;
  const hasQuestion = table.columns.some(({ role }) => role === "question");
  if (best?.isCertain) {
    const isNew = (role: Role | undefined, n: number) => MAIN_ROLES.includes(role) && role !== table.columns[n]!.role;
    if (!best.roles.some(isNew)) return table;
    const columns = table.columns.map(({ heading }, position) => ({ heading, role: best.roles[position] }));
    const message = phrase`${describeInference(table, best.roles)}${setOption("columns", { goal: "If that is wrong" })}`;
    const details = { option: "columns", columns: describeColumns(columns, table.rows) };
    return { ...table, columns, notes: [...(table.notes ?? []), warningAt(table.place, "assumed", message, details)] };
  }

  const suggestions = readings.slice(0, MAX_SUGGESTIONS).map(({ roles, answerAs }): Suggestion => ({
    columns: roles.map((role) => role ?? "skip").join(),
    ...(table.headerRow !== undefined && { headerRow: table.headerRow }),
    ...(answerAs && { answerAs }),
  }));
  if (hasQuestion) return { ...table, suggestions };
  if (table.rows.length === 0 && table.columns.some(({ heading }) => hintOfHeading(heading) === "question"))
    return table;
  const names = groups.map(({ question }) =>
    question.heading ? quote(question.heading) : `column ${question.position + 1}`,
  );
  const reason =
    groups.length > 1
      ? `there are questions in ${names.join(" and in ")}, as in a table in several languages or in two tables side by side. Import one of them at a time`
      : "the headings and the cells do not make it certain what each column holds";
  throw unclearColumnsError({ ...table, suggestions }, reason);
}
