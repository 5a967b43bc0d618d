// Works out which columns hold the choices and the key of a column of questions. A layout is certain only if the cells
// leave no other reading. Any other layout is only suggested.
import type { KeyStyle } from "../conversion/read-options.js";
import { hinted, holdsFlags, shareOf, type ColumnProfile } from "./column-profile.js";
import { findChoices, inCells } from "./infer-choices.js";
import { findKeys, fitKey, isCertainKey, likelyStyles } from "./infer-key.js";
import { saysRight } from "./heading-hints.js";
import { findMarkedChoices } from "./marked-choices.js";
import { cellText } from "./table.js";
import { isNumber } from "./values.js";
import { normalizeText, type Role } from "./vocabulary.js";

export interface Layout {
  roles: Map<ColumnProfile, Role>;
  isCertain: boolean;
  answerAs?: KeyStyle;
}

const withRole = (columns: readonly ColumnProfile[], role: Role) => columns.map((column) => [column, role] as const);

/** Columns of right answers beside columns of wrong answers, which only their headings can tell apart. */
function inferRightAndWrong(question: ColumnProfile, columns: readonly ColumnProfile[]): Layout | undefined {
  const [answers, wrong] = [hinted(columns, "answer"), hinted(columns, "wrong")];
  const right = answers.filter(({ heading, role }) => role ?? saysRight(heading));
  const keys = right.length > 0 ? right : answers;
  // If the key repeats or names one of the "wrong" answers, those columns hold all the choices.
  if (keys.length === 1 && wrong.length > 1) {
    const { share, style } = fitKey(keys[0]!, inCells(wrong, true));
    if (share > 0.5 && (style === "text" || style === "letter"))
      return {
        roles: new Map([...withRole(keys, "answer"), ...withRole(wrong, "choice")]),
        isCertain: style === "text",
      };
  }
  if (![keys, wrong].every((group) => group.some(({ filled }) => filled > 0.7 * question.filled))) return undefined;
  return {
    roles: new Map([...withRole(keys, "answer"), ...withRole(wrong, "wrong")]),
    isCertain: !keys.some(({ kind }) => kind === "letters") && hinted(columns, "choice").length === 0,
  };
}

/** Each choice has a column of its own that says yes or no. */
function inferFlags(columns: readonly ColumnProfile[]): Layout | undefined {
  const flags = hinted(columns, undefined, "answer").filter(holdsFlags);
  if (flags.length < 2) return undefined;
  const others = columns.filter((column) => !flags.includes(column));
  const before = hinted(others, undefined, "choice").filter((column) =>
    flags.some(({ position }) => position === column.position + 1),
  );
  const choices = before.length === flags.length ? before : hinted(others, "choice");
  const namedFlags = hinted(flags, "answer").filter(({ heading }) => /\d|[\W_][a-h](?![a-z])/i.test(heading));
  const paired = flags.length === choices.length ? flags : namedFlags;
  if (choices.length < 2 || paired.length !== choices.length) return undefined;
  return {
    roles: new Map([...withRole(choices, "choice"), ...withRole(paired, "flag")]),
    isCertain: before.length === flags.length || paired.every(({ heading }) => saysRight(heading)),
  };
}

/** Returns the possible layouts of the columns beside the question, the most likely first. */
export function inferLayouts(
  question: ColumnProfile,
  others: readonly ColumnProfile[],
  hasFlagsInRows: boolean,
): Layout[] {
  // Only a heading, or the wording of the questions, can show that answers stand before their question.
  const columns = others.filter(
    ({ position, hint, heading }) =>
      position > question.position || hint !== undefined || question.asking > 0.3 || (heading && question.hint),
  );
  const byHeadings = inferRightAndWrong(question, columns) ?? inferFlags(columns);
  if (byHeadings) return [byHeadings];
  const wrong = hinted(columns, "wrong");
  if (wrong.some(({ filled }) => filled > 0.7)) {
    const distance = ({ position }: ColumnProfile) =>
      Math.min(...wrong.map((other) => Math.abs(other.position - position)));
    return hinted(columns, undefined, "choice", "answers")
      .filter((column) => distance(column) === 1 && column.filled > 0.7)
      .map((column) => ({ roles: new Map([[column, "answer"], ...withRole(wrong, "wrong")]), isCertain: false }));
  }
  const choices = findChoices(question, columns);
  const answers = hinted(columns, "answer").filter((column) => column.filled > 0 && !choices?.columns.includes(column));
  if (!choices)
    return inferWithoutChoices(
      columns.toSorted((a, b) => Number(a.position < question.position) - Number(b.position < question.position)),
      answers,
    );

  const choiceRoles = withRole(choices.columns, choices.columns.length === 1 ? "choices" : "choice");
  // Questions without choices may have their answers in a column of their own.
  const typedAnswers = answers.filter(({ cells }) =>
    cells.every((cell, row) => cellText(cell) === "" || !choices.byRow[row]!.some(Boolean)),
  );
  // Such a column may also explain the key of the other questions.
  const explainedAnswers = (keys: readonly ColumnProfile[]) =>
    answers.filter(({ cells }) =>
      cells.some(
        (cell, row) =>
          cellText(cell) !== "" &&
          !choices.byRow[row]!.some(Boolean) &&
          keys.length > 0 &&
          keys.every((key) => cellText(key.cells[row]) === ""),
      ),
    );
  const layout = (keys: readonly ColumnProfile[], isCertain: boolean, answerAs?: KeyStyle): Layout => ({
    roles: new Map([...choiceRoles, ...withRole([...keys, ...typedAnswers, ...explainedAnswers(keys)], "answer")]),
    isCertain,
    answerAs,
  });
  if (hasFlagsInRows || findMarkedChoices(choices.byRow)) return [layout([], true)];
  const fits = findKeys(columns, choices);
  if (fits[0] && answers.length > 0 && !answers.includes(fits[0].column) && choices.areNamed)
    return [layout(answers.slice(0, 1), false), layout([fits[0].column], false)];
  if (fits.length > 0)
    return fits.flatMap((fit, rank) => {
      const isCertain = rank === 0 && isCertainKey(fit, fits.slice(1), choices);
      const styles = isCertain ? [undefined] : likelyStyles(fit, choices, columns);
      return styles.map((style) => layout([fit.column], isCertain, style));
    });
  if (answers.length > 0) {
    if (choices.areNamed) return [layout(answers.slice(0, 1), answers.length === 1)];
    const typed = inferWithoutChoices([], answers).map((other) => ({ ...other, isCertain: false }));
    return answers[0]!.kind === "letters" ? [layout(answers, false)] : [layout(answers, false, "separate"), ...typed];
  }
  // Letters or digits that fit badly may still be the key, so the first choice is not suggested beside them.
  const labels = hinted(columns, undefined).filter(
    (column) => !choices.columns.includes(column) && column.filled > 0.4 && fitKey(column, choices).share >= 0.4,
  );
  const likelyKeys = labels.filter(({ kind }) => kind !== "counter");
  return likelyKeys.length > 0
    ? likelyKeys.map((column) => layout([column], false))
    : [layout([], choices.areNamed, "first")];
}

const MIN_ROWS_TO_SEE_LABELS = 10;

/** A few words that come again and again are topics or levels. But two words that take turns may be true and false. */
function holdsLabels({ kind, texts, distinct }: ColumnProfile): boolean {
  if (kind !== "text" || texts.length < MIN_ROWS_TO_SEE_LABELS || distinct >= 0.4) return false;
  const words = texts.map(normalizeText);
  const shareOfFirst = shareOf(words, (word) => word === words[0]);
  const takeTurns = new Set(words).size === 2 && shareOfFirst > 0.2 && shareOfFirst < 0.8;
  return !takeTurns && shareOf(texts, isNumber) < 0.5;
}

/** A question and its answer, to be typed. */
function inferWithoutChoices(columns: readonly ColumnProfile[], answers: readonly ColumnProfile[]): Layout[] {
  const open = hinted(columns, undefined).filter(({ kind, filled }) => !/counter|files/.test(kind) && filled > 0.5);
  return (answers.length > 0 ? answers : open.filter((column) => !holdsLabels(column))).slice(0, 3).map((column) => ({
    roles: new Map([[column, "answer"]]),
    isCertain: answers.length === 1 && (open.length === 0 || !/letters|digits/.test(column.kind)),
  }));
}
