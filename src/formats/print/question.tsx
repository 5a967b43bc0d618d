// One question as a candidate sees it, on screen and on paper.
import type { ComponentChildren } from "preact";
import { escapeHtml, textToHtml, withImageSources } from "../../questions/html.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { BLANK_MARKER } from "../../questions/question.js";
import { imagesBelow, toPlainTextQuestion } from "../../questions/texts.js";
import { plural } from "../../wording.js";
import { renderMaths } from "./maths.js";

/** Returns the `src` for an image's name, or undefined if the image has not been uploaded. */
export type ImageSource = (name: string) => string | undefined;

interface TextContext {
  format: PresentedQuestion["format"];
  sourceOf: ImageSource;
}

const MISSING_IMAGE_PREFIX = "missing:";

function renderMarkup(text: string, { format, sourceOf }: TextContext): string {
  if (format === "plain") return renderMaths(textToHtml(text));
  const withImages = withImageSources(renderMaths(text), (name) => sourceOf(name) ?? MISSING_IMAGE_PREFIX + name);
  return withImages.replace(
    /<img src="missing:([^"]*)"(?:[^>"]|"[^"]*")*>/g,
    '<span class="missing">Missing image: $1</span>',
  );
}

/** All question text becomes markup through this component. Plain text is escaped. HTML was sanitised when stored. */
export function RichText({ text, context, blanks = false }: { text: string; context: TextContext; blanks?: boolean }) {
  const markup = renderMarkup(text, context);
  // Tags are matched too, so that a blank marker such as [[1]] inside an attribute is not replaced.
  const tagOrBlank = new RegExp(`<(?:[^>"]|"[^"]*")*>|${BLANK_MARKER.source}`, "g");
  const html = blanks
    ? markup.replace(tagOrBlank, (match, number?: string) =>
        number ? `<span class="gap">${escapeHtml(number)}</span>` : match,
      )
    : markup;
  return <div class="text" dir="auto" dangerouslySetInnerHTML={{ __html: html }} />;
}

function Choices({
  choices,
  context,
  labelStyle,
}: {
  choices: PresentedQuestion["choices"];
  context: TextContext;
  labelStyle: string;
}) {
  const areShort = choices.every(({ text }) => text.length <= 32);
  return (
    <ol class={`choices ${labelStyle}${areShort ? " short" : ""}`}>
      {choices.map(({ label, text, correct }) => (
        <li class={correct ? "right" : undefined}>
          <span class="label">{label}</span>
          <RichText text={text} context={context} />
        </li>
      ))}
    </ol>
  );
}

function AnswerArea({ question, context }: { question: PresentedQuestion; context: TextContext }) {
  const { type, choices, prompts = [], blanks = [], unit, points } = question;
  switch (type) {
    case "short-answer":
    case "numerical":
      return (
        <p class={`written ${type}`}>
          Answer: <span class="line" /> {unit}
        </p>
      );
    case "essay":
      return (
        <div class="lines">
          {Array.from({ length: Math.min(20, 6 + Math.ceil(points)) }, () => (
            <div />
          ))}
        </div>
      );
    case "matching":
      return (
        <div class="matching">
          <ol class="choices prompts">
            {prompts.map((prompt) => (
              <li>
                <span class="label" />
                <RichText text={prompt} context={context} />
              </li>
            ))}
          </ol>
          <Choices choices={choices} context={context} labelStyle="plain" />
        </div>
      );
    case "fill-in-blanks":
      return (
        <>
          {blanks.map(
            (blank, position) =>
              blank.choices.length > 0 && (
                <div class="blank">
                  <span>({position + 1})</span>
                  <Choices choices={blank.choices} context={context} labelStyle="round" />
                </div>
              ),
          )}
        </>
      );
    default:
      return <Choices choices={choices} context={context} labelStyle={type === "multiple" ? "square" : "round"} />;
  }
}

const STARTS_RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}]/u;

const HINTS: Partial<Record<PresentedQuestion["type"], string>> = {
  multiple: "Mark all that apply.",
  matching: "Write the matching letter in each box.",
};

export function QuestionView(props: {
  question: PresentedQuestion;
  label: string;
  sourceOf: ImageSource;
  showsPoints?: boolean;
  scoringNote?: string;
  /** Shown instead of the printed answer area, for example the inputs of an on-screen form. */
  children?: ComponentChildren;
}) {
  const { question, label, sourceOf, showsPoints } = props;
  const context = { format: question.format, sourceOf };
  return (
    <section class="question" dir={STARTS_RIGHT_TO_LEFT.test(toPlainTextQuestion(question).text) ? "rtl" : undefined}>
      <div class="number">{label}</div>
      <div class="body">
        {showsPoints && (
          <span class="points" dir="ltr">
            {plural(question.points, "point")}
          </span>
        )}
        <RichText text={question.text} context={context} blanks={question.type === "fill-in-blanks"} />
        {imagesBelow(question).map(({ name, alt = "" }) => {
          const src = sourceOf(name);
          return (
            <figure>
              {src === undefined ? <span class="missing">Missing image: {name}</span> : <img src={src} alt={alt} />}
            </figure>
          );
        })}
        {!props.children && HINTS[question.type] && (
          <p class="hint" dir="ltr">
            {HINTS[question.type]}
          </p>
        )}
        {props.scoringNote && (
          <p class="hint" dir="ltr">
            {props.scoringNote}
          </p>
        )}
        {props.children ?? <AnswerArea question={question} context={context} />}
      </div>
    </section>
  );
}
