// The editor's fields for what a choice or an answer earns: partial credit, and the texts accepted for a number.
import { carryOver } from "../../questions/carry-over.js";
import { choiceLabel, type Blank, type Choice, type Question } from "../../questions/question.js";
import { quote } from "../../wording.js";
import type { FormFields } from "../form-fields.js";
import { Checkbox, Input } from "./form.js";

interface CreditProps {
  list: "choices" | "answers";
  prefix: string;
  rows: readonly (object | undefined)[];
}

const HINTS = {
  choices:
    "Leave a field empty for the usual credit. If you change which choices are right, the credits that were set for the old key are emptied.",
  answers: "Leave a field empty for full points.",
};

export function CreditInputs({ list, prefix, rows }: CreditProps) {
  const credits = rows.map((row) => (row as { credit?: number } | undefined)?.credit);
  return (
    <details open={credits.some((credit) => credit !== undefined)} data-open-if-filled>
      <summary>Partial credit</summary>
      <p class="muted">
        A credit is a share of the points, from -1 to 1. For example, 0.5 earns half, and -0.25 costs a quarter.{" "}
        {HINTS[list]}
      </p>
      <div class="row credits">
        {credits.map((credit, row) => (
          <Input
            name={`${prefix}${list}[${row}].credit`}
            label={`Credit of ${list === "choices" ? choiceLabel(row) : `answer ${row + 1}`}`}
            value={credit}
          />
        ))}
      </div>
    </details>
  );
}

/** Gives an item this credit. An item with the usual credit has no such field. */
export function withCredit<Item extends object>(item: Item, credit: number | string | undefined) {
  const { credit: stored, ...rest } = item as Item & { credit?: number };
  return credit === undefined ? rest : { ...rest, credit };
}

export function readAnswerCredit<Answer extends object>(form: FormFields, fieldPrefix: string, answer: Answer) {
  return form.has(`${fieldPrefix}.credit`) ? withCredit(answer, form.number(`${fieldPrefix}.credit`)) : answer;
}

interface ChoiceRow {
  fieldPrefix: string;
  previous: Choice | undefined;
  correct: boolean;
}

/** Returns the credit of each filled row. A credit that was set for the old key must not mark answers under a new one. */
export function readChoiceCredits(form: FormFields, rows: readonly ChoiceRow[], type: string, part?: Question | Blank) {
  const stored = part && "choices" in part ? part.choices : [];
  const isFlipped = ({ previous, correct }: ChoiceRow) => (previous?.correct ?? false) !== correct;
  const isSameType = type === part?.type;
  if (!rows.some(({ fieldPrefix }) => form.has(`${fieldPrefix}.credit`))) {
    const isSameKey = rows.length === stored.length && rows.every((row) => row.previous && !isFlipped(row));
    return rows.map(({ previous }) => (isSameType && isSameKey ? previous?.credit : undefined));
  }
  const readCredit = ({ fieldPrefix }: ChoiceRow) => form.number(`${fieldPrefix}.credit`);
  const isEdited = (row: ChoiceRow) => readCredit(row) !== row.previous?.credit;
  const countRight = (choices: readonly { correct: boolean }[]) => choices.filter(({ correct }) => correct).length;
  // The credits of a multiple-answer question add up, so they all depend on the whole key.
  const hasNewSum = type === "multiple" && (rows.some(isFlipped) || countRight(rows) !== countRight(stored));
  const areAllOutdated = (!isSameType || hasNewSum) && !rows.some(isEdited);
  return rows.map((row) => (areAllOutdated || (isFlipped(row) && !isEdited(row)) ? undefined : readCredit(row)));
}

const getAcceptedTexts = (part?: Question | Blank) => (part?.type === "numerical" && part.acceptedTexts) || [];

export function AcceptedTextInputs({ part, prefix }: { part?: Question | Blank; prefix: string }) {
  const texts = getAcceptedTexts(part);
  if (texts.length === 0) return null;
  return (
    <fieldset>
      <legend>Answers that you accepted as they were written</legend>
      {texts.map(({ text, credit = 1 }, position) => (
        <Checkbox
          name={`${prefix}removeAccepted`}
          value={String(position)}
          label={`Remove ${quote(text)}${credit === 1 ? "" : `, which has a credit of ${credit}`}`}
        />
      ))}
      <p class="muted">If you change the numbers above, all of these are removed.</p>
    </fieldset>
  );
}

export function readAcceptedTexts(form: FormFields, prefix: string, answers: unknown[], part?: Question | Blank) {
  const texts = getAcceptedTexts(part);
  if (texts.length === 0) return {};
  const removed = form.all(`${prefix}removeAccepted`);
  const hasSameNumbers = carryOver(part!, { answers }).acceptedTexts !== undefined;
  return { acceptedTexts: texts.filter((_, position) => hasSameNumbers && !removed.includes(String(position))) };
}
