// Decides what each column of a class list holds: by its heading if that is known, and otherwise by its cells.
import { phrase } from "../../messages.js";
import { quote, quoteList } from "../../wording.js";
import { UnreadableFile, type FileLocation } from "../conversion/reading.js";
import { normalizeText } from "../table/vocabulary.js";
import { isCode, isRunningNumber, isWords, looksLikeId, mostly, valuesOf, type ListRow } from "./cells.js";
import { isNameKind, readHeading, type HeadingKind } from "./headings.js";
import { COLUMN_ROLES, type ClassList, type ColumnRole } from "./schema.js";

export interface ListColumn {
  position: number;
  heading: string;
  kind: HeadingKind | undefined;
  /** The first cells that are not empty. */
  values: string[];
  role: ColumnRole;
}

export const isNameRole = (role: ColumnRole) => role === "name" || role === "given" || role === "family";
export const describeColumn = ({ heading, position }: ListColumn) =>
  heading ? `the column ${quote(heading)}` : `column ${position + 1}`;

/** Says where the ids came from, if the list has other ids too. Canvas's export has three columns of them. */
export function describeIdChoice({ columns }: Pick<ClassList, "columns">): string | undefined {
  const chosen = columns.find(({ role }) => role === "id");
  const others = columns.filter(
    ({ role, heading, sample }) => role === "skip" && sample !== "" && readHeading(heading)?.kind === "id",
  );
  if (!chosen?.heading || others.length === 0) return undefined;
  return `The ids are from the column ${quote(chosen.heading)}, not from ${quoteList(others.map(({ heading }) => heading))}.`;
}

const countDistinct = ({ values }: ListColumn) => new Set(values).size;
const isRepetitive = (column: ListColumn) => 2 * countDistinct(column) <= column.values.length;
const hasSeveralWords = ({ values }: ListColumn) => mostly(values, (value) => /[ ,]|^\p{Lo}{2,4}$/u.test(value));

export function profileColumns(headings: readonly string[], rows: readonly ListRow[]): ListColumn[] {
  const sample = rows.slice(0, 300);
  return headings.map((heading, position) => {
    const values = valuesOf(sample, position);
    const kind = readHeading(heading)?.kind;
    const isReallyId = kind === "student" && mostly(values, looksLikeId);
    return { position, heading, values, kind: isReallyId ? "id" : kind, role: "skip" };
  });
}

/** Returns the column that an LMS's gradebook import matches on, if the headings are those of that LMS's export. */
function findLmsId(columns: readonly ListColumn[]): ListColumn | undefined {
  const named = (name: string) => columns.find(({ heading }) => normalizeText(heading) === name);
  const isCanvas = named("sisloginid") ?? named("sisuserid");
  const isBlackboard =
    columns
      .slice(0, 4)
      .map(({ kind }) => kind)
      .join() === "family,given,username,id" ||
    columns.some(({ heading }) => /^(?:Availability|Child Course ID)$|\] ?\|\d+$/i.test(heading));
  return (
    (isCanvas && named("id")) ??
    named("orgdefinedid") ??
    named("idnumber") ??
    (isBlackboard ? columns.find(({ kind }) => kind === "username") : undefined)
  );
}

function findId(columns: readonly ListColumn[], rowCount: number): ListColumn | undefined {
  const ofKind = (kind: HeadingKind | undefined) => columns.filter((column) => column.kind === kind);
  const headed = ofKind("id").filter(({ values }) => values.length > 0);
  const holdsIds = (column: ListColumn) =>
    column.role === "skip" &&
    2 * countDistinct(column) > Math.min(rowCount, 300) &&
    mostly(column.values, looksLikeId) &&
    !isRunningNumber(column.values);
  const unheaded = ofKind(undefined).filter(holdsIds);
  return (
    findLmsId(columns) ??
    headed.find(({ values }) => !isRunningNumber(values)) ??
    headed[0] ??
    ofKind("number").find(holdsIds) ??
    ofKind("username")[0] ??
    (unheaded.length === 1 ? unheaded[0] : undefined)
  );
}

/** Returns a doubt, if there is one. */
function assignNamesByHeading(columns: readonly ListColumn[]): string | undefined {
  const ofKind = (kind: HeadingKind) => columns.filter((column) => column.kind === kind && column.values.length > 0);
  const [given, family] = [ofKind("given"), ofKind("family")];
  const [whole] = [...ofKind("name"), ...ofKind("student")];
  const parts = [...given, ...family];
  // "Name" is the family name beside "Vorname", and "Nombre" is the given name beside "Apellidos".
  const includesPart =
    whole &&
    parts[0] &&
    mostly(parts[0].values, (part) => whole.values.some((name) => name.includes(part) && name !== part));
  if (given.length > 0 && family.length > 0) for (const part of parts) part.role = part.kind as ColumnRole;
  else if (whole && (parts.length === 0 || includesPart)) whole.role = "name";
  else {
    for (const part of parts) part.role = part.kind as ColumnRole;
    if (whole) whole.role = given.length > 0 ? "family" : "given";
  }

  const chosen = columns.filter(({ role }) => isNameRole(role));
  const twin = columns.find((column) =>
    chosen.some(
      ({ heading, position }) => heading === column.heading && position < column.position && column.values.length > 0,
    ),
  );
  if (twin)
    return `two columns have the heading ${quote(twin.heading)}. If they are two lists, put one below the other.`;
  const [only] = chosen;
  if (chosen.length !== 1 || (only!.role === "name" && hasSeveralWords(only!))) return undefined;
  const rest = [columns[only!.position + 1], columns[only!.position - 1]].find(
    (column) => column && column.kind === undefined && mostly(column.values, isWords) && !isRepetitive(column),
  );
  return rest && `${describeColumn(rest)} may hold a part of the names, such as ${quote(rest.values[0]!)}.`;
}

/** Returns a doubt, if there is one. */
function assignNamesByContent(columns: readonly ListColumn[], rowCount: number): string | undefined {
  const holdsGroups = (column: ListColumn) =>
    isRepetitive(column) && mostly(column.values, (value) => /\d/.test(value));
  const worded = columns
    .filter((column) => !holdsGroups(column))
    .filter(
      ({ kind, values }) =>
        kind === undefined && mostly(values, isWords) && 2 * values.length >= Math.min(rowCount, 300),
    );
  const hasWholeNames = worded.some((column) => hasSeveralWords(column) && !isRepetitive(column));
  const names = worded.filter((column) =>
    hasWholeNames ? !isRepetitive(column) && !column.values.every((value) => /^[A-Z]$/i.test(value)) : true,
  );
  for (const column of names) column.role = "name";
  if (names.length === 1 && rowCount > 3 && isRepetitive(names[0]!))
    return `${describeColumn(names[0]!)} repeats itself, so it may not hold the names.`;
  // Two columns of single words are the two parts of a name, which are kept in their order.
  const isClear = names.length < 2 || (names.length === 2 && !hasWholeNames && !names[0]!.heading);
  return isClear
    ? undefined
    : `it is not clear which columns hold the names. They could be in ${names.map(describeColumn).slice(0, 5).join(" or ")}.`;
}

/** Gives each column its role. Returns a doubt, if there is one. */
export function assignRoles(columns: readonly ListColumn[], rowCount: number): string | undefined {
  if (columns.length === 1) {
    columns[0]!.role = columns[0]!.kind === "id" || columns[0]!.kind === "username" ? "id" : "name";
    return undefined;
  }
  const hasNameHeading = columns.some(({ kind }) => isNameKind(kind));
  const doubt = hasNameHeading ? assignNamesByHeading(columns) : assignNamesByContent(columns, rowCount);
  const id = findId(columns, rowCount);
  if (id) id.role = "id";
  const withEmails = columns.filter(
    ({ role, values }) => role === "skip" && mostly(values, (value) => value.includes("@")),
  );
  const email = withEmails.find(({ kind }) => kind === "email") ?? withEmails.find(({ kind }) => kind === undefined);
  if (email) email.role = "email";
  if (columns.some(({ role }) => isNameRole(role)) || (id?.kind ?? email?.kind)) return doubt;
  const fallback = id ?? email ?? columns.find(({ values }) => mostly(values, isCode));
  if (fallback?.role === "skip") fallback.role = "name";
  return "no column seems to hold names.";
}

/** Applies the option `columns`. A list of roles replaces all roles; pairs such as "Login:id" change only theirs. */
export function applyChosenRoles(columns: readonly ListColumn[], option: string, place: FileLocation): void {
  const refuse = (reason: string) =>
    new UnreadableFile(place, "unclear-columns", phrase`the option ${{ field: "columns" }} ${reason}`, {
      option: "columns",
    });
  const choices = option.split(",").map((entry, position) => {
    const colon = entry.lastIndexOf(":");
    const [key, word] = [colon === -1 ? String(position + 1) : entry.slice(0, colon).trim(), entry.slice(colon + 1)];
    const role = COLUMN_ROLES.find((known) => known === (word.trim().toLowerCase() || "skip"));
    if (!role) throw refuse(`has the role ${quote(word)}. The roles are ${quoteList(COLUMN_ROLES, 6)}.`);
    const column = /^\d+$/.test(key)
      ? columns[Number(key) - 1]
      : columns.find(({ heading }) => heading.toLowerCase() === key.toLowerCase());
    if (!column && (role !== "skip" || colon !== -1))
      throw refuse(`names the column ${quote(key)}, which the list does not have.`);
    return { column, role };
  });
  for (const role of ["id", "email"])
    if (choices.filter((choice) => choice.role === role).length > 1) throw refuse(`has the role ${role} twice.`);
  const isReplaced = (old: ColumnRole) =>
    !option.includes(":") || choices.some(({ role }) => role === old || (isNameRole(role) && isNameRole(old)));
  for (const column of columns) if (isReplaced(column.role)) column.role = "skip";
  for (const { column, role } of choices) if (column) column.role = role;
  if (columns.every(({ role }) => role === "skip")) throw refuse("must name a column of names, ids or emails.");
}
