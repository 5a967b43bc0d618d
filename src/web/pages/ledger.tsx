import { findCandidates } from "../../ledger/candidates.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import type { Fields } from "../fields.js";
import { attempt, bankPage, isRefusal } from "../page.js";
import { loadExamSelect } from "../parts/exam-select.js";
import { Form, Hidden, Input, Select } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { Entries } from "../parts/papers.js";
import { LinkButton, Pager } from "../parts/values.js";
import { bankPath, withQuery } from "../paths.js";
import { wordForPage } from "../wording.js";

const filtersOf = (query: Fields) => query.pick(...Object.keys(ledgerFilterSchema.shape));

const ledgerPage = bankPage({
  path: "/banks/:bank/ledger",
  async view({ db, bank, query }) {
    const filters = filtersOf(query);
    const page = await attempt(() =>
      listQuestionnaires(
        db,
        bank,
        { ...parse(ledgerFilterSchema, filters), limit: 50, cursor: query.text("cursor") },
        "desc",
      ),
    );
    const isUnknown = filters.candidate && !isRefusal(page) && page.data.length === 0;
    const alike = isUnknown ? await findCandidates(db, bank, filters.candidate!, 20) : [];
    const given = (name: string, label: string) => ({ name, label, value: query.text(name) });
    const tools = (
      <>
        <LinkButton href={withQuery("/check", { bank: bank.slug })}>Check a set</LinkButton>
        <LinkButton href={bankPath(bank, "/ledger.csv", filters)}>Export CSV</LinkButton>
      </>
    );
    return (
      <BankLayout bank={bank} title="Ledger">
        <Card title={`${plural(bank.issuedCount, "paper")} issued`} tools={tools}>
          <form class="filters" data-busy="Searching">
            <Hidden values={{ batch: filters.batch }} />
            <Input {...given("candidate", "Candidate")} />
            {await loadExamSelect(db, bank, filters.exam)}
            <Input {...given("question", "Question id")} />
            <Input {...given("from", "From (UTC)")} type="date" />
            <Input {...given("to", "To (UTC)")} type="date" />
            <Select
              {...given("voided", "State")}
              options={[
                ["", "Any"],
                ["false", "Valid"],
                ["true", "Void"],
              ]}
            />
            <button class="outline secondary">Filter</button>
          </form>
          {isRefusal(page) ? (
            <p class="error" role="alert">
              {wordForPage(page)}
            </p>
          ) : (
            <>
              <Entries entries={page.data} empty="No paper fits." />
              {alike.length > 0 && (
                <div class="buttons">
                  Did you mean:
                  {alike.map((candidate) => (
                    <LinkButton href={bankPath(bank, "/ledger", { candidate })}>
                      <bdi>{candidate}</bdi>
                    </LinkButton>
                  ))}
                </div>
              )}
              <Pager next={page.nextCursor && bankPath(bank, "/ledger", { ...filters, cursor: page.nextCursor })}>
                {filters.batch && "Only one batch is shown."}
              </Pager>
            </>
          )}
        </Card>
        {filters.candidate && !isRefusal(page) && page.data.length > 0 && (
          <article>
            <details>
              <summary>Erase this candidate</summary>
              <Form name="erase" about={filters.candidate}>
                <p>
                  This removes their name and their answers from this bank, and cannot be undone. Their sets stay
                  issued.
                </p>
                <button class="danger">
                  Erase <bdi>{filters.candidate}</bdi>
                </button>
              </Form>
            </details>
          </article>
        )}
      </BankLayout>
    );
  },
  actions: {
    async erase({ db, bank, form }) {
      const { questionnaires } = await eraseCandidate(db, bank, parse(erasureSchema, { candidate: form.raw("about") }));
      return { to: bankPath(bank, "/ledger"), notice: `Erased the candidate from ${plural(questionnaires, "paper")}.` };
    },
  },
});

const csvPage = bankPage({
  path: "/banks/:bank/ledger.csv",
  view: ({ db, bank, query }) => ({
    mediaType: "text/csv; charset=utf-8",
    filename: `${bank.slug}-ledger.csv`,
    content: exportLedger(db, bank, parse(ledgerFilterSchema, filtersOf(query))),
  }),
});

export const ledgerPages = [ledgerPage, csvPage];
