// A question as the fields of a form, and back. What the form has no field for, such as a choice's feedback, is kept.
import type { QuestionFields } from "../../questions/edit.js";
import { choiceLabel, type Blank, type Choice, type Question, type QuestionType } from "../../questions/question.js";
import type { Fields } from "../fields.js";
import { Checkbox, Input, ListError, Select, TextArea } from "./form.js";
import { TYPE_NAMES } from "./values.js";

type Part = Question | Blank | undefined;
interface Accepted {
  text?: string;
  value?: number;
  tolerance?: number;
}

const choicesOf = (part: Part): Choice[] => (part && "choices" in part ? part.choices : []);
const answersOf = (part: Part): Accepted[] => (part && "answers" in part ? part.answers : []);
const blanksOf = (part: Part) => (part?.type === "fill-in-blanks" ? part.blanks : []);
const isChoosing = (type: string) => type === "single" || type === "multiple" || type === "true-false";

/** The items, and empty rows to add more in. */
function withRoom<Item>(items: readonly Item[], least: number): (Item | undefined)[] {
  return Array.from({ length: Math.max(least, items.length + 1) }, (_, place) => items[place]);
}

function PartFields({ type, part, prefix = "" }: { type: string; part: Part; prefix?: string }) {
  if (isChoosing(type)) {
    const truths =
      choicesOf(part).length > 0 ? choicesOf(part) : ["True", "False"].map((text) => ({ text, correct: false }));
    return (
      <>
        {(type === "true-false" ? truths : withRoom(choicesOf(part), 5)).map((choice, place) => (
          <div class="choice">
            <b aria-hidden="true">{choiceLabel(place)}</b>
            <TextArea
              name={`${prefix}choices[${place}].text`}
              label={`Choice ${choiceLabel(place)}`}
              hidesLabel
              rows={1}
              value={choice?.text}
            />
            <Checkbox
              name={`${prefix}choices[${place}].correct`}
              label={`${choiceLabel(place)} is right`}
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
      {withRoom(answersOf(part), 2).map((answer, place) => {
        const [at, label] = [`${prefix}answers[${place}]`, `Accepted answer ${place + 1}`];
        return type === "numerical" ? (
          <div class="row">
            <Input name={`${at}.value`} label={label} type="number" value={answer?.value} />
            <Input name={`${at}.tolerance`} label={`Tolerance ${place + 1}`} type="number" value={answer?.tolerance} />
          </div>
        ) : (
          <TextArea name={`${at}.text`} label={label} rows={1} value={answer?.text} />
        );
      })}
      <ListError name={`${prefix}answers`} label="The answers" />
    </>
  );
}

function AnswerFields({ type, question }: { type: QuestionType; question: Question | undefined }) {
  if (type === "essay")
    return (
      <TextArea name="rubric" label="Guidance for the marker" value={question?.type === type ? question.rubric : ""} />
    );
  if (type === "fill-in-blanks") {
    return (
      <>
        {withRoom(blanksOf(question), 3).map((blank, place) => (
          <fieldset>
            <legend>Blank [[{place + 1}]]</legend>
            <PartFields type={blank?.type ?? "short-answer"} part={blank} prefix={`blanks[${place}].`} />
          </fieldset>
        ))}
        <ListError name="blanks" label="The blanks" />
      </>
    );
  }
  if (type !== "matching") return <PartFields type={type} part={question} />;
  const pairs =
    question?.type === type ? [...question.pairs, ...question.distractors.map((match) => ({ prompt: "", match }))] : [];
  return (
    <>
      {withRoom(pairs, 5).map((pair, place) => (
        <div class="row">
          <TextArea name={`pairs[${place}].prompt`} label={`Prompt ${place + 1}`} rows={1} value={pair?.prompt} />
          <TextArea name={`pairs[${place}].match`} label={`Match ${place + 1}`} rows={1} value={pair?.match} />
        </div>
      ))}
      <p class="muted">A match without a prompt is offered as a distractor.</p>
      <ListError name="pairs" label="The pairs" />
    </>
  );
}

export function QuestionInputs({ type, question }: { type: QuestionType; question?: Question }) {
  const hint = [
    type === "fill-in-blanks" && "Mark the blanks as [[1]], [[2]], …",
    question?.format === "html" ? "Its texts are HTML." : "Write maths as \\(x^2\\).",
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
              ["single", TYPE_NAMES.single],
              ["multiple", TYPE_NAMES.multiple],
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
        <Input name="tags" label="Tags" value={question?.tags.join(", ")} placeholder="With commas between" />
      </div>
      <TextArea name="feedback" label="Feedback" rows={2} value={question?.feedback} />
    </>
  );
}

function readPart(form: Fields, type: string, part: Part, prefix = "") {
  if (isChoosing(type)) {
    const rows = form.rows(`${prefix}choices`).map((row) => ({
      before: choicesOf(part)[row],
      text: form.text(`${prefix}choices[${row}].text`),
      correct: form.isOn(`${prefix}choices[${row}].correct`),
    }));
    const filled = rows.filter(({ text }) => text !== undefined);
    // Shares of the points were worked out for the old key.
    const keepsCredit =
      type === part?.type &&
      filled.length === choicesOf(part).length &&
      filled.every(({ before, correct }) => before?.correct === correct);
    return {
      choices: filled.map(({ before, ...typed }) => ({
        ...before,
        ...typed,
        ...(!keepsCredit && { credit: undefined }),
      })),
    };
  }
  const answers = form.rows(`${prefix}answers`).flatMap((row) => {
    const at = `${prefix}answers[${row}]`;
    const typed =
      type === "numerical"
        ? { value: form.number(`${at}.value`), tolerance: form.number(`${at}.tolerance`) }
        : { text: form.text(`${at}.text`) };
    return (typed.value ?? typed.text) === undefined ? [] : { ...answersOf(part)[row], ...typed };
  });
  return { answers };
}

function readAnswering(form: Fields, type: string, question: Question | undefined): QuestionFields {
  if (type === "essay") return { rubric: form.text("rubric") ?? null };
  if (type === "fill-in-blanks") {
    const blanks = form.rows("blanks").map((row) => {
      const before = blanksOf(question)[row];
      return {
        type: "short-answer",
        ...before,
        ...readPart(form, before?.type ?? "short-answer", before, `blanks[${row}].`),
      };
    });
    return { blanks: blanks.filter(({ choices, answers }) => (choices ?? answers).length > 0) };
  }
  if (type !== "matching")
    return { ...readPart(form, type, question), ...(type === "numerical" && { unit: form.text("unit") ?? null }) };
  const rows = form
    .rows("pairs")
    .map((row) => ({ prompt: form.text(`pairs[${row}].prompt`), match: form.text(`pairs[${row}].match`) }));
  return {
    pairs: rows.filter(({ prompt }) => prompt),
    distractors: rows.flatMap(({ prompt, match }) => (prompt ? [] : (match ?? []))),
  };
}

export function readQuestionForm(form: Fields, shownType: QuestionType, question?: Question): QuestionFields {
  const type = form.text("type") ?? shownType;
  const [tags, difficulty] = [form.text("tags") ?? "", form.number("difficulty") ?? null];
  return {
    type,
    text: form.raw("text"),
    points: form.number("points"),
    topic: form.text("topic") ?? null,
    feedback: form.text("feedback") ?? null,
    difficulty: typeof difficulty === "string" ? difficulty.toLowerCase() : difficulty,
    // A tag from a file may itself hold a comma.
    tags:
      tags === question?.tags.join(", ")
        ? question.tags
        : tags
            .split(",")
            .map((tag) => tag.trim())
            .filter(Boolean),
    ...readAnswering(form, type, question),
  };
}
