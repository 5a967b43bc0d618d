import { queueAllGrades } from "../../db/outbox.js";
import { QuizmintError } from "../../errors.js";
import { getCapacity } from "../../exams/capacity.js";
import { toDataUri } from "../../formats/images/image-type.js";
import { sendDownload } from "../../http/download.js";
import { STATUS_BY_CODE } from "../../http/problems.js";
import { getActivityContext, keyOf, listStudents, type ActivityContext, type Student } from "../../lti/activities.js";
import { issueForRoster, loadAttempts, type Attempt } from "../../lti/attempts.js";
import { bestResult } from "../../lti/grades.js";
import { percentOf } from "../../marks/gradebook.js";
import { markByHand } from "../../marks/responses.js";
import { findBrowser } from "../../printing/browser.js";
import { exportPapers, paperOptionsSchema } from "../../printing/export.js";
import { loadImagesOf } from "../../printing/images.js";
import { presentQuestion } from "../../questions/present.js";
import { plural } from "../../wording.js";
import type { Fields } from "../fields.js";
import { attempt, isRefusal } from "../page.js";
import { ActionButton } from "../parts/form.js";
import { Card } from "../parts/layout.js";
import { Marked, readMarkForm } from "../parts/marking.js";
import { Preview } from "../parts/preview.js";
import { BigNumber, Facts, Table, Time } from "../parts/values.js";
import { wordForPage } from "../wording.js";
import { Frame, sendFrame } from "./frame.js";
import { instructorSessions, pathOf, type LtiRequest } from "./launch-sessions.js";

function Delivery({ student: { fault, dueAt, sent, sentAt } }: { student: Student }) {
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

async function overview(call: LtiRequest, place: ActivityContext, attempts: Attempt[]) {
  const { bank, activity } = place;
  const students = await listStudents(call.db, place);
  const capacity = await attempt(() => getCapacity(call.db, bank, { exam: activity.exam }));
  const fault = isRefusal(capacity) ? wordForPage(capacity) : activity.fault;
  const rows = students.map((student) => {
    const own = attempts.filter(({ sub }) => sub === student.sub);
    const best = bestResult(own);
    const papers = own.map(({ paper: { view }, isAnswered }) => (
      <div>
        <a class="paper-code" href={`?paper=${view.code}`}>
          {view.code}
        </a>{" "}
        {!isAnswered && <span class="badge plain">open</span>}
      </div>
    ));
    return [
      <bdi>{student.name}</bdi>,
      papers,
      best ? (
        <>
          {best.score} of {best.maxScore} ({percentOf(best)}%){" "}
          {best.pending > 0 && <span class="badge warn">to mark</span>}
        </>
      ) : (
        "–"
      ),
      <Delivery student={student} />,
    ];
  });
  const tools = (
    <>
      {activity.rosterUrl && <ActionButton name="roster">Issue papers for the whole class</ActionButton>}
      {attempts.some(({ isAnswered }) => !isAnswered) && (
        <a class="button quiet" href="?print" target="_blank">
          Print the open papers
        </a>
      )}
      {attempts.some(({ result }) => result) && <ActionButton name="send">Send all grades again</ActionButton>}
    </>
  );
  return (
    <>
      {fault && <div class="notice bad">Papers cannot be issued. {fault}</div>}
      {activity.lineItem === null && (
        <div class="notice">
          The LMS has no column for this activity, so grades stay here. Let it accept grades, and send them again.
        </div>
      )}
      <article>
        <Facts
          large
          facts={{
            Exam: activity.exam,
            Attempts: activity.attempts,
            Students: students.length,
            "Papers left": !isRefusal(capacity) && (
              <>
                {capacity.upperBound && "at most "}
                <BigNumber value={capacity.remaining} />
              </>
            ),
          }}
        />
      </article>
      <Card title="Papers and marks" tools={tools}>
        <Table
          label="Students"
          headings={["Student", "Papers", "Best mark", "In the gradebook"]}
          rows={rows}
          empty="No student has opened this exam yet."
        />
      </Card>
    </>
  );
}

async function paperView(call: LtiRequest, { bank }: ActivityContext, { paper, result }: Attempt) {
  const images = (await loadImagesOf(call.db, bank, [paper]))(paper);
  const { code, candidate } = paper.view;
  return (
    <Card
      title={`${candidate ?? ""}: ${code}`}
      tools={
        <a class="button quiet" href={pathOf(call)}>
          Back to the class
        </a>
      }
    >
      {paper.items.map(({ keyed, orders }, place) => (
        <div class="item">
          <Preview
            question={presentQuestion(keyed, orders, true)}
            label={`${place + 1}.`}
            sourceOf={(name) => toDataUri(images.get(name))}
          />
          {result && <Marked code={code} marked={result.questions[place]!} />}
        </div>
      ))}
    </Card>
  );
}

/** An instructor reaches only the papers of their own activity. */
function attemptOf(attempts: Attempt[], code: string): Attempt {
  const found = attempts.find(({ paper }) => paper.view.code === code);
  if (!found) throw new QuizmintError("not-found", "This activity has no such paper.");
  return found;
}

/** Each can be repeated without harm. Gives what to tell the instructor. */
async function act({ db }: LtiRequest, place: ActivityContext, form: Fields, actor: string): Promise<string> {
  if (form.raw("form") === "roster") {
    const { students, issued } = await issueForRoster(db, place);
    return `The course has ${plural(students, "student")}. Issued ${plural(issued, "paper")}.`;
  }
  if (form.raw("form") === "send") return queueAllGrades(db, keyOf(place)).then(() => "The grades are on their way.");
  const { code, id, mark } = readMarkForm(form);
  attemptOf(await loadAttempts(db, place), code);
  const { score, maxScore } = await markByHand(db, place.bank, code, id, mark, actor);
  return `The score is now ${score} of ${maxScore}.`;
}

export async function serveInstructor(call: LtiRequest): Promise<void> {
  const { db, settings, request, response, query, form } = call;
  const seat = await instructorSessions.get(db, request);
  const before = await getActivityContext(db, seat);
  const outcome = form && (await attempt(() => act(call, before, form, `${seat.name} (LTI)`)));
  const place = form ? await getActivityContext(db, seat) : before;
  const attempts = await loadAttempts(db, place);

  const open = attempts.flatMap(({ paper, isAnswered }) => (isAnswered ? [] : paper));
  if (query.isOn("print") && open.length > 0) {
    const options = paperOptionsSchema.parse({ format: findBrowser(settings) ? "pdf" : "html" });
    return sendDownload(response, await exportPapers(db, place.bank, open, options, settings));
  }
  const code = query.text("paper");
  const content = await (code === undefined
    ? overview(call, place, attempts)
    : paperView(call, place, attemptOf(attempts, code)));
  const refusal = isRefusal(outcome) ? outcome : undefined;
  const scene = {
    notice: typeof outcome === "string" ? { text: outcome } : undefined,
    posted: refusal && { form: form!, refusal },
  };
  sendFrame(
    response.status(refusal ? STATUS_BY_CODE[refusal.code] : 200),
    <Frame title={place.activity.title ?? place.activity.exam}>{content}</Frame>,
    scene,
  );
}
