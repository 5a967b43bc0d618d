// Reads the columns "penalty" and "scoring". What they say and a bank cannot hold gets a warning, not an error.
import { phrase, setOption } from "../../messages.js";
import type { QuestionFields } from "../../questions/edit.js";
import { normaliseNumberText, readQuantities } from "../../questions/number.js";
import { MULTIPLE_ANSWER_RULES } from "../../questions/scoring-rule.js";
import { quote } from "../../wording.js";
import { SCORING_WARNINGS } from "../conversion/file-scoring.js";
import { warningAt, type Problem, type Warn } from "../conversion/reading.js";
import { cellText, type Table, type TableRow } from "./table.js";
import { normalizeText } from "./vocabulary.js";

/** Moodle's default for its own penalty, which is the cost of trying again. */
const MOODLE_RETRY_PENALTY = /^0[.,]3333333$/;

/**
 * Returns the share of the points, or NaN. A percentage or a fraction is a share as it stands. Any other number is
 * divided by `whole`, the number that means all the points.
 */
function readPenalty({ cells, exactNumbers }: TableRow, column: number, whole: number): number {
  const shown = normaliseNumberText(cellText(cells[column]));
  const [quantity] = readQuantities(exactNumbers?.[column] ?? shown);
  if (!quantity || !["", "%"].includes(quantity.unit)) return NaN;
  const size = Math.abs(quantity.value);
  if (quantity.unit === "%") return size / 100;
  const isShare = size === 0 || shown.includes("%") || (shown.includes("/") && size <= 1);
  return isShare ? size : size / whole;
}

/** Returns the function that gives a row's `scoring`. It takes the row's other fields, once they are read. */
export function createScoringReader({ place, columns, rows }: Table, problems: Problem[]) {
  const [penaltyColumn, ruleColumn] = ["penalty", "scoring"].map((name) =>
    columns.findIndex(({ role }) => role === name),
  ) as [number, number];
  const heading = columns[penaltyColumn]?.heading ?? "";
  const penalties = rows.map(({ cells }) => cellText(cells[penaltyColumn])).filter(Boolean);
  const isForRetries = penalties.some((text) => MOODLE_RETRY_PENALTY.test(text));
  const isInPercent = /%|per ?cent/i.test(heading);
  const isInPoints =
    /marks?$|points|punkt|puntos|score/.test(normalizeText(heading)) ||
    rows.some((row) => readPenalty(row, penaltyColumn, 1) > 1);
  if (isForRetries) {
    const message = `nothing was read from ${quote(heading)}, because 0.3333333 is what Moodle takes for trying again, and not for a wrong answer. If a wrong answer should cost a third of the points, write 1/3.`;
    problems.push(warningAt(place, "ignored", message));
  } else if (penalties.length > 0) {
    const meaning = isInPoints && !isInPercent ? "the number of points" : "the share of a question's points";
    const message = phrase`${quote(heading)} was read as ${meaning} that a wrong choice costs.${setOption("columns", { goal: "If it means something else", value: `${penaltyColumn + 1}:skip` })}`;
    problems.push(warningAt(place, "assumed", message, { option: "columns" }));
  }

  return (row: TableRow, { type, points = 1 }: QuestionFields, warn: Warn): QuestionFields => {
    const { cells } = row;
    const [penalty, ruleName] = [isForRetries ? "" : cellText(cells[penaltyColumn]), cellText(cells[ruleColumn])];
    const wrong =
      penalty === "" ? undefined : readPenalty(row, penaltyColumn, isInPercent ? 100 : isInPoints ? Number(points) : 1);
    const multiple = MULTIPLE_ANSWER_RULES.find((name) => normalizeText(name) === normalizeText(ruleName));
    const picksOne = type === "single" || type === "true-false";
    if (ruleName !== "" && !multiple)
      warn(`the scoring ${quote(ruleName)} was not read. Write ${MULTIPLE_ANSWER_RULES.join(" or ")}.`);
    if (multiple === "all-or-nothing" && (type === "matching" || type === "fill-in-blanks"))
      warn(SCORING_WARNINGS.allOrNothing);
    if (Number.isNaN(wrong))
      warn(`the penalty ${quote(penalty)} was not read. Write a share of the points, such as 25% or 1/4.`);
    else if (wrong && !picksOne)
      warn(
        `the penalty ${quote(penalty)} was not kept, because negative marking applies only to single-choice and true-or-false questions.`,
      );
    else if (wrong && wrong > 1) warn(SCORING_WARNINGS.largePenalty);

    // An empty cell removes the question's rule. Without the column, the rule stays as it is.
    if (type === "multiple" && ruleColumn !== -1) return { scoring: multiple ? { multiple } : null };
    if (!picksOne || penaltyColumn === -1 || isForRetries || Number.isNaN(wrong)) return {};
    return { scoring: wrong === undefined ? null : { wrong: Math.min(1, wrong) } };
  };
}
