// Renders the inputs in which a student answers a question, and reads the answers that they post.
import { z } from "zod";
import { RichText, type ImageSource } from "../../formats/print/question.js";
import { useWords } from "../../formats/print/words-context.js";
import type { DraftAnswers } from "../../lti/attempts.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { translateTruth } from "../../questions/words/languages.js";
import { fill } from "../../questions/words/words.js";
import { answerSchema, type GivenAnswer } from "../../scoring/answer.js";
import { parse } from "../../validation.js";
import type { FormFields } from "../form-fields.js";

interface AnswerInputsProps {
  question: PresentedQuestion;
  position: number;
  answer: GivenAnswer | undefined;
  sourceOf: ImageSource;
}

const countParts = ({ prompts, blanks }: PresentedQuestion) => (prompts ?? blanks)?.length;

export function AnswerInputs({ question, position, answer, sourceOf }: AnswerInputsProps) {
  const words = useWords();
  const { type, format, choices, prompts = [], blanks = [], unit } = translateTruth(question, words);
  const renderText = (markup: string) => <RichText text={markup} context={{ format, sourceOf }} />;
  const getPartValue = (part: number) => String([answer].flat()[part] ?? "");
  const [name, label] = [`q${position}`, fill(words, words.screen.answerTo, { n: position + 1 })];
  const getPartName = (part: number) => (countParts(question) === undefined ? name : `${name}.${part}`);

  const renderChoices = (list: typeof choices, part: number, ariaLabel: string) => (
    <fieldset aria-label={ariaLabel} class="options">
      {list.map((choice) => (
        <label>
          <input
            type={type === "multiple" ? "checkbox" : "radio"}
            name={getPartName(part)}
            value={choice.label}
            checked={getPartValue(part).includes(choice.label)}
          />
          <b>{choice.label}</b>
          {renderText(choice.text)}
        </label>
      ))}
      {type !== "multiple" && (
        <button type="button" class="clear" hidden>
          {words.screen.clear}
          <span class="visually-hidden"> {ariaLabel}</span>
        </button>
      )}
    </fieldset>
  );
  const renderTextInput = (part: number, ariaLabel: string) => (
    <input
      name={getPartName(part)}
      value={getPartValue(part)}
      aria-label={ariaLabel}
      dir="auto"
      maxlength={2000}
      spellcheck={false}
      autocapitalize="off"
    />
  );

  switch (type) {
    case "essay":
      return (
        <textarea
          name={name}
          rows={8}
          aria-label={label}
          dir="auto"
          maxlength={50_000}
        >{`\n${getPartValue(0)}`}</textarea>
      );
    case "short-answer":
    case "numerical":
      return (
        <div class="part">
          {renderTextInput(0, label)}
          {unit}
        </div>
      );
    case "matching":
      return (
        <div class="matching">
          <div>
            {prompts.map((prompt, part) => (
              <label class="part">
                {renderText(prompt)}
                <select name={getPartName(part)}>
                  <option value="">–</option>
                  {choices.map((choice) => (
                    <option selected={getPartValue(part) === choice.label}>{choice.label}</option>
                  ))}
                </select>
              </label>
            ))}
          </div>
          <div>
            {choices.map((choice) => (
              <div class="part">
                <b>{choice.label}</b>
                {renderText(choice.text)}
              </div>
            ))}
          </div>
        </div>
      );
    case "fill-in-blanks":
      return (
        <>
          {blanks.map((blank, part) => {
            const ariaLabel = fill(words, words.screen.blankOf, { n: part + 1, question: position + 1 });
            return (
              <div class="part">
                ({part + 1})
                {blank.choices.length > 0
                  ? renderChoices(blank.choices, part, ariaLabel)
                  : renderTextInput(part, ariaLabel)}
              </div>
            );
          })}
        </>
      );
    default:
      return (
        <>
          {type === "multiple" && (
            <p class="hint">
              <bdi>{words.screen.selectAll}</bdi>
            </p>
          )}
          {renderChoices(choices, 0, label)}
        </>
      );
  }
}

/**
 * Reads the posted answers. The field "place" lists the positions of the questions that the form covers, because a
 * browser posts nothing for a question with no selected choice.
 */
export function readDraft(form: FormFields, questions: readonly PresentedQuestion[]): DraftAnswers {
  const postedPositions = new Set(form.all("place"));
  const entries = questions.flatMap((question, position) => {
    const parts = countParts(question);
    const postedAnswer =
      parts !== undefined
        ? Array.from({ length: parts }, (_, part) => form.raw(`q${position}.${part}`))
        : question.choices.length > 0
          ? form.all(`q${position}`).join("")
          : form.raw(`q${position}`);
    return postedPositions.has(String(position)) ? [[position, postedAnswer]] : [];
  });
  return parse(z.record(z.string(), answerSchema), Object.fromEntries(entries), "the answers");
}
