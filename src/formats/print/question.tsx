// One question as a candidate sees it, on screen and on paper.
import type { ComponentChildren } from "preact";
import { escapeHtml, textToHtml, withImageSources } from "../../questions/html.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { BLANK_MARKER } from "../../questions/question.js";
import { imagesBelow } from "../../questions/texts.js";
import { translateTruth } from "../../questions/words/languages.js";
import { count } from "../../questions/words/words.js";
import { findDirection, type Direction } from "./direction.js";
import { fitWideContent } from "./fit.js";
import { renderMaths } from "./maths.js";
import { max, textWidth } from "./widths.js";
import { useWords } from "./words-context.js";

/** Returns the `src` for an image's name, or undefined if the image has not been uploaded. */
export type ImageSource = (name: string) => string | undefined;

interface TextContext {
  format: PresentedQuestion["format"];
  sourceOf: ImageSource;
  /** The direction of the question that the text belongs to. */
  direction?: Direction;
}

const MISSING_IMAGE_PREFIX = "missing:";

const toMarkup = (text: string, format: TextContext["format"]) =>
  renderMaths(format === "plain" ? textToHtml(text) : text);

function addImages(html: string, sourceOf: ImageSource): string {
  const withImages = withImageSources(html, (name) => sourceOf(name) ?? MISSING_IMAGE_PREFIX + name);
  return withImages.replace(
    /<img src="missing:([^"]*)"(?:[^>"]|"[^"]*")*>/g,
    '<span class="missing">Missing image: $1</span>',
  );
}

/** All question text becomes markup through this component. Plain text is escaped. HTML was sanitised when stored. */
export function RichText({ text, context, blanks = false }: { text: string; context: TextContext; blanks?: boolean }) {
  const words = useWords();
  const withMaths = toMarkup(text, context.format);
  const direction = findDirection(withMaths, context.direction ?? words.direction) ?? "ltr";
  const markup = addImages(fitWideContent(withMaths), context.sourceOf);
  // Tags are matched too, so that a blank marker such as [[1]] inside an attribute is not replaced.
  const tagOrBlank = new RegExp(`<(?:[^>"]|"[^"]*")*>|${BLANK_MARKER.source}`, "g");
  const html = blanks
    ? markup.replace(tagOrBlank, (match, number?: string) =>
        number ? `<span class="gap">${escapeHtml(number)}</span>` : match,
      )
    : markup;
  return <div class="text" dir={direction} dangerouslySetInnerHTML={{ __html: html }} />;
}

export function Choices({
  choices,
  context,
  labelStyle,
}: {
  choices: PresentedQuestion["choices"];
  context: TextContext;
  labelStyle: string;
}) {
  const areShort = choices.every(({ text }) => text.length <= 32);
  // On paper, short choices stand side by side only if the longest fits on one line.
  const style = areShort ? `--longest:${max(choices.map(({ text }) => textWidth(text))).toFixed(1)}em` : undefined;
  return (
    <ol class={`choices ${labelStyle}${areShort ? " short" : ""}`} style={style}>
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
  const { labels } = useWords();
  switch (type) {
    case "short-answer":
    case "numerical":
      return (
        <p class={`written ${type}`}>
          <bdi>{labels.answer}</bdi> <span class="line" /> {unit && <bdi>{unit}</bdi>}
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

const HINTS: Partial<Record<PresentedQuestion["type"], "markAll" | "match">> = {
  multiple: "markAll",
  matching: "match",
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
  const words = useWords();
  const direction = findDirection(toMarkup(question.text, question.format), words.direction) ?? words.direction;
  const context = { format: question.format, sourceOf, direction };
  const hint = props.children ? undefined : HINTS[question.type];
  return (
    <section class="question" dir={direction}>
      <div class="number">{label}</div>
      <div class="body">
        <div class="stem">
          <RichText text={question.text} context={context} blanks={question.type === "fill-in-blanks"} />
          {showsPoints && (
            <span class="points" dir={words.direction}>
              {count(words, "points", question.points)}
            </span>
          )}
        </div>
        {imagesBelow(question).map(({ name, alt = "" }) => {
          const src = sourceOf(name);
          return (
            <figure>
              {src === undefined ? <span class="missing">Missing image: {name}</span> : <img src={src} alt={alt} />}
            </figure>
          );
        })}
        {[hint && words.hints[hint], props.scoringNote].map(
          (note) =>
            note && (
              <p class="hint">
                <bdi dir={words.direction}>{note}</bdi>
              </p>
            ),
        )}
        {props.children ?? <AnswerArea question={translateTruth(question, words)} context={context} />}
      </div>
    </section>
  );
}
