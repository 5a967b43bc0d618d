// The controls in which a student answers a question, and the answers in what they post.
import { z } from "zod";
import { RichText, type ImageSource } from "../../formats/print/question.js";
import type { DraftAnswers } from "../../lti/attempts.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { answerSchema, type GivenAnswer } from "../../scoring/answer.js";
import { parse } from "../../validation.js";
import type { Fields } from "../fields.js";

interface Props {
  question: PresentedQuestion;
  place: number;
  given: GivenAnswer | undefined;
  sourceOf: ImageSource;
}

const partCount = ({ prompts, blanks }: PresentedQuestion) => (prompts ?? blanks)?.length;

export function Controls({ question, place, given, sourceOf }: Props) {
  const { type, format, choices, prompts = [], blanks = [], unit } = question;
  const text = (markup: string) => <RichText text={markup} context={{ format, sourceOf }} />;
  const valueOf = (part: number) => String([given].flat()[part] ?? "");
  const [name, label] = [`q${place}`, `Answer to question ${place + 1}`];
  const nameOf = (part: number) => (partCount(question) === undefined ? name : `${name}.${part}`);

  const options = (list: typeof choices, part: number, heading: string) => (
    <fieldset aria-label={heading} class="options">
      {list.map((choice) => (
        <label>
          <input
            type={type === "multiple" ? "checkbox" : "radio"}
            name={nameOf(part)}
            value={choice.label}
            checked={valueOf(part).includes(choice.label)}
          />
          <b>{choice.label}</b>
          {text(choice.text)}
        </label>
      ))}
      {type !== "multiple" && (
        <button type="button" class="clear" hidden>
          Clear<span class="unseen"> {heading}</span>
        </button>
      )}
    </fieldset>
  );
  const line = (part: number, heading: string) => (
    <input
      name={nameOf(part)}
      value={valueOf(part)}
      aria-label={heading}
      dir="auto"
      maxlength={2000}
      spellcheck={false}
      autocapitalize="off"
    />
  );

  switch (type) {
    case "essay":
      return (
        <textarea name={name} rows={8} aria-label={label} dir="auto" maxlength={50_000}>{`\n${valueOf(0)}`}</textarea>
      );
    case "short-answer":
    case "numerical":
      return (
        <div class="part">
          {line(0, label)}
          {unit}
        </div>
      );
    case "matching":
      return (
        <div class="matching">
          <div>
            {prompts.map((prompt, part) => (
              <label class="part">
                {text(prompt)}
                <select name={nameOf(part)}>
                  <option value="">–</option>
                  {choices.map((choice) => (
                    <option selected={valueOf(part) === choice.label}>{choice.label}</option>
                  ))}
                </select>
              </label>
            ))}
          </div>
          <div>
            {choices.map((choice) => (
              <div class="part">
                <b>{choice.label}</b>
                {text(choice.text)}
              </div>
            ))}
          </div>
        </div>
      );
    case "fill-in-blanks":
      return (
        <>
          {blanks.map((blank, part) => {
            const heading = `Blank ${part + 1} of question ${place + 1}`;
            return (
              <div class="part">
                ({part + 1}){blank.choices.length > 0 ? options(blank.choices, part, heading) : line(part, heading)}
              </div>
            );
          })}
        </>
      );
    default:
      return (
        <>
          {type === "multiple" && <p class="hint">Select all that apply.</p>}
          {options(choices, 0, label)}
        </>
      );
  }
}

/** The form names each question that it speaks for, since an empty choice is not posted. */
export function readDraft(form: Fields, questions: readonly PresentedQuestion[]): DraftAnswers {
  const spoken = new Set(form.all("place"));
  const entries = questions.flatMap((question, place) => {
    const parts = partCount(question);
    const answer =
      parts !== undefined
        ? Array.from({ length: parts }, (_, part) => form.raw(`q${place}.${part}`))
        : question.choices.length > 0
          ? form.all(`q${place}`).join("")
          : form.raw(`q${place}`);
    return spoken.has(String(place)) ? [[place, answer]] : [];
  });
  return parse(z.record(z.string(), answerSchema), Object.fromEntries(entries), "the answers");
}
