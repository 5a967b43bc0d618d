import { APPEARANCE_FIELDS } from "../../assembly/appearance.js";
import { summariseBank } from "../../banks/search.js";
import { capacityQuerySchema, getCapacity } from "../../exams/capacity.js";
import { listExams } from "../../exams/exams.js";
import { listBatches } from "../../ledger/batches.js";
import { loadQuestionnairesAt } from "../../ledger/entry.js";
import { ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { selectPapers } from "../../ledger/select-papers.js";
import { exportPapers, paperOptionsSchema, writeKeyTable, writeResponseSheet } from "../../printing/export.js";
import { labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { listLogoOptions } from "../components/appearance-form.js";
import { CapacitySummary } from "../components/charts.js";
import { LinkButton, Pager, Table, Time } from "../components/data-display.js";
import { warnIfQuestionsLeftOut } from "../components/export-warning.js";
import { BatchTable, IssueForm, issueFromForm } from "../components/issue-form.js";
import { BankLayout, Card } from "../components/layout.js";
import { renderMissingImagesNotice } from "../components/missing-images.js";
import { pickPage } from "../components/paged-rows.js";
import { CodeLink, DownloadForm, StateBadge } from "../components/papers.js";
import { bankPage, catchQuizmintError, isQuizmintError } from "../page.js";
import { loadPaperList } from "../paper-lists.js";
import { bankPath } from "../paths.js";

const overviewPage = bankPage({
  path: "/banks/:bank",
  async view({ db, bank, form }) {
    const { inUse } = await summariseBank(db, bank);
    const batches = await listBatches(db, bank, undefined, 10);
    const size = batches[0]?.size ?? Math.max(1, Math.min(20, Math.floor(inUse / 3)));
    const capacity = await catchQuizmintError(() =>
      getCapacity(db, bank, parse(capacityQuerySchema, { size: form.text("size") ?? size })),
    );
    const exams = (await listExams(db, bank, { limit: 5 })).data;
    return (
      <BankLayout bank={bank} title="Papers">
        <div class="columns">
          <Card title="Issue papers">
            <IssueForm size={size} />
          </Card>
          <div>
            <Card title={`Possible papers from ${plural(inUse, "question")}`}>
              <div id="capacity" data-live-region aria-live="polite">
                {isQuizmintError(capacity) ? (
                  <p class="muted">No paper with this number of questions can be made from this bank.</p>
                ) : (
                  <CapacitySummary {...capacity} />
                )}
              </div>
            </Card>
            <Card title="Need more control?">
              <p>
                With an exam, you can pick questions by topic or difficulty, limit how many questions two papers share,
                and make all papers equally hard.
              </p>
              <div class="buttons">
                {exams.map(({ slug, title }) => (
                  <LinkButton href={bankPath(bank, `/exams/${slug}`)}>{title}</LinkButton>
                ))}
                <LinkButton href={bankPath(bank, "/exams/+new")}>Build an exam</LinkButton>
              </div>
            </Card>
          </div>
        </div>
        <Card title="Latest papers">
          <BatchTable bank={bank} batches={batches} />
        </Card>
      </BankLayout>
    );
  },
  actions: { issue: issueFromForm, preview: () => undefined },
});

const batchPage = bankPage({
  path: "/banks/:bank/batches/:batch",
  async view({ db, bank, params, query, settings }) {
    const list = query.text("list");
    const batch = { batch: params.batch! };
    const listed = list !== undefined && pickPage((await loadPaperList(db, bank, list)).papers, 200, query, "page");
    const { data, nextCursor } = listed
      ? {
          data: await loadQuestionnairesAt(
            db,
            bank,
            listed.rows.map(({ position }) => position),
          ),
          nextCursor: null,
        }
      : await listQuestionnaires(db, bank, { ...batch, limit: 50 });
    const last = data.at(-1)!;
    const selection = list === undefined ? batch : { exam: last.exam };
    return (
      <BankLayout bank={bank} title="Papers">
        {await renderMissingImagesNotice(db, bank)}
        <div class="columns">
          <Card title="Download">
            <DownloadForm
              images={await listLogoOptions(db, bank)}
              slug={bank.slug}
              selection={list === undefined ? batch : { list }}
              settings={settings}
            />
          </Card>
          <Card
            title="These papers"
            toolbar={<LinkButton href={bankPath(bank, "/marks", selection)}>Mark them</LinkButton>}
          >
            <p class="muted">
              Issued <Time at={last.issuedAt} /> by {last.issuedBy}
              {last.exam && ` for the exam ${last.exam}`}.
            </p>
            <Table
              label="Questionnaires"
              headings={["Code", "Candidate", "State"]}
              rows={data.map((entry) => [
                <CodeLink code={entry.code} />,
                <bdi>{labelCandidate(entry) ?? "–"}</bdi>,
                <StateBadge entry={entry} />,
              ])}
            />
            {listed && listed.pager}
            {nextCursor && (
              <Pager>
                <a href={bankPath(bank, "/ledger", selection)}>See them all in the ledger</a>
              </Pager>
            )}
          </Card>
        </div>
      </BankLayout>
    );
  },
});

const downloadPage = bankPage({
  path: "/banks/:bank/download",
  async view({ db, bank, query, settings, onProgress }) {
    const papers = await (query.has("list")
      ? loadPaperList(db, bank, query.raw("list"))
      : selectPapers(db, bank, parse(ledgerFilterSchema, query.pick("batch", "code", "exam"))));
    const [fileKind, format] = query.raw("file").split(".");
    if (fileKind === "key-table") return writeKeyTable(papers, "xlsx");
    if (fileKind === "responses") return writeResponseSheet(papers, "xlsx");
    const options = parse(paperOptionsSchema, {
      ...query.pick("title", "pageSize", "largePrint", "largePrintSize", ...APPEARANCE_FIELDS),
      format,
      answers: String(fileKind === "keys"),
      results: String(fileKind === "results" || fileKind === "marks"),
      hideKey: String(fileKind === "marks"),
    });
    const file = await exportPapers(db, bank, papers, options, { ...settings, onProgress });
    return format === "html" ? { ...file, filename: undefined } : warnIfQuestionsLeftOut(bank, query, file);
  },
});

export const overviewPages = [overviewPage, batchPage, downloadPage];
