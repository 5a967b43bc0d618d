import { findCandidates, findPeople } from "../../ledger/candidates.js";
import { eraseCandidate, erasureSchema } from "../../ledger/erase.js";
import { exportLedger, ledgerFilterSchema, listQuestionnaires } from "../../ledger/list.js";
import {
  isPlainName,
  labelCandidate,
  toCandidateFields,
  type Candidate,
  type CandidateFields,
} from "../../requests/candidate.js";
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

function toCandidateFilter({ candidate, candidateId, candidateEmail }: CandidateFields): Record<string, string> {
  return candidateId ? { candidateId } : candidateEmail ? { candidateEmail } : { candidate: candidate! };
}

/** One button for each person whom the filter finds, so that a namesake is not erased by mistake. */
function EraseCandidates({ people }: { people: Candidate[][] }) {
  return (
    <article>
      <details>
        <summary>Erase {people.length === 1 ? "this candidate" : "one of these candidates"}</summary>
        <p>
          This removes the candidate's name, id, email and answers from this bank. You cannot undo it. Their sets of
          questions stay in the ledger, and are never issued again.
        </p>
        <div class="buttons">
          {people.slice(0, 50).map(([person]) => (
            <Form name="erase" about={person!.name}>
              <HiddenFields
                values={
                  isPlainName(person!) ? { namesakes: "name-only" } : toCandidateFilter(toCandidateFields(person))
                }
              />
              <button class="danger">
                Erase <bdi>{labelCandidate(toCandidateFields(person))}</bdi>
                {people.length > 1 && isPlainName(person!) && " (no id)"}
              </button>
            </Form>
          ))}
        </div>
      </details>
    </article>
  );
}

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
    const {
      candidate: name,
      candidateId: id,
      candidateEmail: email,
    } = isQuizmintError(page) ? {} : parse(ledgerFilterSchema, filters);
    const search = name ?? id ?? email;
    const hasPapers = !isQuizmintError(page) && page.data.length > 0;
    const suggestions = search && !hasPapers ? await findCandidates(db, bank, search, 20) : [];
    const people = search && hasPapers ? await findPeople(db, bank, { id, name, email }) : [];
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
            <HiddenFields values={{ batch: filters.batch, candidateEmail: filters.candidateEmail }} />
            <Input {...fromQuery("candidate", "Candidate")} />
            <Input {...fromQuery("candidateId", "Student id")} />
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
              {suggestions.length > 0 && (
                <div class="buttons">
                  Did you mean:
                  {suggestions.map((candidate) => (
                    <LinkButton href={bankPath(bank, "/ledger", toCandidateFilter(candidate))}>
                      <bdi>{labelCandidate(candidate)}</bdi>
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
        {people.length > 0 && <EraseCandidates people={people} />}
      </BankLayout>
    );
  },
  actions: {
    async erase({ db, bank, form }) {
      const erasure = { candidate: form.raw("about"), ...form.pick("candidateId", "candidateEmail", "namesakes") };
      const { questionnaires, notes = [] } = await eraseCandidate(db, bank, parse(erasureSchema, erasure));
      const notice = [`Erased the candidate from ${plural(questionnaires, "paper")}.`, ...notes].join(" ");
      return { to: bankPath(bank, "/ledger"), notice };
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
