// Renders a question as form fields, and reads the posted fields back into a question. Data that has no field in the
// form, such as a choice's feedback, is kept.
import type { QuestionFields } from "../../questions/edit.js";
import { choiceLabel, type Blank, type Choice, type Question, type QuestionType } from "../../questions/question.js";
import type { FormFields } from "../form-fields.js";
import { QUESTION_TYPE_NAMES } from "./data-display.js";
import { Checkbox, Input, ListError, Select, TextArea } from "./form.js";
import { readNumberInputs } from "./number-inputs.js";

/** Something that has choices or accepted answers: a question, or one of its blanks. Undefined for a new one. */
type QuestionOrBlank = Question | Blank | undefined;
interface AcceptedAnswer {
  text?: string;
  value?: number;
  tolerance?: number;
}

const getChoices = (part: QuestionOrBlank): Choice[] => (part && "choices" in part ? part.choices : []);
const getAnswers = (part: QuestionOrBlank): AcceptedAnswer[] => (part && "answers" in part ? part.answers : []);
const getBlanks = (part: QuestionOrBlank) => (part?.type === "fill-in-blanks" ? part.blanks : []);
const hasChoices = (type: string) => type === "single" || type === "multiple" || type === "true-false";

/** Pads the items with at least one empty row, in which the user can add an item. */
function padWithEmptyRows<Item>(items: readonly Item[], minRows: number): (Item | undefined)[] {
  return Array.from({ length: Math.max(minRows, items.length + 1) }, (_, position) => items[position]);
}

function ChoiceOrAnswerFields({ type, part, prefix = "" }: { type: string; part: QuestionOrBlank; prefix?: string }) {
  if (hasChoices(type)) {
    const trueFalseChoices =
      getChoices(part).length > 0 ? getChoices(part) : ["True", "False"].map((text) => ({ text, correct: false }));
    return (
      <>
        {(type === "true-false" ? trueFalseChoices : padWithEmptyRows(getChoices(part), 5)).map((choice, position) => (
          <div class="choice">
            <b aria-hidden="true">{choiceLabel(position)}</b>
            <TextArea
              name={`${prefix}choices[${position}].text`}
              label={`Choice ${choiceLabel(position)}`}
              hideLabel
              rows={1}
              value={choice?.text}
            />
            <Checkbox
              name={`${prefix}choices[${position}].correct`}
              label={`${choiceLabel(position)} is right`}
              checked={choice?.correct}
            />
          </div>
        ))}
        <ListError name={`${prefix}choices`} label="The choices" />
      </>
    );
  }
  return (
    <>
      {padWithEmptyRows(getAnswers(part), 2).map((answer, position) => {
        const [fieldPrefix, label] = [`${prefix}answers[${position}]`, `Accepted answer ${position + 1}`];
        return type === "numerical" ? (
          <div class="row">
            <Input name={`${fieldPrefix}.value`} label={label} value={answer?.value} />
            <Input name={`${fieldPrefix}.tolerance`} label={`Tolerance ${position + 1}`} value={answer?.tolerance} />
          </div>
        ) : (
          <TextArea name={`${fieldPrefix}.text`} label={label} rows={1} value={answer?.text} />
        );
      })}
      {type === "numerical" && (
        <p class="muted">An answer can be a range, such as 9.7..9.9. A tolerance can be a percentage, such as 5%.</p>
      )}
      {part && "firstMatchWins" in part && part.firstMatchWins && (
        <p class="muted">The order of these answers matters: the first one that fits gives the credit.</p>
      )}
      <ListError name={`${prefix}answers`} label="The answers" />
    </>
  );
}

function AnswerFields({ type, question }: { type: QuestionType; question: Question | undefined }) {
  if (type === "essay")
    return <TextArea name="rubric" label="Marking guide" value={question?.type === type ? question.rubric : ""} />;
  if (type === "fill-in-blanks") {
    return (
      <>
        {padWithEmptyRows(getBlanks(question), 3).map((blank, position) => (
          <fieldset>
            <legend>Blank [[{position + 1}]]</legend>
            <ChoiceOrAnswerFields type={blank?.type ?? "short-answer"} part={blank} prefix={`blanks[${position}].`} />
          </fieldset>
        ))}
        <ListError name="blanks" label="The blanks" />
      </>
    );
  }
  if (type !== "matching") return <ChoiceOrAnswerFields type={type} part={question} />;
  const pairs =
    question?.type === type ? [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))] : [];
  return (
    <>
      {padWithEmptyRows(pairs, 5).map((pair, position) => (
        <div class="row">
          <TextArea name={`pairs[${position}].prompt`} label={`Prompt ${position + 1}`} rows={1} value={pair?.prompt} />
          <TextArea name={`pairs[${position}].match`} label={`Match ${position + 1}`} rows={1} value={pair?.match} />
        </div>
      ))}
      <p class="muted">To offer an extra match that is wrong for every prompt, leave its prompt empty.</p>
      <ListError name="pairs" label="The pairs" />
    </>
  );
}

export function QuestionInputs({ type, question }: { type: QuestionType; question?: Question }) {
  const hint = [
    type === "fill-in-blanks" && "Write [[1]], [[2]] and so on where the blanks go.",
    question?.format === "html" ? "The texts of this question are written in HTML." : "Write maths as \\(x^2\\).",
  ];
  return (
    <>
      <TextArea name="text" label="Question" value={question?.text} required hint={hint.filter(Boolean).join(" ")} />
      <AnswerFields type={type} question={question} />
      <div class="row">
        {(type === "single" || type === "multiple") && (
          <Select
            name="type"
            label="Type"
            value={type}
            options={[
              ["single", QUESTION_TYPE_NAMES.single],
              ["multiple", QUESTION_TYPE_NAMES.multiple],
            ]}
          />
        )}
        {type === "numerical" && (
          <Input name="unit" label="Unit" value={question?.type === type ? question.unit : ""} />
        )}
        <Input name="points" label="Points" type="number" value={question?.points ?? 1} />
        <Input name="difficulty" label="Difficulty" value={question?.difficulty} placeholder="easy, medium, hard" />
      </div>
      <div class="row">
        <Input name="topic" label="Topic" value={question?.topic} />
        <Input name="tags" label="Tags" value={question?.tags.join(", ")} placeholder="Separate tags with commas" />
      </div>
      <TextArea name="feedback" label="Feedback" rows={2} value={question?.feedback} />
    </>
  );
}

function readChoicesOrAnswers(form: FormFields, type: string, part: QuestionOrBlank, prefix = "") {
  if (hasChoices(type)) {
    const rows = form.rowNumbers(`${prefix}choices`).map((row) => ({
      previous: getChoices(part)[row],
      text: form.text(`${prefix}choices[${row}].text`),
      correct: form.has(`${prefix}choices[${row}].correct`),
    }));
    const filled = rows.filter(({ text }) => text !== undefined);
    // The partial credit of each choice was set for the old answer key, so it is kept only if the key is unchanged.
    const keepsCredit =
      type === part?.type &&
      filled.length === getChoices(part).length &&
      filled.every(({ previous, correct }) => previous?.correct === correct);
    return {
      choices: filled.map(({ previous, ...typed }) => ({
        ...previous,
        ...typed,
        ...(!keepsCredit && { credit: undefined }),
      })),
    };
  }
  const answers = form.rowNumbers(`${prefix}answers`).flatMap((row) => {
    const fieldPrefix = `${prefix}answers[${row}]`;
    const typed: { text?: string; value?: number | string } =
      type === "numerical"
        ? readNumberInputs(form, fieldPrefix, prefix === "" ? form.text("unit") : undefined)
        : { text: form.text(`${fieldPrefix}.text`) };
    return (typed.value ?? typed.text) === undefined ? [] : { ...getAnswers(part)[row], ...typed };
  });
  return { answers };
}

function readAnswerFields(form: FormFields, type: string, question: Question | undefined): QuestionFields {
  if (type === "essay") return { rubric: form.text("rubric") ?? null };
  if (type === "fill-in-blanks") {
    const blanks = form.rowNumbers("blanks").map((row) => {
      const previous = getBlanks(question)[row];
      return {
        type: "short-answer",
        ...previous,
        ...readChoicesOrAnswers(form, previous?.type ?? "short-answer", previous, `blanks[${row}].`),
      };
    });
    return { blanks: blanks.filter(({ choices, answers }) => (choices ?? answers).length > 0) };
  }
  if (type !== "matching")
    return {
      ...readChoicesOrAnswers(form, type, question),
      ...(type === "numerical" && { unit: form.text("unit") ?? null }),
    };
  const rows = form
    .rowNumbers("pairs")
    .map((row) => ({ prompt: form.text(`pairs[${row}].prompt`), match: form.text(`pairs[${row}].match`) }));
  return {
    pairs: rows.filter(({ prompt }) => prompt),
    distractors: rows.flatMap(({ prompt, match }) => (prompt ? [] : (match ?? []))),
  };
}

export function readQuestionForm(form: FormFields, shownType: QuestionType, question?: Question): QuestionFields {
  const type = form.text("type") ?? shownType;
  const [tags, difficulty] = [form.text("tags") ?? "", form.number("difficulty") ?? null];
  return {
    type,
    text: form.raw("text"),
    points: form.number("points"),
    topic: form.text("topic") ?? null,
    feedback: form.text("feedback") ?? null,
    difficulty: typeof difficulty === "string" ? difficulty.toLowerCase() : difficulty,
    // An imported tag may contain a comma, so the text is split only if the user changed it.
    tags:
      tags === question?.tags.join(", ")
        ? question.tags
        : tags
            .split(",")
            .map((tag) => tag.trim())
            .filter(Boolean),
    ...readAnswerFields(form, type, question),
  };
}
