import { KeyDetails } from "../../formats/print/key.js";
import { QuestionView, RichText, type ImageSource } from "../../formats/print/question.js";
import type { PresentedQuestion } from "../../questions/present.js";
import { describeScoring } from "../../questions/scoring-notes.js";

/** Shows a question as it is printed, with its answer key. */
export function QuestionPreview({
  question,
  label = "",
  sourceOf,
}: {
  question: PresentedQuestion;
  label?: string;
  sourceOf: ImageSource;
}) {
  const { type, correct, answers, blanks, feedback, format } = question;
  return (
    <div class="preview">
      <QuestionView
        question={question}
        label={label}
        sourceOf={sourceOf}
        showsPoints={question.points !== 1}
        scoringNote={describeScoring(question)}
      />
      {(answers ?? blanks) && (
        <div class="key-note">
          <b>Answer key:</b> <KeyDetails question={question} sourceOf={sourceOf} />
        </div>
      )}
      {type === "matching" && (
        <div class="key-note">
          <b>Answer key:</b> {[correct].flat().join(", ")}
        </div>
      )}
      {feedback && (
        <div class="key-note">
          <b>Feedback:</b> <RichText text={feedback} context={{ format, sourceOf }} />
        </div>
      )}
    </div>
  );
}
