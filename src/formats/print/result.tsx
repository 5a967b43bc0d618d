// A marked paper as its candidate gets it back: their answers, their marks and the feedback.
import { layOutPassages } from "../../questions/passage.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { translateTruth } from "../../questions/words/languages.js";
import { count, fill, type Words } from "../../questions/words/words.js";
import { PaperFrame, type Printable } from "./frame.js";
import { PassageView } from "./passage.js";
import { Choices, QuestionView, RichText, type ImageSource } from "./question.js";
import { SectionHeading } from "./section.js";
import { useWords } from "./words-context.js";

export interface MarkedQuestion {
  /** One entry for each prompt or blank, or a single entry. Choices are given by their letters. */
  given: (string | null)[];
  /** An answer that earns full marks, in the same form. It is undefined if it is not to be shown. */
  right?: string[];
  score: number | null;
  maxScore: number;
  dropped: boolean;
  comment?: string;
  feedback: { texts: string[]; format: PresentedQuestion["format"] };
}

export interface PrintableResult {
  score: number;
  maxScore: number;
  percent: number;
  pending: number;
  questions: MarkedQuestion[];
}

export const RESULT_STYLE = `
.total { margin: 0 0 1.1em; font-size: 1.3em; font-weight: 700; }
.total small { display: block; font-size: .75em; font-weight: 400; }
.paper .question:has(.marked.long) { break-inside: auto; }
.marked { margin: .45em 0 0; padding: .1em 0; padding-inline-start: .7em; border-inline-start: 3px solid #888; }
.marked table.answers { width: 100%; border-collapse: collapse; table-layout: fixed; }
.marked .answers > * > tr > * { padding: .1em 0; padding-inline-end: 1em; text-align: start; vertical-align: baseline; }
.marked .answers > thead th, .marked .caption { font-size: .85em; font-weight: 400; color: #555; }
.marked .answers .blank-number { width: 2em; }
.marked .picked { display: flex; gap: .5em; align-items: baseline; }
.marked .typed { white-space: pre-wrap; overflow-wrap: anywhere; }
.marked p.caption, .marked p.mark { margin: .25em 0 0; }
.marked .mark { font-weight: 700; }
`;

/** A question with a longer answer may continue on the next page. */
const MAX_UNBROKEN_LENGTH = 800;

const outOf = (words: Words, n: number, total: number) => fill(words, words.screen.outOf, { n, total });

interface AnswerProps {
  question: PresentedQuestion;
  marked: MarkedQuestion;
  sourceOf: ImageSource;
}

function Answers({ question, marked: { given, right }, sourceOf }: AnswerProps) {
  const words = useWords();
  const { prompts, blanks, format } = question;
  const context = { format, sourceOf };
  function renderAnswer(answer: string | null, place: number) {
    const { choices } = blanks?.[place] ?? question;
    if (answer === null) return <i>{words.result.noAnswer}</i>;
    if (choices.length === 0) return <bdi class="typed">{answer}</bdi>;
    return choices
      .filter(({ label }) => answer.includes(label))
      .map(({ label, text }) => (
        <div class="picked">
          <b>{label}</b>
          <RichText text={text} context={context} />
        </div>
      ));
  }
  return (
    <table class="answers">
      <thead>
        <tr>
          {(prompts ?? blanks) && <td class={blanks && "blank-number"} />}
          <th>{words.result.yourAnswer}</th>
          {right && <th>{words.result.rightAnswer}</th>}
        </tr>
      </thead>
      <tbody>
        {(prompts ?? blanks ?? [question]).map((_, place) => (
          <tr>
            {prompts && (
              <td>
                <RichText text={prompts[place]!} context={context} />
              </td>
            )}
            {blanks && <td>({place + 1})</td>}
            <td>{renderAnswer(given[place] ?? null, place)}</td>
            {right && <td>{renderAnswer(right[place]!, place)}</td>}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function describeMark({ score, maxScore, dropped }: MarkedQuestion, words: Words): string {
  if (score === null) return words.result.notMarked;
  if (dropped && maxScore === 0) return words.result.notCounted;
  const points = `${words.key.points}: ${outOf(words, score, maxScore)}`;
  if (dropped) return `${points} · ${words.result.fullCredit}`;
  return maxScore === 0 ? points : `${score >= maxScore ? "✓ " : score <= 0 ? "✗ " : ""}${points}`;
}

function MarkedAnswer({ question, marked, sourceOf }: AnswerProps) {
  const words = useWords();
  const { feedback, comment, given } = marked;
  const isLong = [...given, ...feedback.texts, comment].join("").length > MAX_UNBROKEN_LENGTH;
  return (
    <>
      {!question.prompts && question.choices.length > 0 && (
        <Choices choices={question.choices} context={{ format: question.format, sourceOf }} labelStyle="plain" />
      )}
      <div class={isLong ? "marked long" : "marked"}>
        <Answers question={question} marked={marked} sourceOf={sourceOf} />
        <p class="mark">
          <bdi dir={words.direction}>{describeMark(marked, words)}</bdi>
        </p>
        {(comment ?? feedback.texts[0]) && <p class="caption">{words.result.feedback}</p>}
        {comment && <RichText text={comment} context={{ format: "plain", sourceOf }} />}
        {feedback.texts.map((text) => (
          <RichText text={text} context={{ format: feedback.format, sourceOf }} />
        ))}
      </div>
    </>
  );
}

export function ResultView({ paper, result }: { paper: Printable; result: PrintableResult }) {
  const { words, sourceOf } = paper;
  const { score, maxScore, percent, pending } = result;
  return (
    <PaperFrame paper={paper} kind="result">
      <p class="total">
        {pending > 0 ? words.screen.scoreSoFar : words.screen.score}: {outOf(words, score, maxScore)}{" "}
        {pending > 0 ? (
          <small>{count(words, "essaysToMark", pending)}</small>
        ) : (
          <bdi dir="ltr">{fill(words, "({percent}%)", { percent })}</bdi>
        )}
      </p>
      {layOutPassages(paper.questions.length, paper.passages).map(({ position, passage }) => (
        <>
          <SectionHeading sections={paper.sections} position={position} />
          <PassageView passage={passage} sourceOf={sourceOf} />
          <QuestionView question={paper.questions[position]!} label={`${position + 1}.`} sourceOf={sourceOf}>
            <MarkedAnswer
              question={translateTruth(paper.questions[position]!, words)}
              marked={result.questions[position]!}
              sourceOf={sourceOf}
            />
          </QuestionView>
        </>
      ))}
    </PaperFrame>
  );
}
