import { findCandidates } from "../../ledger/candidates.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { LinkButton, Pager } from "../components/data-display.js";
import { renderExamSelect } from "../components/exam-select.js";
import { Form, HiddenFields, Input, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { QuestionnaireTable } from "../components/papers.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, catchQuizmintError, isQuizmintError } from "../page.js";
import { bankPath, withQuery } from "../paths.js";
import { wordForPage } from "../wording.js";
import { earlierPapersPage } from "./earlier-papers.js";

const readFilters = (query: FormFields) => query.pick(...Object.keys(ledgerFilterSchema.shape));

const ledgerPage = bankPage({
  path: "/banks/:bank/ledger",
  async view({ db, bank, query }) {
    const filters = readFilters(query);
    const page = await catchQuizmintError(() =>
      listQuestionnaires(
        db,
        bank,
        { ...parse(ledgerFilterSchema, filters), limit: 50, cursor: query.text("cursor") },
        "desc",
      ),
    );
    const isUnknownCandidate = filters.candidate && !isQuizmintError(page) && page.data.length === 0;
    const suggestedNames = isUnknownCandidate ? await findCandidates(db, bank, filters.candidate!, 20) : [];
    const fromQuery = (name: string, label: string) => ({ name, label, value: query.text(name) });
    const toolbar = (
      <>
        <LinkButton href={withQuery("/check", { bank: bank.slug })}>Check a set</LinkButton>
        <LinkButton href={bankPath(bank, "/ledger/earlier-papers")}>Add earlier papers</LinkButton>
        <LinkButton href={bankPath(bank, "/ledger.csv", filters)}>Export CSV</LinkButton>
      </>
    );
    return (
      <BankLayout bank={bank} title="Ledger">
        <Card title={`${plural(bank.issuedCount, "paper")} issued`} toolbar={toolbar}>
          <form class="filters" data-progress-label="Searching">
            <HiddenFields values={{ batch: filters.batch }} />
            <Input {...fromQuery("candidate", "Candidate")} />
            {await renderExamSelect(db, bank, filters.exam)}
            <Input {...fromQuery("question", "Question id")} />
            <Input {...fromQuery("from", "From (UTC)")} type="date" />
            <Input {...fromQuery("to", "To (UTC)")} type="date" />
            <Select
              {...fromQuery("voided", "State")}
              options={[
                ["", "Any"],
                ["false", "Valid"],
                ["true", "Void"],
              ]}
            />
            <button class="outline secondary">Filter</button>
          </form>
          {isQuizmintError(page) ? (
            <p class="error" role="alert">
              {wordForPage(page)}
            </p>
          ) : (
            <>
              <QuestionnaireTable entries={page.data} empty="No papers were found." />
              {suggestedNames.length > 0 && (
                <div class="buttons">
                  Did you mean:
                  {suggestedNames.map((candidate) => (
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
        {filters.candidate && !isQuizmintError(page) && page.data.length > 0 && (
          <article>
            <details>
              <summary>Erase this candidate</summary>
              <Form name="erase" about={filters.candidate}>
                <p>
                  This removes the candidate's name and answers from this bank. You cannot undo it. Their sets of
                  questions stay in the ledger, and are never issued again.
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
    content: exportLedger(db, bank, parse(ledgerFilterSchema, readFilters(query))),
  }),
});

export const ledgerPages = [ledgerPage, csvPage, earlierPapersPage];
