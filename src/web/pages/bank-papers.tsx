import { summariseBank } from "../../banks/search.js";
import { capacityQuerySchema, getCapacity } from "../../exams/capacity.js";
import { listExams } from "../../exams/exams.js";
import { listBatches } from "../../ledger/batches.js";
import { ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { selectPapers } from "../../ledger/select-papers.js";
import { exportPapers, paperOptionsSchema, writeKeyTable, writeResponseSheet } from "../../printing/export.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { attempt, bankPage, isRefusal } from "../page.js";
import { papersOfList } from "../paper-lists.js";
import { Capacity } from "../parts/charts.js";
import { Batches, IssueForm, issueFromForm } from "../parts/issuing.js";
import { BankLayout, Card } from "../parts/layout.js";
import { loadMissingImages } from "../parts/missing-images.js";
import { CodeLink, Downloads, State } from "../parts/papers.js";
import { warnIfPartial } from "../parts/partial-file.js";
import { LinkButton, Pager, Table, Time } from "../parts/values.js";
import { bankPath } from "../paths.js";

const overviewPage = bankPage({
  path: "/banks/:bank",
  async view({ db, bank, form }) {
    const { inUse } = await summariseBank(db, bank);
    const batches = await listBatches(db, bank, undefined, 10);
    const size = batches[0]?.size ?? Math.max(1, Math.min(20, Math.floor(inUse / 3)));
    const capacity = await attempt(() =>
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
            <Card title={`From ${plural(inUse, "question")}`}>
              <div id="capacity" data-part aria-live="polite">
                {isRefusal(capacity) ? (
                  <p class="muted">No paper of this size can be made.</p>
                ) : (
                  <Capacity {...capacity} />
                )}
              </div>
            </Card>
            <Card title="Need more control?">
              <p>An exam picks by topic or difficulty, limits how much papers overlap, and keeps them equally hard.</p>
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
          <Batches bank={bank} batches={batches} />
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
    const { data, nextCursor } =
      list === undefined
        ? await listQuestionnaires(db, bank, { ...batch, limit: 50 })
        : { data: (await papersOfList(db, bank, list)).map(({ view }) => view), nextCursor: null };
    const last = data.at(-1)!;
    const which = list === undefined ? batch : { exam: last.exam };
    return (
      <BankLayout bank={bank} title="Papers">
        {await loadMissingImages(db, bank)}
        <div class="columns">
          <Card title="Download">
            <Downloads slug={bank.slug} which={list === undefined ? batch : { list }} settings={settings} />
          </Card>
          <Card title="These papers" tools={<LinkButton href={bankPath(bank, "/marks", which)}>Mark them</LinkButton>}>
            <p class="muted">
              Issued <Time at={last.issuedAt} /> by {last.issuedBy}
              {last.exam && ` for ${last.exam}`}.
            </p>
            <Table
              label="Questionnaires"
              headings={["Code", "Candidate", "State"]}
              rows={data.map((entry) => [
                <CodeLink code={entry.code} />,
                <bdi>{entry.candidate ?? "–"}</bdi>,
                <State entry={entry} />,
              ])}
            />
            {nextCursor && (
              <Pager>
                <a href={bankPath(bank, "/ledger", which)}>See them all in the ledger</a>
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
    const papers = await (query.isOn("list")
      ? papersOfList(db, bank, query.raw("list"))
      : selectPapers(db, bank, parse(ledgerFilterSchema, query.pick("batch", "code", "exam"))));
    const [what, format] = query.raw("file").split(".");
    if (what === "key-table") return writeKeyTable(papers, "xlsx");
    if (what === "responses") return writeResponseSheet(papers, "xlsx");
    const options = parse(paperOptionsSchema, {
      ...query.pick("title", "pageSize"),
      format,
      answers: String(what === "keys"),
    });
    const file = await exportPapers(db, bank, papers, options, { ...settings, onProgress });
    return format === "html" ? { ...file, filename: undefined } : warnIfPartial(bank, query, file);
  },
});

export const overviewPages = [overviewPage, batchPage, downloadPage];
