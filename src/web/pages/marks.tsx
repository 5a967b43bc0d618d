import type { Bank } from "../../banks/banks.js";
import { ledgerFilterSchema } from "../../ledger/list.js";
import { markPapers, percentOf, writeGradebook } from "../../marks/gradebook.js";
import { importResponses } from "../../marks/import-responses.js";
import type { Result } from "../../marks/result.js";
import { adoptDifficulty, adoptionSchema, statisticsOf, type Statistics } from "../../marks/statistics.js";
import { tableOptionsSchema } from "../../printing/export.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, shorten } from "../../wording.js";
import type { Fields } from "../fields.js";
import { attempt, bankPage, fieldError, isRefusal } from "../page.js";
import { BarChart } from "../parts/charts.js";
import { loadExamSelect } from "../parts/exam-select.js";
import { ActionButton, Checkbox, FileDrop, Form } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { CodeLink } from "../parts/papers.js";
import { Facts, LinkButton, Table } from "../parts/values.js";
import { bankPath, questionPath } from "../paths.js";
import { requireFile } from "../uploads.js";
import { wordForPage } from "../wording.js";

const MOST_ROWS = 200;

export const whichOf = (query: Fields) => query.pick("exam", "batch");
export const selectionOf = (query: Fields) => parse(ledgerFilterSchema, whichOf(query));

function Summary({ results, papers }: { results: Result[]; papers: number }) {
  const percents = results.map(percentOf).sort((a, b) => a - b);
  const tenth = (percent: number) => Math.max(0, Math.min(9, Math.floor(percent / 10)));
  const bars = Array.from(
    { length: 10 },
    (_, bin) => [`${10 * bin}`, percents.filter((percent) => tenth(percent) === bin).length] as const,
  );
  return (
    <>
      <Facts
        large
        facts={{
          Answered: `${formatNumber(results.length)} of ${formatNumber(papers)}`,
          Mean: `${Math.round(percents.reduce((sum, percent) => sum + percent, 0) / results.length)}%`,
        }}
      />
      <BarChart
        title="Marks"
        note={`From ${percents[0]!}% to ${percents.at(-1)!}%.`}
        axis="Candidates, by percent, in tens"
        bars={bars}
      />
    </>
  );
}

/** The hardest first, since a wrong key shows as a question that nobody gets right. */
function Questions({ bank, statistics }: { bank: Bank; statistics: Statistics[] }) {
  const rows = statistics
    .toSorted((a, b) => a.meanScore - b.meanScore || b.responses - a.responses)
    .slice(0, MOST_ROWS);
  return (
    <Table
      label="Questions"
      headings={["Question", "Responses", "Right", "Discrimination", "Picked"]}
      rows={rows.map(({ id, text, responses, shareCorrect, discrimination, choices }) => [
        <div class="wide">
          <a href={questionPath(bank, id)} dir="auto">
            {shorten(text, 90) || id}
          </a>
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
  );
}

const marksPage = bankPage({
  path: "/banks/:bank/marks",
  async view({ db, bank, query }) {
    const which = whichOf(query);
    const marked = await attempt(() => markPapers(db, bank, selectionOf(query)));
    const papers = isRefusal(marked) ? [] : marked;
    const results = papers.flatMap(({ result }) => result ?? []);
    const pending = results.reduce((sum, result) => sum + result.pending, 0);
    const gradebook = (format: string) => bankPath(bank, "/gradebook", { ...which, format });
    return (
      <BankLayout bank={bank} title="Marks">
        {pending > 0 && (
          <div class="notice">
            <a href={bankPath(bank, "/marks/essays", which)}>Mark {plural(pending, "essay")}</a>, which until then count
            0.
          </div>
        )}
        <div class="columns even">
          <Card title="Upload responses">
            <Form name="upload" upload busy="Marking">
              <FileDrop
                name="file"
                label="Drop the filled-in response sheet here, or choose it"
                hint="Excel or CSV, with a code and its answers in each row."
              />
              <Checkbox name="replace" label="Replace earlier responses that differ" />
              <Checkbox name="skipInvalid" label="Take the good rows even if some are wrong" />
              <div class="buttons">
                <button>Upload and mark</button>
                {papers.length > 0 && (
                  <a href={bankPath(bank, "/download", { ...which, file: "responses.xlsx" })}>Get the response sheet</a>
                )}
              </div>
            </Form>
          </Card>
          <Card title={which.batch ? "This batch" : "Results"}>
            {!which.batch && (
              <form class="filters">
                {await loadExamSelect(db, bank, which.exam)}
                <button class="outline secondary">Show</button>
              </form>
            )}
            {results.length > 0 ? (
              <Summary results={results} papers={papers.length} />
            ) : (
              <p class="muted">
                {isRefusal(marked) && marked.code !== "not-found" ? wordForPage(marked) : "There are no responses yet."}
              </p>
            )}
          </Card>
        </div>
        {results.length > 0 && (
          <>
            <Card
              title="Gradebook"
              tools={
                <>
                  <LinkButton href={gradebook("csv")}>CSV</LinkButton>
                  <LinkButton href={gradebook("xlsx")} quiet={false}>
                    Download for Excel
                  </LinkButton>
                </>
              }
            >
              <Table
                label="Gradebook"
                headings={["Candidate", "Code", "Score", "Percent"]}
                rows={results.slice(0, MOST_ROWS).map((result) => [
                  <bdi>{result.candidate ?? "–"}</bdi>,
                  <CodeLink code={result.code} />,
                  <>
                    {result.score} of {result.maxScore} {result.pending > 0 && <span class="badge warn">to mark</span>}
                  </>,
                  `${percentOf(result)}%`,
                ])}
              />
              {results.length > MOST_ROWS && <p class="muted">The download has all {formatNumber(results.length)}.</p>}
            </Card>
            <Card
              title="Questions, hardest first"
              tools={<ActionButton name="adopt">Adopt the measured difficulty</ActionButton>}
            >
              <p class="muted">Open a question to fix its key or drop it. Every paper that had it is marked again.</p>
              <Questions bank={bank} statistics={await statisticsOf(papers)} />
            </Card>
          </>
        )}
      </BankLayout>
    );
  },
  actions: {
    async upload(visit) {
      const { db, bank, caller, form, query } = visit;
      const { filename, bytes } = requireFile(visit);
      if (filename.includes("key-table"))
        throw fieldError(
          "file",
          "This is named like the key table, which would give everyone full marks. Upload the response sheet, or rename the file.",
        );
      const options = { filename, dryRun: false, replace: form.isOn("replace"), skipInvalid: form.isOn("skipInvalid") };
      const { added, replaced, unchanged, skipped, problems } = await importResponses(
        db,
        bank,
        bytes,
        options,
        caller.actor,
      );
      const rows = problems.filter(({ severity }) => severity === "error").map(({ row }) => row);
      const rest = skipped > 0 ? ` Left out ${plural(skipped, "row")}: ${shorten(rows.join(", "), 600)}.` : "";
      const [warning, ...more] = problems.filter(({ severity }) => severity === "warning");
      const doubts = warning
        ? ` ${shorten(wordForPage(warning), 400)}${more.length > 0 ? ` And ${plural(more.length, "more warning")}.` : ""}`
        : "";
      return {
        to: bankPath(bank, "/marks", whichOf(query)),
        notice: `Marked ${plural(added + replaced, "response")}${unchanged > 0 ? `, and ${formatNumber(unchanged)} had been before` : ""}.${rest}${doubts}`,
      };
    },
    async adopt({ db, bank, query }) {
      const adoption = adoptionSchema.parse({});
      const { length } = await adoptDifficulty(db, bank, selectionOf(query), adoption);
      return {
        to: bankPath(bank, "/marks", whichOf(query)),
        notice: `Changed the difficulty of ${plural(length, "question")}, among those with at least ${adoption.minResponses} responses.`,
      };
    },
  },
});

const gradebookPage = bankPage({
  path: "/banks/:bank/gradebook",
  view: async ({ db, bank, query }) =>
    writeGradebook(
      await markPapers(db, bank, selectionOf(query)),
      parse(tableOptionsSchema, query.pick("format")).format,
    ),
});

export const marksPages = [marksPage, gradebookPage];
