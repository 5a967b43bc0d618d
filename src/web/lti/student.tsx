import { QuizmintError } from "../../errors.js";
import { getExam } from "../../exams/exams.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { QuestionView } from "../../formats/print/question.js";
import { getActivityContext, listStudents, type ActivityContext } from "../../lti/activities.js";
import { loadAttempts, saveDraft, startAttempt, submitAttempt, type Attempt } from "../../lti/attempts.js";
import { bestResult } from "../../lti/grades.js";
import { percentOf } from "../../marks/gradebook.js";
import { loadImagesOf } from "../../printing/images.js";
import { presentQuestion } from "../../questions/present.js";
import { plural } from "../../wording.js";
import { attempt, isRefusal } from "../page.js";
import { Form, Hidden } from "../parts/form.js";
import { Facts } from "../parts/values.js";
import { Controls, readDraft } from "./answering.js";
import { Frame, sendFrame } from "./frame.js";
import { pathOf, studentSessions, type LtiRequest } from "./launch-sessions.js";

/** The cause would tell a student about the bank, so it goes to the instructor. */
export const NO_PAPER = "No paper can be made for you just now. Please tell your instructor, who can see why.";

const questionsOf = ({ paper }: Attempt) =>
  paper.items.map(({ question, orders }) => presentQuestion(question, orders, false));

async function paperOf({ db }: LtiRequest, { bank, activity }: ActivityContext, open: Attempt, ordinal: number) {
  const { instructions } = await getExam(db, bank, activity.exam);
  const images = (await loadImagesOf(db, bank, [open.paper]))(open.paper);
  // Embedded, since even an image's file name can give the answer away.
  const sourceOf = (name: string) => toDataUri(images.get(name));
  const questions = questionsOf(open);
  return (
    <>
      <p class="muted">
        {plural(questions.length, "question")} · Attempt {ordinal} of {Math.max(ordinal, activity.attempts)} ·{" "}
        <span class="paper-code">{open.paper.view.code}</span>
      </p>
      {instructions && (
        <p class="essay" dir="auto">
          {instructions}
        </p>
      )}
      <form method="post" id="paper" autocomplete="off">
        <Hidden values={{ attempt: String(open.number) }} />
        {/* Enter in a field presses the first button, and must not hand the paper in. */}
        <button hidden disabled />
        {questions.map((question, place) => (
          <article>
            <Hidden values={{ place: String(place) }} />
            <QuestionView
              question={question}
              label={`${place + 1}.`}
              sourceOf={sourceOf}
              showsPoints={questions.some(({ points }) => points !== 1)}
            >
              <Controls question={question} place={place} given={open.draft[place]} sourceOf={sourceOf} />
            </QuestionView>
          </article>
        ))}
        <div class="hand-in">
          <span id="saved" role="status" class="muted" />
          <button name="form" value="submit">
            Submit my answers
          </button>
        </div>
      </form>
    </>
  );
}

function Outcome({ attempts, allowed }: { attempts: Attempt[]; allowed: number }) {
  const [last, best] = [attempts.at(-1)!.result!, bestResult(attempts)!];
  return (
    <article>
      <h2>Your answers are in</h2>
      <Facts
        large
        facts={{
          [last.pending > 0 ? "Score so far" : "Score"]: `${last.score} of ${last.maxScore}`,
          "Your best": attempts.length > 1 && `${percentOf(best)}%`,
          "Attempts used": `${attempts.length} of ${Math.max(allowed, attempts.length)}`,
        }}
      />
      {last.pending > 0 && <p>Your instructor has yet to mark {plural(last.pending, "essay")}.</p>}
      {attempts.length < allowed && (
        <Form name="again" about={String(attempts.length)}>
          <button>Start attempt {attempts.length + 1}</button>
        </Form>
      )}
    </article>
  );
}

export async function serveStudent(call: LtiRequest): Promise<void> {
  const { db, request, response, form } = call;
  const seat = await studentSessions.get(db, request);
  const plainly = async <T,>(work: () => Promise<T>) => {
    const result = await attempt(work);
    if (isRefusal(result)) throw new QuizmintError(result.code, NO_PAPER);
    return result;
  };
  const place = await plainly(() => getActivityContext(db, seat));
  async function start(done: number): Promise<Attempt[]> {
    const [student] = await listStudents(db, place, seat.sub);
    if (!student) throw new QuizmintError("unauthenticated", "Open the activity again from your course.");
    await plainly(() => startAttempt(db, place, student, done));
    return loadAttempts(db, place, seat.sub);
  }

  let attempts = await loadAttempts(db, place, seat.sub);
  if (form) {
    const posted = attempts.find(({ number, isAnswered }) => String(number) === form.raw("attempt") && !isAnswered);
    const draft = posted && readDraft(form, questionsOf(posted));
    if (draft) await saveDraft(db, place, posted, draft);
    if (form.raw("form") === "save") return void response.status(draft ? 204 : 409).end();
    if (form.raw("form") === "again") await start(Number(form.raw("about")));
    else if (draft) await submitAttempt(db, place, posted, { ...posted.draft, ...draft });
    response.redirect(303, pathOf(call));
    return;
  }

  if (attempts.length === 0) attempts = await start(0);
  const last = attempts.at(-1)!;
  const content = last.isAnswered ? (
    <Outcome attempts={attempts} allowed={place.activity.attempts} />
  ) : (
    await paperOf(call, place, last, attempts.length)
  );
  sendFrame(response, <Frame title={place.activity.title ?? place.activity.exam}>{content}</Frame>);
}
