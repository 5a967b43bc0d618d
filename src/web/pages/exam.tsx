import { isDeepStrictEqual } from "node:util";
import type { Section } from "../../assembly/blueprint.js";
import { showsSections } from "../../assembly/sections.js";
import { changeExam } from "../../editing/change-exam.js";
import { getCapacity } from "../../exams/capacity.js";
import { examChangeSchema } from "../../exams/change-exam.js";
import { getExam, listExams } from "../../exams/exams.js";
import { planExam, planQuerySchema } from "../../exams/plan.js";
import { describeOverlap, reportOnExam, type ExamReport } from "../../exams/report.js";
import { listBatches } from "../../ledger/batches.js";
import { listQuestionnaires } from "../../ledger/list.js";
import { LIMITS } from "../../limits.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, quote } from "../../wording.js";
import { listLogoOptions } from "../components/appearance-form.js";
import { BarChart, CapacitySummary, toHistogram } from "../components/charts.js";
import { DescriptionList, LinkButton, Table, Time } from "../components/data-display.js";
import { Form, Input } from "../components/form.js";
import { BatchTable, IssueForm, issueFromForm } from "../components/issue-form.js";
import { BankLayout, Card } from "../components/layout.js";
import { readRules, RuleInputs } from "../components/rules-form.js";
import {
  AskForPreview,
  changeScores,
  describeScoreChanges,
  NO_SCORE_CHANGES,
  previewActions,
} from "../components/score-preview.js";
import { describeScoring } from "../components/scoring-form.js";
import { bankPage, catchQuizmintError, isQuizmintError, type BankPageRequest } from "../page.js";
import { bankPath } from "../paths.js";
import { wordForPage } from "../wording.js";

const MAX_PAPERS_IN_CHARTS = 3000;

function describeSection({ pick, passages, per, topic, difficulty, tags, ids }: Section): string {
  return [
    `${plural(pick, "question")}${passages ? ` about each of ${plural(passages, "passage")}` : ""} from ${topic ? [topic].flat().join(per ? " and " : " or ") : per ? "each topic" : "any topic"}`,
    difficulty && [difficulty].flat().join(" or "),
    tags && `tagged ${tags.join(" and ")}`,
    ids && `limited to a list of ${plural(ids.length, "question")}`,
  ]
    .filter(Boolean)
    .join(", ");
}

function ReportCharts({ report: { use, overlap, difficulty } }: { report: ExamReport }) {
  const used = use.filter(({ count }) => count > 0).length;
  return (
    <div class="charts">
      <BarChart
        title="Question use"
        note={`${formatNumber(used)} of ${plural(use.length, "question")} used.`}
        axis="Number of questions, by how many papers use them"
        bars={toHistogram(use.map(({ count }) => [count, 1]))}
      />
      {overlap.distribution.length > 0 && (
        <BarChart
          title="Overlap"
          note={describeOverlap(overlap)}
          axis="Number of pairs of papers, by shared questions"
          bars={toHistogram(overlap.distribution.map(({ shared, pairs }) => [shared, pairs]))}
        />
      )}
      {difficulty && (
        <BarChart
          title="Difficulty"
          note={`Totals are from ${difficulty.min} to ${difficulty.max}. An easy question counts 1, a medium one 2 and a hard one 3.`}
          axis="Number of papers, by total difficulty"
          bars={toHistogram(difficulty.distribution.map(({ total, papers }) => [total, papers]))}
        />
      )}
    </div>
  );
}

async function describePlan({ db, bank, params, query }: BankPageRequest): Promise<string | undefined> {
  if (query.text("candidates") === undefined) return undefined;
  const plan = await catchQuizmintError(() =>
    planExam(db, bank, params.exam!, parse(planQuerySchema, query.pick("candidates"))),
  );
  if (isQuizmintError(plan)) return wordForPage(plan);
  const { found, proven } = plan.lowestMaxOverlap!;
  return found === null
    ? "Quizmint found no way to make that many papers under this exam's rules."
    : `An overlap limit of ${found} works for this many candidates.${found === proven ? " No lower limit is possible." : ""}`;
}

const examPage = bankPage({
  path: "/banks/:bank/exams/:exam",
  async view(pageRequest) {
    const { db, bank, params, query } = pageRequest;
    const exam = await getExam(db, bank, params.exam!);
    const capacity = await catchQuizmintError(() => getCapacity(db, bank, { exam: exam.slug }));
    const report = await catchQuizmintError(() => reportOnExam(db, bank, exam.slug, MAX_PAPERS_IN_CHARTS));
    return (
      <BankLayout bank={bank} title={exam.title}>
        <div class="columns">
          <Card title={exam.title}>
            <ul>
              {exam.sections.slice(0, 40).map((section) => (
                <li>
                  {section.title && (
                    <>
                      <b dir="auto">{section.title}</b>:{" "}
                    </>
                  )}
                  {describeSection(section)}
                </li>
              ))}
            </ul>
            {showsSections(exam) && <p class="muted">Each paper has these sections in order, under their headings.</p>}
            <IssueForm />
          </Card>
          <div>
            <Card title="Possible papers">
              {isQuizmintError(capacity) ? (
                <p class="error">{wordForPage(capacity)}</p>
              ) : (
                <CapacitySummary {...capacity} />
              )}
            </Card>
            <Card title="How low can the overlap limit be?">
              <form data-progress-label="Searching">
                <Input
                  name="candidates"
                  label="Number of candidates"
                  type="number"
                  value={query.text("candidates")}
                  required
                  hint={await describePlan(pageRequest)}
                />
                <button class="outline secondary">Find the lowest limit</button>
              </form>
            </Card>
          </div>
        </div>
        {!isQuizmintError(report) && report.issued > 0 && (
          <Card
            title={`${report.issued === MAX_PAPERS_IN_CHARTS ? "The latest " : ""}${plural(report.issued, "paper")}`}
            toolbar={<LinkButton href={bankPath(bank, "/marks", { exam: exam.slug })}>Marks</LinkButton>}
          >
            <ReportCharts report={report} />
            <BatchTable bank={bank} batches={await listBatches(db, bank, exam.slug, 10)} />
          </Card>
        )}
        <Card title="Rules">
          <Form name="change" progressLabel="Checking the rules">
            <Input name="title" label="Title" value={exam.title} required />
            <RuleInputs
              exam={exam}
              exams={(await listExams(db, bank, { limit: LIMITS.itemsPerPage })).data}
              images={await listLogoOptions(db, bank)}
            />
            <AskForPreview />
            <button class="outline secondary">Save the rules</button>
          </Form>
        </Card>
      </BankLayout>
    );
  },
  actions: {
    issue: issueFromForm,
    ...previewActions,
    async change(pageRequest) {
      const { db, bank, params, form, caller } = pageRequest;
      const exam = await getExam(db, bank, params.exam!);
      // Unchanged rules are left out, so that an exam that can no longer be issued can still be given another scoring.
      const changedRules = Object.entries(readRules(form, exam)).filter(
        ([rule, value]) => !isDeepStrictEqual(value ?? undefined, exam[rule as keyof typeof exam]),
      );
      const changes = parse(examChangeSchema, { title: form.raw("title"), ...Object.fromEntries(changedRules) });
      const scoring = changes.scoring ?? undefined;
      return changeScores(pageRequest, {
        title: `Change the scoring of ${quote(exam.title)}`,
        needsPreview:
          changes.scoring !== undefined &&
          (await listQuestionnaires(db, bank, { exam: exam.slug, limit: 1 })).data.length > 0,
        async apply(tx, options) {
          const { regrade } = await changeExam(tx, bank, exam.slug, changes, options, caller.actor);
          const notice = `The rules are saved.${regrade ? ` ${describeScoreChanges(regrade)}` : ""}`;
          return {
            scores: regrade ?? NO_SCORE_CHANGES,
            redirect: { to: bankPath(bank, `/exams/${exam.slug}`), notice },
            explanation: (
              <>
                <DescriptionList items={{ Before: describeScoring(exam.scoring), After: describeScoring(scoring) }} />
                <p>
                  Every paper of this exam will be marked by the new rule. Papers that are already printed still state
                  the old one. A question that has its own rule keeps it.
                </p>
              </>
            ),
          };
        },
      });
    },
  },
});

const examsPage = bankPage({
  path: "/banks/:bank/exams",
  view: async ({ db, bank }) => (
    <BankLayout bank={bank} title="Exams">
      <Card
        title="Exams"
        toolbar={
          <LinkButton href={bankPath(bank, "/exams/+new")} isSecondary={false}>
            Build an exam
          </LinkButton>
        }
      >
        <Table
          label="Exams"
          headings={["Exam", "Sections", "Overlap limit", "Created"]}
          empty="This bank has no exams yet. An exam says how many questions to pick from each topic, and has rules that keep the papers fair."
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
