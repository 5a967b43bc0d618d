import type { Section } from "../../assembly/blueprint.js";
import { getCapacity } from "../../exams/capacity.js";
import { changeExam, examChangeSchema } from "../../exams/change-exam.js";
import { getExam, listExams } from "../../exams/exams.js";
import { planExam, planQuerySchema } from "../../exams/plan.js";
import { reportOnExam, type ExamReport } from "../../exams/report.js";
import { listBatches } from "../../ledger/batches.js";
import { LIMITS } from "../../limits.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import { attempt, bankPage, isRefusal, type BankPageRequest } from "../page.js";
import { BarChart, binned, Capacity } from "../parts/charts.js";
import { Form, Input } from "../parts/form.js";
import { Batches, IssueForm, issueFromForm } from "../parts/issuing.js";
import { BankLayout, Card } from "../parts/layout.js";
import { readRules, RuleInputs } from "../parts/rules-form.js";
import { LinkButton, Table, Time } from "../parts/values.js";
import { bankPath } from "../paths.js";
import { wordForPage } from "../wording.js";

const MOST_PICTURED = 3000;

function describeSection({ pick, per, topic, difficulty, tags, ids }: Section): string {
  return [
    `${plural(pick, "question")} from ${topic ? [topic].flat().join(per ? " and " : " or ") : per ? "each topic" : "any topic"}`,
    difficulty && [difficulty].flat().join(" or "),
    tags && `tagged ${tags.join(" and ")}`,
    ids && `among ${plural(ids.length, "id")}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function Pictures({ report: { use, overlap, difficulty } }: { report: ExamReport }) {
  const used = use.filter(({ count }) => count > 0).length;
  return (
    <div class="charts">
      <BarChart
        title="Question use"
        note={`${formatNumber(used)} of ${plural(use.length, "question")} used.`}
        axis="Questions, by how many papers have them"
        bars={binned(use.map(({ count }) => [count, 1]))}
      />
      {overlap.distribution.length > 0 && (
        <BarChart
          title="Overlap"
          note={`Two papers share at most ${overlap.max}, and ${overlap.mean.toFixed(1)} on average.`}
          axis="Pairs of papers, by questions shared"
          bars={binned(overlap.distribution.map(({ shared, pairs }) => [shared, pairs]))}
        />
      )}
      {difficulty && (
        <BarChart
          title="Difficulty"
          note={`From ${difficulty.min} to ${difficulty.max}, with easy as 1 and hard as 3.`}
          axis="Papers, by total difficulty"
          bars={binned(difficulty.distribution.map(({ total, papers }) => [total, papers]))}
        />
      )}
    </div>
  );
}

async function describePlan({ db, bank, params, query }: BankPageRequest): Promise<string | undefined> {
  if (query.text("candidates") === undefined) return undefined;
  const plan = await attempt(() => planExam(db, bank, params.exam!, parse(planQuerySchema, query.pick("candidates"))));
  if (isRefusal(plan)) return wordForPage(plan);
  const { found, proven } = plan.lowestMaxOverlap!;
  return found === null
    ? "No batch of that many was found."
    : `An overlap limit of ${found} works${found === proven ? ", and no lower one can" : ""}.`;
}

const examPage = bankPage({
  path: "/banks/:bank/exams/:exam",
  async view(visit) {
    const { db, bank, params, query } = visit;
    const exam = await getExam(db, bank, params.exam!);
    const capacity = await attempt(() => getCapacity(db, bank, { exam: exam.slug }));
    const report = await attempt(() => reportOnExam(db, bank, exam.slug, MOST_PICTURED));
    return (
      <BankLayout bank={bank} title={exam.title}>
        <div class="columns">
          <Card title={exam.title}>
            <ul>
              {exam.sections.slice(0, 40).map((section) => (
                <li>{describeSection(section)}</li>
              ))}
            </ul>
            <IssueForm />
          </Card>
          <div>
            <Card title="Capacity">
              {isRefusal(capacity) ? <p class="error">{wordForPage(capacity)}</p> : <Capacity {...capacity} />}
            </Card>
            <Card title="How little can papers overlap?">
              <form data-busy="Searching">
                <Input
                  name="candidates"
                  label="For this many candidates"
                  type="number"
                  value={query.text("candidates")}
                  required
                  hint={await describePlan(visit)}
                />
                <button class="outline secondary">Find the lowest limit</button>
              </form>
            </Card>
          </div>
        </div>
        {!isRefusal(report) && report.issued > 0 && (
          <Card
            title={`${report.issued === MOST_PICTURED ? "The latest " : ""}${plural(report.issued, "paper")}`}
            tools={<LinkButton href={bankPath(bank, "/marks", { exam: exam.slug })}>Marks</LinkButton>}
          >
            <Pictures report={report} />
            <Batches bank={bank} batches={await listBatches(db, bank, exam.slug, 10)} />
          </Card>
        )}
        <Card title="Rules">
          <Form name="change" busy="Checking the rules">
            <Input name="title" label="Title" value={exam.title} required />
            <RuleInputs exam={exam} />
            <button class="outline secondary">Save the rules</button>
          </Form>
        </Card>
      </BankLayout>
    );
  },
  actions: {
    issue: issueFromForm,
    async change({ db, bank, params, form }) {
      const exam = await getExam(db, bank, params.exam!);
      await changeExam(
        db,
        bank,
        exam.slug,
        parse(examChangeSchema, { title: form.raw("title"), ...readRules(form, exam) }),
      );
      return { to: bankPath(bank, `/exams/${exam.slug}`), notice: "The rules are saved." };
    },
  },
});

const examsPage = bankPage({
  path: "/banks/:bank/exams",
  view: async ({ db, bank }) => (
    <BankLayout bank={bank} title="Exams">
      <Card
        title="Exams"
        tools={
          <LinkButton href={bankPath(bank, "/exams/+new")} quiet={false}>
            Build an exam
          </LinkButton>
        }
      >
        <Table
          label="Exams"
          headings={["Exam", "Sections", "Overlap limit", "Created"]}
          empty="An exam is a saved recipe for papers: so many questions from each topic, and rules that keep them fair."
          rows={(await listExams(db, bank, { limit: LIMITS.itemsPerPage })).data.map(
            ({ slug, title, sections, maxOverlap, createdAt }) => [
              <a href={bankPath(bank, `/exams/${slug}`)}>{title}</a>,
              sections.length === 1 ? describeSection(sections[0]!) : plural(sections.length, "section"),
              maxOverlap ?? "–",
              <Time at={createdAt} />,
            ],
          )}
        />
      </Card>
    </BankLayout>
  ),
});

export const examPages = [examsPage, examPage];
