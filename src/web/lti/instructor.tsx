import type { Db } from "../../db/client.js";
import { queueAllGrades } from "../../db/outbox.js";
import { QuizmintError } from "../../errors.js";
import { getCapacity } from "../../exams/capacity.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { PassageView } from "../../formats/print/passage.js";
import { sendDownload } from "../../http/download.js";
import { STATUS_BY_CODE } from "../../http/problems.js";
import { layOutItems } from "../../ledger/papers.js";
import { selectPapersAt } from "../../ledger/select-papers.js";
import {
  activityKey,
  getActivityContext,
  listStudents,
  type ActivityContext,
  type Student,
} from "../../lti/activities.js";
import { listAttempts, loadTotals, type ListedAttempt } from "../../lti/attempt-list.js";
import { issueForRoster, loadAttempts, type Attempt } from "../../lti/attempts.js";
import { bestResult } from "../../lti/grades.js";
import { percentOf } from "../../marks/gradebook.js";
import { getMarkHistory } from "../../marks/history.js";
import { findBrowser } from "../../printing/browser.js";
import { exportPapers, paperOptionsSchema } from "../../printing/export.js";
import { loadImagesOf } from "../../printing/images.js";
import { presentQuestion } from "../../questions/present.js";
import { labelCandidate } from "../../requests/candidate.js";
import { plural } from "../../wording.js";
import { BigNumber, DescriptionList, Table, Time } from "../components/data-display.js";
import { ActionButton } from "../components/form.js";
import { Card } from "../components/layout.js";
import { MarkedAnswer, markFromForm, MarkingGuide, readMarkTarget } from "../components/mark-form.js";
import { MarkHistory } from "../components/mark-history.js";
import { pickPage } from "../components/paged-rows.js";
import { QuestionPreview } from "../components/question-preview.js";
import type { FormFields } from "../form-fields.js";
import { catchQuizmintError, isQuizmintError } from "../page.js";
import { wordForPage } from "../wording.js";
import { FrameLayout, sendFramedPage } from "./frame.js";
import { getCurrentPath, instructorSessions, type LtiRequest } from "./launch-sessions.js";

const STUDENTS_PER_PAGE = 200;

function GradeDeliveryStatus({ student: { fault, dueAt, sent, sentAt } }: { student: Student }) {
  if (fault !== null)
    return (
      <div class="wide">
        <span class="badge bad">failed</span>
        <small>
          {fault}{" "}
          {dueAt && (
            <>
              Next try: <Time at={dueAt} />.
            </>
          )}
        </small>
      </div>
    );
  if (dueAt) return <span class="badge warn">waiting</span>;
  return sent !== null && sentAt ? (
    <>
      <span class="badge">sent</span> <Time at={sentAt} />
    </>
  ) : (
    <>–</>
  );
}

async function renderClassOverview(
  ltiRequest: LtiRequest,
  context: ActivityContext,
  attemptsBySub: Map<string, ListedAttempt[]>,
) {
  const { bank, activity } = context;
  const students = await listStudents(ltiRequest.db, context);
  const capacity = await catchQuizmintError(() => getCapacity(ltiRequest.db, bank, { exam: activity.exam }));
  const fault = isQuizmintError(capacity) ? wordForPage(capacity) : activity.fault;
  const attempts = [...attemptsBySub.values()].flat();
  const attemptsOf = ({ sub }: Student) => attemptsBySub.get(sub) ?? [];
  const page = pickPage(students, STUDENTS_PER_PAGE, ltiRequest.query, "page");
  const totals = await loadTotals(ltiRequest.db, context, page.rows.flatMap(attemptsOf));
  const rows = page.rows.map((student) => {
    const best = bestResult(attemptsOf(student).map(({ code }) => ({ result: totals.get(code) })));
    const papers = attemptsOf(student).map(({ code, isAnswered }) => (
      <div>
        <a class="paper-code" href={`?paper=${code}`}>
          {code}
        </a>{" "}
        {!isAnswered && <span class="badge plain">not submitted</span>}
      </div>
    ));
    return [
      <bdi>{labelCandidate({ ...student, candidate: student.name })}</bdi>,
      papers,
      best ? (
        <>
          {best.score} of {best.maxScore} ({percentOf(best)}%){" "}
          {best.pending > 0 && <span class="badge warn">essays to mark</span>}
        </>
      ) : (
        "–"
      ),
      <GradeDeliveryStatus student={student} />,
    ];
  });
  const toolbar = (
    <>
      {activity.rosterUrl && <ActionButton name="roster">Issue papers for the whole class</ActionButton>}
      {attempts.some(({ isAnswered }) => !isAnswered) && (
        <a class="button quiet" href="?print" target="_blank">
          Print the papers that are not submitted
        </a>
      )}
      {attempts.some(({ hasResponse }) => hasResponse) && (
        <ActionButton name="send">Send all grades again</ActionButton>
      )}
    </>
  );
  return (
    <>
      {fault && <div class="notice bad">Papers cannot be issued. {fault}</div>}
      {activity.lineItem === null && (
        <div class="notice">
          The LMS gradebook has no column for this activity, so the grades are only in Quizmint. Allow the activity to
          accept grades in the LMS, and then send the grades again.
        </div>
      )}
      <article>
        <DescriptionList
          large
          items={{
            Exam: activity.exam,
            Attempts: activity.attempts,
            Students: students.length,
            "Papers left": !isQuizmintError(capacity) && (
              <>
                {capacity.upperBound && "at most "}
                <BigNumber value={capacity.remaining} />
              </>
            ),
          }}
        />
      </article>
      <Card title="Papers and marks" toolbar={toolbar}>
        <Table
          label="Students"
          headings={["Student", "Papers", "Best mark", "In the gradebook"]}
          rows={rows}
          empty="No student has opened this exam yet."
        />
        {page.pager}
      </Card>
    </>
  );
}

async function renderPaper(ltiRequest: LtiRequest, { bank }: ActivityContext, { paper, result }: Attempt) {
  const images = await loadImagesOf(ltiRequest.db, bank, paper);
  const { code } = paper.view;
  const sourceOf = (name: string) => toDataUri(images.get(name));
  return (
    <>
      <Card
        title={`${labelCandidate(paper.view) ?? ""}: ${code}`}
        toolbar={
          <a class="button quiet" href={getCurrentPath(ltiRequest)}>
            Back to the class
          </a>
        }
      >
        {layOutItems(paper.items).map(({ keyed, orders, position, passage }) => (
          <div class="item">
            <PassageView passage={passage} sourceOf={sourceOf} />
            <QuestionPreview
              question={presentQuestion(keyed, orders, true)}
              label={`${position + 1}.`}
              sourceOf={sourceOf}
            />
            {result && (
              <MarkedAnswer code={code} marked={result.questions[position]!}>
                <MarkingGuide question={keyed} sourceOf={sourceOf} />
              </MarkedAnswer>
            )}
          </div>
        ))}
      </Card>
      <MarkHistory entries={await getMarkHistory(ltiRequest.db, bank, code)} />
    </>
  );
}

/**
 * Finds the attempt for a code. This is also the access check: an instructor may open only their own activity's papers.
 */
async function requireAttempt(db: Db, context: ActivityContext, code: string): Promise<Attempt> {
  const listed = [...(await listAttempts(db, context)).values()].flat().find((attempt) => attempt.code === code);
  const found = listed && (await loadAttempts(db, context, listed.sub)).find(({ paper }) => paper.view.code === code);
  if (!found) throw new QuizmintError("not-found", "This activity has no paper with that code.");
  return found;
}

/** Runs the posted action, and returns the notice for the instructor. Every action is safe to repeat. */
async function runAction(
  { db }: LtiRequest,
  context: ActivityContext,
  form: FormFields,
  actor: string,
): Promise<string> {
  if (form.raw("form") === "roster") {
    const { students, issued } = await issueForRoster(db, context);
    return `The course has ${plural(students, "student")}. Issued ${plural(issued, "paper")}.`;
  }
  if (form.raw("form") === "send")
    return queueAllGrades(db, activityKey(context)).then(() => "The grades are being sent to the LMS gradebook.");
  await requireAttempt(db, context, readMarkTarget(form).code);
  const { score, maxScore } = await markFromForm(db, context.bank, form, actor);
  return `The score is now ${score} of ${maxScore}.`;
}

export async function serveInstructor(ltiRequest: LtiRequest): Promise<void> {
  const { db, settings, request, response, query, form } = ltiRequest;
  const session = await instructorSessions.get(db, request);
  const contextBeforeAction = await getActivityContext(db, session);
  const outcome =
    form && (await catchQuizmintError(() => runAction(ltiRequest, contextBeforeAction, form, `${session.name} (LTI)`)));
  const context = form ? await getActivityContext(db, session) : contextBeforeAction;
  const attempts = await listAttempts(db, context);

  const unsubmitted = [...attempts.values()].flat().flatMap(({ position, isAnswered }) => (isAnswered ? [] : position));
  if (query.has("print") && unsubmitted.length > 0) {
    const options = paperOptionsSchema.parse({ format: findBrowser(settings) ? "pdf" : "html" });
    const papers = await selectPapersAt(db, context.bank, unsubmitted);
    return sendDownload(response, await exportPapers(db, context.bank, papers, options, settings));
  }
  const code = query.text("paper");
  const content = await (code === undefined
    ? renderClassOverview(ltiRequest, context, attempts)
    : renderPaper(ltiRequest, context, await requireAttempt(db, context, code)));
  const error = isQuizmintError(outcome) ? outcome : undefined;
  const renderState = {
    notice: typeof outcome === "string" ? { text: outcome } : undefined,
    posted: error && { form: form!, error },
  };
  sendFramedPage(
    response.status(error ? STATUS_BY_CODE[error.code] : 200),
    <FrameLayout title={context.activity.title ?? context.activity.exam}>{content}</FrameLayout>,
    renderState,
  );
}
