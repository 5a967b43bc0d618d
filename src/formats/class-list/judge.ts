// Decides whether each row of a class list is a student, is certainly not one, or is in doubt.
import { normalizeText } from "../table/vocabulary.js";
import { countFilled, isEmail, isWords, looksLikeId, mostly } from "./cells.js";
import { isNameRole, type ListColumn } from "./columns.js";
import type { Entry } from "./entries.js";
import { countHeadings, isGroupWord, isStudentWord, splitWords, toWordSet } from "./headings.js";

/** A row without a verdict is a student. A doubt is worded to follow the row's text. */
export type Verdict = { leftOut: string } | { doubt: string } | undefined;

const TOTAL_WORDS = toWordSet(
  "total totals subtotal average averages avg possible median maximum minimum highest lowest deviation promedio totale totaal totalt moyenne gesamt insgesamt summe durchschnitt mittelwert anzahl effectif gemiddelde razem średnia celkem toplam ortalama итого всего среднее jumlah 合计 总计 合計 總計 平均 平均分 总人数 합계 평균 المجموع",
);
/** These can also be names, so they never make a total by themselves. */
const WEAK_TOTAL_WORDS = toWordSet(
  "max min mean sum count number no of de des der la del date due points point score marks standard overall grand media suma fecha puntos datum punkte enrolled page",
);
const TEST_STUDENT =
  /^(?:(?:test|demo|preview)(?:student|user)|student(?:test|demo|view)|(?:estudiantede|depruebaestudiante)(?:prueba)?|etudianttest|testetudiant)$|^zz(?:demo|student)|zz(?:demo|student)$|previewuser$/;
const STAFF_ROLE =
  /^(?:(?:nonediting|editing|co)?teacher|instructor|ta|teachingassistant|observer|designer|coursebuilder|grader|manager|profesor|professor|docente|enseignant|trainerin|lehrer)$/;
const INACTIVE_STATUS = /^(?:dropped|withdrawn|inactive|deleted|suspended|waitlisted|waiting)$/;
const SIGNS_OF_OTHER_TEXT = /[:：=<>{}[\];|@!]|\?$|^[#/]|www\./;
const SIGNS_OF_WRONG_ENCODING = /\ufffd|[ÃÂÐÑ][\u00a0-\u00bf]|\?\?|\p{L}\?\p{L}/u;

const hasDigit = (text: string) => /\d/.test(text);
const hasIdentity = ({ id, email, isNumbered }: Entry) =>
  email !== undefined || isNumbered || (id !== undefined && (hasDigit(id) || /^\p{Ll}/u.test(id)));

/** Reads the words of a label such as "Class average", "Total: 24 students" or "Group B". */
function readLabel(text: string): "total" | "weak-total" | "group" | undefined {
  const all = splitWords(text);
  const words = all.filter((word) => !hasDigit(word) && !/^[a-z]$/.test(word));
  const isKnown = (word: string) =>
    TOTAL_WORDS.has(word) || WEAK_TOTAL_WORDS.has(word) || isGroupWord(word) || isStudentWord(word);
  if (/[:：]/.test(text) && all[0] && isKnown(all[0]) && !isStudentWord(all[0]))
    return TOTAL_WORDS.has(all[0]) ? "total" : "group";
  if (words.length === 0 || !words.every(isKnown)) return undefined;
  if (words.some((word) => TOTAL_WORDS.has(word))) return "total";
  if (/^\d+ /.test(text) && words.every(isStudentWord)) return "total";
  if (words.some(isGroupWord)) return words.some((word) => /^m(?:ax|in)$/.test(word)) ? undefined : "group";
  return words.some(isStudentWord) ? undefined : "weak-total";
}

export function createJudge(entries: readonly Entry[], columns: readonly ListColumn[], mayHaveTitle: boolean) {
  const hasHeader = columns.some(({ heading }) => heading !== "");
  const headings = columns
    .map(({ heading }) => heading)
    .filter(Boolean)
    .join();
  const nameColumns = columns.filter(({ role }) => isNameRole(role));
  const cellOf = ({ cells }: Entry, column: ListColumn | undefined) => cells[column?.position ?? -1] ?? "";
  const [roles, statuses] = ["role", "status"].map((wanted) => columns.find(({ kind }) => kind === wanted));
  const canvasLogins = columns.find(({ heading }) => heading === "SIS Login ID");
  const labelled = entries.map((entry) => readLabel(entry.name || entry.cells.find(Boolean)!));
  const others = entries.filter((entry, at) => labelled[at] === undefined && entry.name !== "");
  const isIdentityUsual = mostly(others, hasIdentity);
  const areSeveralCellsUsual = mostly(others, (entry) => countFilled(entry) > 1);
  const namesWithDigits = others.filter(({ name }) => hasDigit(name)).length;
  const wholeNames = others.filter(({ name }) => name.includes(" ")).length;
  const [firstKnown, lastKnown] = [entries.findIndex(hasIdentity), entries.findLastIndex(hasIdentity)];
  const gapAfter = (at: number) => entries[at + 1]!.place.row - entries[at]!.place.row;

  function findReasonToLeaveOut(entry: Entry, at: number): string | undefined {
    const { name, id, cells } = entry;
    if (!cells.some((cell) => /[\p{L}\p{N}]/u.test(cell))) return "It has no letters or digits.";
    if (hasHeader && cells.filter(Boolean).join() === headings) return "It repeats the headings.";
    if (STAFF_ROLE.test(normalizeText(cellOf(entry, roles)))) return "Its role is not that of a student.";
    // Canvas translates its test student's name, but always gives it a hash as its login.
    const isTest = [name, id ?? ""].some((text) => TEST_STUDENT.test(normalizeText(text)));
    if ((columns.length > 1 || entries.length > 1) && (isTest || /^[\da-f]{40}$/.test(cellOf(entry, canvasLogins))))
      return "It is a test student.";
    const label = entry.email || looksLikeId(id ?? "") ? undefined : labelled[at];
    const standsOut = !hasIdentity(entry) && isIdentityUsual;
    if (label === "total" || (label === "weak-total" && standsOut)) return "It is a total or a note.";
    // In a list such as "Group 1", "Group 2", the groups are the candidates.
    if (label === "group" && !hasIdentity(entry) && others.length > 0 && (mayHaveTitle || at > 0 || hasHeader))
      return "It is a title.";
    const hasOwnId = id !== undefined && hasIdentity(entry);
    return name === "" && !hasOwnId && !entry.email ? "It has no name." : undefined;
  }

  function findDoubt(entry: Entry, at: number): string | undefined {
    const { name, cells } = entry;
    const status = cellOf(entry, statuses);
    if (INACTIVE_STATUS.test(normalizeText(status))) return `has the status ${status}.`;
    if (SIGNS_OF_WRONG_ENCODING.test(name)) return "seems to have letters that were damaged when the file was saved.";
    if (nameColumns.length > 0 && !isEmail(name) && (SIGNS_OF_OTHER_TEXT.test(name) || name.split(" ").length > 8))
      return "does not look like a name.";
    if (/["'[\]{}=]/.test(entry.id ?? "")) return "has quotes or brackets in its id.";
    if (entry.email === undefined && !cells.some(hasDigit) && countHeadings(cells) > 1) return "looks like a heading.";
    const hasWholeName = nameColumns.length > 1 && nameColumns.every((column) => cellOf(entry, column) !== "");
    const isInside = firstKnown < at && at < lastKnown;
    if (isIdentityUsual && !hasIdentity(entry)) {
      const isLikeOthers = hasWholeName || cells.filter(isWords).length > nameColumns.length;
      const isFilledEnough = columns.length <= 2 || countFilled(entry) > 1;
      return isLikeOthers || (isInside && isFilledEnough && !hasDigit(name))
        ? undefined
        : "has no id, email or number, unlike the other rows, so it may be a title or a note.";
    }
    if (hasIdentity(entry)) return undefined;
    const isAtEdge = (at === 0 && mayHaveTitle) || at === entries.length - 1;
    if (areSeveralCellsUsual && countFilled(entry) === 1 && (isAtEdge || hasDigit(name)))
      return "is alone in its row, so it may be a title or a note.";
    const isOnlyWithDigit = namesWithDigits === 1 && hasDigit(name) && !/^\D+ \d$/.test(name) && others.length > 2;
    const isOnlyWord =
      at === 0 && mayHaveTitle && isWords(name) && !name.includes(" ") && wholeNames === others.length - 1;
    const hasTitleWord =
      at === 0 && mayHaveTitle && others.length > 1 && splitWords(name).some(isGroupWord) && labelled[at] === undefined;
    const isSetApart = at === 0 && mayHaveTitle && entries.length > 2 && gapAfter(0) > 1 && gapAfter(1) === 1;
    return isOnlyWithDigit || isSetApart || hasTitleWord || (isOnlyWord && wholeNames > 3)
      ? "is unlike the other names, so it may be a title or a note."
      : undefined;
  }

  return (entry: Entry, at: number): Verdict => {
    const leftOut = findReasonToLeaveOut(entry, at);
    if (leftOut) return { leftOut };
    const doubt = findDoubt(entry, at);
    return doubt === undefined ? undefined : { doubt };
  };
}
