// Renders a question as form fields.
import { choiceLabel, type Question, type QuestionType } from "../../questions/question.js";
import { DifferentChoiceTicks } from "./choice-identity-form.js";
import { AcceptedTextInputs, CreditInputs } from "./credit-form.js";
import { QUESTION_TYPE_NAMES } from "./data-display.js";
import { Checkbox, Input, ListError, Select, TextArea } from "./form.js";
import { getAnswers, getBlanks, getChoices, hasChoices, type QuestionOrBlank } from "./read-question-form.js";
import { QuestionScoringInputs } from "./scoring-form.js";

/** Pads the items with at least one empty row, in which the user can add an item. */
function padWithEmptyRows<Item>(items: readonly Item[], minRows: number): (Item | undefined)[] {
  return Array.from({ length: Math.max(minRows, items.length + 1) }, (_, position) => items[position]);
}

interface PartProps {
  type: string;
  part: QuestionOrBlank;
  prefix?: string;
  isOnPapers: boolean;
}

function ChoiceOrAnswerFields({ type, part, prefix = "", isOnPapers }: PartProps) {
  if (hasChoices(type)) {
    const trueFalseChoices =
      getChoices(part).length > 0 ? getChoices(part) : ["True", "False"].map((text) => ({ text, correct: false }));
    const choices = type === "true-false" ? trueFalseChoices : padWithEmptyRows(getChoices(part), 5);
    return (
      <>
        {choices.map((choice, position) => (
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
        {isOnPapers && (
          <DifferentChoiceTicks
            list={`${prefix}choices`}
            names={getChoices(part).map((_, row) => choiceLabel(row))}
            noun="choice"
          />
        )}
        <CreditInputs list="choices" prefix={prefix} rows={choices} />
      </>
    );
  }
  const answers = padWithEmptyRows(getAnswers(part), 2);
  return (
    <>
      {answers.map((answer, position) => {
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
      <AcceptedTextInputs part={part} prefix={prefix} />
      {(part ?? !prefix) && <CreditInputs list="answers" prefix={prefix} rows={answers} />}
    </>
  );
}

interface QuestionProps {
  type: QuestionType;
  question?: Question;
  /** If papers have the question, the editor asks whether an edited choice is still the same one. */
  isOnPapers?: boolean;
}

function AnswerFields({ type, question, isOnPapers = false }: QuestionProps) {
  if (type === "essay")
    return <TextArea name="rubric" label="Marking guide" value={question?.type === type ? question.rubric : ""} />;
  if (type === "fill-in-blanks") {
    return (
      <>
        {padWithEmptyRows(getBlanks(question), 3).map((blank, position) => (
          <fieldset>
            <legend>Blank [[{position + 1}]]</legend>
            <ChoiceOrAnswerFields
              type={blank?.type ?? "short-answer"}
              part={blank}
              prefix={`blanks[${position}].`}
              isOnPapers={isOnPapers}
            />
          </fieldset>
        ))}
        <ListError name="blanks" label="The blanks" />
      </>
    );
  }
  if (type !== "matching") return <ChoiceOrAnswerFields type={type} part={question} isOnPapers={isOnPapers} />;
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
      {isOnPapers && question?.type === type && (
        <DifferentChoiceTicks list="pairs" names={question.pairs.map((_, row) => `Pair ${row + 1}`)} noun="pair" />
      )}
    </>
  );
}

export function QuestionInputs({
  type,
  question,
  isOnPapers,
  passageIds,
  passage = question?.passage,
}: QuestionProps & { passageIds: string[]; passage?: string }) {
  const hint = [
    type === "fill-in-blanks" && "Write [[1]], [[2]] and so on where the blanks go.",
    question?.format === "html" ? "The texts of this question are written in HTML." : "Write maths as \\(x^2\\).",
  ];
  return (
    <>
      {passageIds.length > 0 && (
        <Select name="passage" label="Passage" value={passage} options={[["", "None"], ...passageIds]} />
      )}
      <TextArea name="text" label="Question" value={question?.text} required hint={hint.filter(Boolean).join(" ")} />
      <AnswerFields type={type} question={question} isOnPapers={isOnPapers} />
      {hasChoices(type) && (
        <QuestionScoringInputs type={type} scoring={question && "scoring" in question ? question.scoring : undefined} />
      )}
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
