import { QuizmintError } from "../../errors.js";
import { getExam } from "../../exams/exams.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { PassageView } from "../../formats/print/passage.js";
import { QuestionView } from "../../formats/print/question.js";
import { SectionHeading } from "../../formats/print/section.js";
import { useWords, WordsContext } from "../../formats/print/words-context.js";
import { loadFrame } from "../../ledger/paper-frame.js";
import { getActivityContext, listStudents, type ActivityContext } from "../../lti/activities.js";
import { loadAttempts, saveDraft, startAttempt, submitAttempt, type Attempt } from "../../lti/attempts.js";
import { bestResult } from "../../lti/grades.js";
import { percentOf } from "../../marks/gradebook.js";
import { loadImagesOf } from "../../printing/images.js";
import { layOutPassages, presentPassages } from "../../questions/passage.js";
import { presentQuestion } from "../../questions/present.js";
import { placeScoringNotes } from "../../questions/scoring-notes.js";
import { ENGLISH, wordsFor } from "../../questions/words/languages.js";
import { count, fill, type Words } from "../../questions/words/words.js";
import { DescriptionList } from "../components/data-display.js";
import { Form, HiddenFields } from "../components/form.js";
import { catchQuizmintError, isQuizmintError } from "../page.js";
import { AnswerInputs, readDraft } from "./answer-inputs.js";
import { FrameLayout, sendFramedPage } from "./frame.js";
import { getCurrentPath, studentSessions, type LtiRequest } from "./launch-sessions.js";

/**
 * Students get this message instead of the real error, which could reveal details of the bank. The instructor sees the
 * real error.
 */
export const NO_PAPER_MESSAGE = ENGLISH.screen.noPaper;

const presentQuestions = ({ paper }: Attempt) =>
  paper.items.map(({ question, orders }) => presentQuestion(question, orders, false));

async function renderPaper(
  { db }: LtiRequest,
  { bank, activity }: ActivityContext,
  openAttempt: Attempt,
  attemptNumber: number,
  words: Words,
) {
  const { instructions, sections } = await loadFrame(db, bank, openAttempt.paper);
  const images = await loadImagesOf(db, bank, openAttempt.paper);
  // Images are embedded as data URIs, because even an image's file name can reveal the answer.
  const sourceOf = (name: string) => toDataUri(images.get(name));
  const questions = presentQuestions(openAttempt);
  const notes = placeScoringNotes(questions, words);
  return (
    <>
      <p class="muted">
        {count(words, "questions", questions.length)} ·{" "}
        {fill(words, words.screen.attempt, { n: attemptNumber, total: Math.max(attemptNumber, activity.attempts) })} ·{" "}
        <span dir="ltr" class="paper-code">
          {openAttempt.paper.view.code}
        </span>
      </p>
      {instructions && (
        <p class="essay" dir="auto">
          {instructions}
        </p>
      )}
      {notes.atTop.map((note) => (
        <p>
          <strong>{note}</strong>
        </p>
      ))}
      <form method="post" id="paper" autocomplete="off">
        <HiddenFields values={{ attempt: String(openAttempt.number) }} />
        {/* The Enter key activates a form's first button. This disabled one stops it from submitting the paper. */}
        <button hidden disabled />
        {layOutPassages(questions.length, presentPassages(openAttempt.paper.items)).map(({ position, passage }) => (
          <>
            <SectionHeading sections={sections} position={position} />
            <PassageView passage={passage} sourceOf={sourceOf} />
            <article>
              <HiddenFields values={{ place: String(position) }} />
              <QuestionView
                question={questions[position]!}
                label={`${position + 1}.`}
                sourceOf={sourceOf}
                showsPoints={questions.some(({ points }) => points !== 1)}
                scoringNote={notes.atQuestion[position]}
              >
                <AnswerInputs
                  question={questions[position]!}
                  position={position}
                  answer={openAttempt.draft[position]}
                  sourceOf={sourceOf}
                />
              </QuestionView>
            </article>
          </>
        ))}
        <div class="submit-bar">
          <span id="saved" role="status" class="muted" data-words={JSON.stringify(words.saving)} />
          <button name="form" value="submit">
            {words.screen.submit}
          </button>
        </div>
      </form>
    </>
  );
}

function AttemptResult({ attempts, allowed }: { attempts: Attempt[]; allowed: number }) {
  const [last, best] = [attempts.at(-1)!.result!, bestResult(attempts)!];
  const words = useWords();
  const { screen } = words;
  const outOf = (n: number, total: number) => fill(words, screen.outOf, { n, total });
  return (
    <article>
      <h2>{screen.submitted}</h2>
      <DescriptionList
        large
        items={{
          [last.pending > 0 ? screen.scoreSoFar : screen.score]: outOf(last.score, last.maxScore),
          [screen.best]: attempts.length > 1 && `${percentOf(best)}%`,
          [screen.attemptsUsed]: outOf(attempts.length, Math.max(allowed, attempts.length)),
        }}
      />
      {last.pending > 0 && <p>{count(words, "essaysToMark", last.pending)}</p>}
      {attempts.length < allowed && (
        <Form name="again" about={String(attempts.length)}>
          <button>{fill(words, screen.startAttempt, { n: attempts.length + 1 })}</button>
        </Form>
      )}
    </article>
  );
}

export async function serveStudent(ltiRequest: LtiRequest): Promise<void> {
  const { db, request, response, form } = ltiRequest;
  const session = await studentSessions.get(db, request);
  const hideErrorDetails = async <T,>(work: () => Promise<T>, message = NO_PAPER_MESSAGE) => {
    const result = await catchQuizmintError(work);
    if (isQuizmintError(result)) throw new QuizmintError(result.code, message);
    return result;
  };
  const context = await hideErrorDetails(() => getActivityContext(db, session));
  const { language } = await hideErrorDetails(() => getExam(db, context.bank, context.activity.exam));
  const words = wordsFor(language);
  async function startNextAttempt(attemptsUsed: number): Promise<Attempt[]> {
    const [student] = await listStudents(db, context, session.sub);
    if (!student) throw new QuizmintError("unauthenticated", "Open the activity again from your course.");
    await hideErrorDetails(() => startAttempt(db, context, student, attemptsUsed), words.screen.noPaper);
    return loadAttempts(db, context, session.sub);
  }

  let attempts = await loadAttempts(db, context, session.sub);
  if (form) {
    const posted = attempts.find(({ number, isAnswered }) => String(number) === form.raw("attempt") && !isAnswered);
    const draft = posted && readDraft(form, presentQuestions(posted));
    if (draft) await saveDraft(db, context, posted, draft);
    if (form.raw("form") === "save") return void response.status(draft ? 204 : 409).end();
    if (form.raw("form") === "again") await startNextAttempt(Number(form.raw("about")));
    else if (draft) await submitAttempt(db, context, posted, { ...posted.draft, ...draft });
    response.redirect(303, getCurrentPath(ltiRequest));
    return;
  }

  if (attempts.length === 0) attempts = await startNextAttempt(0);
  const last = attempts.at(-1)!;
  const content = last.isAnswered ? (
    <AttemptResult attempts={attempts} allowed={context.activity.attempts} />
  ) : (
    await renderPaper(ltiRequest, context, last, attempts.length, words)
  );
  sendFramedPage(
    response,
    <WordsContext.Provider value={words}>
      <FrameLayout title={context.activity.title ?? context.activity.exam}>{content}</FrameLayout>
    </WordsContext.Provider>,
  );
}
