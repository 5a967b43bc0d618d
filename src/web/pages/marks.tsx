import { useContext } from "preact/hooks";
import type { Bank } from "../../banks/banks.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { percentOf } from "../../marks/gradebook.js";
import { importResponses } from "../../marks/import-responses.js";
import { markAgain } from "../../marks/mark-again.js";
import { getMarksOverview, type MarksOverview } from "../../marks/overview.js";
import { TOO_MANY_TO_REVIEW } from "../../marks/review.js";
import { adoptDifficulty, adoptionSchema, type Statistics } from "../../marks/statistics.js";
import { findBrowser } from "../../printing/browser.js";
import { labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, shorten } from "../../wording.js";
import { BarChart } from "../components/charts.js";
import { DescriptionList, LinkButton, Table } from "../components/data-display.js";
import { renderExamSelect } from "../components/exam-select.js";
import { ActionButton, Checkbox, FileDrop, Form, Input } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { ReviewNotices, WrongKeyNotices } from "../components/marks-notices.js";
import { pickPage } from "../components/paged-rows.js";
import { CodeLink } from "../components/papers.js";
import { changeScores, describeScoreChanges, previewActions } from "../components/score-preview.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, catchQuizmintError, isQuizmintError } from "../page.js";
import { bankPath, questionPath } from "../paths.js";
import { RenderContext } from "../render-context.js";
import { requireFile } from "../uploads.js";
import { wordForPage } from "../wording.js";

const ROWS_PER_PAGE = 200;

export const readSelection = (query: FormFields) => query.pick("exam", "batch");
export const parseSelection = (query: FormFields) => parse(ledgerFilterSchema, readSelection(query));

function MarksSummary({ results, papers }: Pick<MarksOverview, "results" | "papers">) {
  const percents = results.map(percentOf).sort((a, b) => a - b);
  const findBin = (percent: number) => Math.max(0, Math.min(9, Math.floor(percent / 10)));
  const bars = Array.from(
    { length: 10 },
    (_, bin) => [`${10 * bin}`, percents.filter((percent) => findBin(percent) === bin).length] as const,
  );
  return (
    <>
      <DescriptionList
        large
        items={{
          Answered: `${formatNumber(results.length)} of ${formatNumber(papers)}`,
          Mean: `${Math.round(percents.reduce((sum, percent) => sum + percent, 0) / results.length)}%`,
        }}
      />
      <BarChart
        title="Marks"
        note={`The marks are from ${percents[0]!}% to ${percents.at(-1)!}%.`}
        axis="Number of candidates, by mark in steps of 10%"
        bars={bars}
      />
    </>
  );
}

/** Lists the hardest questions first, because a wrong answer key looks like a question that nobody gets right. */
function QuestionStatisticsTable({
  bank,
  statistics,
  query,
}: {
  bank: Bank;
  statistics: Statistics[];
  query: FormFields;
}) {
  const hardestFirst = statistics.toSorted((a, b) => a.meanScore - b.meanScore || b.responses - a.responses);
  const { rows, pager } = pickPage(hardestFirst, ROWS_PER_PAGE, query, "questionsPage");
  return (
    <>
      <Table
        label="Questions"
        headings={["Question", "Responses", "Answered right", "Discrimination", "Choices picked"]}
        rows={rows.map(({ id, text, responses, shareCorrect, discrimination, choices, probablyWrongKey }) => [
          <div class="wide">
            <a href={questionPath(bank, id)} dir="auto">
              {shorten(text, 90) || id}
            </a>{" "}
            {probablyWrongKey && <span class="badge bad">key probably wrong</span>}
          </div>,
          responses,
          `${Math.round(100 * shareCorrect)}%`,
          discrimination?.toFixed(2) ?? "–",
          choices
            .filter(({ correct, picked }) => correct || picked > 0)
            .map(({ text: choice, correct, picked }) => (
              <span class={correct ? "badge" : "badge plain"}>
                {correct && "✓ "}
                {shorten(choice, 22)}: {picked}
              </span>
            )),
        ])}
      />
      {pager}
    </>
  );
}

/** Offered only after a sheet was refused for being all keys, so that nobody ticks it out of habit. */
function AllCorrectCheckbox() {
  const { posted } = useContext(RenderContext);
  const { problems = [] } = (posted?.error?.details ?? {}) as { problems?: Problem[] };
  if (!posted?.form.has("allCorrect") && !problems.some(({ option }) => option === "allCorrect")) return null;
  return (
    <Checkbox
      name="allCorrect"
      label="These are real responses"
      hint="Every candidate in this file really gave exactly the right answers."
    />
  );
}

const marksPage = bankPage({
  path: "/banks/:bank/marks",
  async view({ db, bank, query, settings }) {
    const selection = readSelection(query);
    const marked = await catchQuizmintError(() => getMarksOverview(db, bank, parseSelection(query)));
    const { papers, results, statistics, review } = isQuizmintError(marked)
      ? { papers: 0, results: [], statistics: [], review: undefined }
      : marked;
    const gradebook = pickPage(results, ROWS_PER_PAGE, query, "page");
    const pending = results.reduce((sum, result) => sum + result.pending, 0);
    const resultsFile = findBrowser(settings) ? "results.pdf" : "results.html";
    const gradebookPath = (format: string, layout?: string) =>
      bankPath(bank, "/gradebook", { ...selection, format, layout });
    return (
      <BankLayout bank={bank} title="Marks">
        <WrongKeyNotices bank={bank} statistics={statistics} />
        {review && <ReviewNotices bank={bank} selection={selection} review={review} />}
        {!review && results.length > 0 && <div class="notice">{TOO_MANY_TO_REVIEW}</div>}
        {pending > 0 && (
          <div class="notice">
            <a href={bankPath(bank, "/marks/essays", selection)}>Mark {plural(pending, "essay")}</a>. An essay counts as
            0 points until it is marked.
          </div>
        )}
        <div class="columns even">
          <Card title="Upload responses">
            <Form name="upload" upload progressLabel="Marking">
              <FileDrop
                name="file"
                label="Drop the filled-in response sheet here, or choose it"
                hint="Use an Excel or CSV file. Each row needs the code of a paper and the candidate's answers."
              />
              <Checkbox name="replace" label="Replace earlier responses if the file has different answers" />
              <Checkbox name="skipInvalid" label="Mark the valid rows even if other rows have errors" />
              <AllCorrectCheckbox />
              <details data-open-if-filled>
                <summary>More options</summary>
                <Input
                  name="encoding"
                  label="Text encoding"
                  hint="For a CSV file that is not Unicode. For example, windows-1250."
                />
              </details>
              <div class="buttons">
                <button>Upload and mark</button>
                {papers > 0 && (
                  <a href={bankPath(bank, "/download", { ...selection, file: "responses.xlsx" })}>
                    Get the response sheet
                  </a>
                )}
              </div>
            </Form>
          </Card>
          <Card title={selection.batch ? "This batch" : "Results"}>
            {!selection.batch && (
              <form class="filters">
                {await renderExamSelect(db, bank, selection.exam)}
                <button class="outline secondary">Show</button>
              </form>
            )}
            {results.length > 0 ? (
              <MarksSummary results={results} papers={papers} />
            ) : (
              <p class="muted">
                {isQuizmintError(marked) && marked.code !== "not-found"
                  ? wordForPage(marked)
                  : "There are no responses yet."}
              </p>
            )}
          </Card>
        </div>
        {results.length > 0 && (
          <>
            <Card
              title="Gradebook"
              toolbar={
                <>
                  <LinkButton href={bankPath(bank, "/download", { ...selection, file: resultsFile })}>
                    Print results
                  </LinkButton>
                  <LinkButton href={bankPath(bank, "/marks/gradebook", selection)}>For an LMS</LinkButton>
                  <LinkButton href={gradebookPath("xlsx", "by-question")}>By question</LinkButton>
                  <LinkButton href={gradebookPath("csv")}>CSV</LinkButton>
                  <LinkButton href={gradebookPath("xlsx")} isSecondary={false}>
                    Download for Excel
                  </LinkButton>
                </>
              }
            >
              <Table
                label="Gradebook"
                headings={["Candidate", "Code", "Score", "Percent"]}
                rows={gradebook.rows.map((result) => [
                  <bdi>{labelCandidate(result) ?? "–"}</bdi>,
                  <CodeLink code={result.code} />,
                  <>
                    {result.score} of {result.maxScore}{" "}
                    {result.pending > 0 && <span class="badge warn">essays to mark</span>}
                  </>,
                  `${percentOf(result)}%`,
                ])}
              />
              {gradebook.pager}
            </Card>
            <Card
              title="Questions, hardest first"
              toolbar={<ActionButton name="adopt">Set difficulties from these results</ActionButton>}
            >
              <p class="muted">Open a question to correct its answer key, or to leave it out of the marks.</p>
              <QuestionStatisticsTable query={query} bank={bank} statistics={statistics} />
            </Card>
          </>
        )}
      </BankLayout>
    );
  },
  actions: {
    async upload(pageRequest) {
      const { db, bank, caller, form, query } = pageRequest;
      const { filename, bytes } = requireFile(pageRequest);
      const options = {
        filename,
        encoding: form.text("encoding"),
        dryRun: false,
        replace: form.has("replace"),
        skipInvalid: form.has("skipInvalid"),
        allCorrect: form.has("allCorrect"),
      };
      const { added, replaced, unchanged, skipped, problems, toReview } = await importResponses(
        db,
        bank,
        bytes,
        options,
        caller.actor,
      );
      const rows = problems.filter(({ severity }) => severity === "error").map(({ row }) => row);
      const skippedText =
        skipped > 0
          ? ` Left out ${plural(skipped, "row")} with errors. Row numbers: ${shorten(rows.join(", "), 600)}.`
          : "";
      const [warning, ...more] = problems.filter(({ severity }) => severity === "warning");
      const warningText = warning
        ? ` ${shorten(wordForPage(warning), 400)}${more.length > 0 ? ` And ${plural(more.length, "more warning")}.` : ""}`
        : "";
      const reviewText =
        toReview.answers > 0 ? ` The file has ${plural(toReview.answers, "typed answer")} to look at.` : "";
      return {
        to: bankPath(bank, "/marks", readSelection(query)),
        notice: `Marked ${plural(added + replaced, "response")}${unchanged > 0 ? `, and found ${plural(unchanged, "response")} already recorded` : ""}.${reviewText}${skippedText}${warningText}`,
      };
    },
    ...previewActions,
    markAgain: (pageRequest) =>
      changeScores(pageRequest, {
        title: "Mark again with this version of Quizmint",
        async apply(db, options) {
          const { bank, query, caller } = pageRequest;
          const scores = await markAgain(db, bank, parseSelection(query), options, caller.actor);
          const notice = `The answers are marked again. ${describeScoreChanges(scores)}`;
          return {
            scores,
            redirect: { to: bankPath(bank, "/marks", readSelection(query)), notice },
            explanation: (
              <p>Each answer will be read again. The keys, and the marks that were given by hand, stay as they are.</p>
            ),
          };
        },
      }),
    async adopt({ db, bank, query }) {
      const adoption = adoptionSchema.parse({});
      const { length } = await adoptDifficulty(db, bank, parseSelection(query), adoption);
      return {
        to: bankPath(bank, "/marks", readSelection(query)),
        notice: `Changed the difficulty of ${plural(length, "question")}. Only questions with at least ${adoption.minResponses} responses can be changed.`,
      };
    },
  },
});

export const marksPages = [marksPage];
