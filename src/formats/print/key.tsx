import { translateTruth } from "../../questions/words/languages.js";
import { PaperFrame, type Printable } from "./frame.js";
import { RichText, type ImageSource } from "./question.js";
import { useWords } from "./words-context.js";

/** Shows what a person needs for marking besides the key: the right choices' texts, accepted answers, or the rubric. */
export function KeyDetails({
  question,
  sourceOf,
}: {
  question: Printable["questions"][number];
  sourceOf: ImageSource;
}) {
  const words = useWords();
  const { format, rubric, blanks = [translateTruth(question, words)], unit = "" } = question;
  const renderText = (text: string) => <RichText text={text} context={{ format, sourceOf }} />;
  const parts = blanks.map(({ choices, answers = [] }) => [
    answers.length > 0 && (
      <bdi>
        {answers
          .map(({ text, value, tolerance, credit = 1 }) =>
            [text ?? value, tolerance ? `± ${tolerance}` : "", unit, credit < 1 ? `(${Math.round(100 * credit)}%)` : ""]
              .filter((word) => word !== "")
              .join(" "),
          )
          .join(` ${words.key.or} `)}
      </bdi>
    ),
    choices.filter(({ correct }) => correct).map(({ text }) => renderText(text)),
  ]);
  return (
    <>
      {parts.length === 1
        ? parts
        : parts.map((part, position) => (
            <div class="blank-key">
              ({position + 1}) {part}
            </div>
          ))}
      {rubric && renderText(rubric)}
    </>
  );
}

export function AnswerKey({ paper }: { paper: Printable }) {
  const { key } = paper.words;
  return (
    <PaperFrame paper={paper} kind="key">
      <table class="key">
        <thead>
          <tr>
            {[key.number, key.answer, key.details, key.points, key.question].map((heading) => (
              <th>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {paper.questions.map((question, position) => (
            <tr>
              <td>{position + 1}</td>
              <td class="answer" dir="auto">
                {[question.correct ?? key.essay].flat().join(question.blanks ? " | " : ", ")}
              </td>
              <td>
                <KeyDetails question={question} sourceOf={paper.sourceOf} />
              </td>
              <td>{question.dropped ? key.dropped : question.points}</td>
              <td class="id">{question.id}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </PaperFrame>
  );
}
