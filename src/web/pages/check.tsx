// The page that checks whether a set was issued. Its one text box takes a code, an index or question ids.
import type { Bank } from "../../banks/banks.js";
import { readPastedIds } from "../../banks/question-ids.js";
import type { QuizmintError } from "../../errors.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { checkCode, checkIndex, checkQuestions, questionIdsSchema, type Verdict } from "../../ledger/check.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { joinCandidateFields, labelCandidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { Table, Time } from "../components/data-display.js";
import { Form, HiddenFields, Input, Select, TextArea } from "../components/form.js";
import { Card, Layout } from "../components/layout.js";
import { CodeLink, QuestionnaireDetails, StateBadge } from "../components/papers.js";
import { catchQuizmintError, isQuizmintError, userPage, type PageRequest } from "../page.js";
import { paperPath } from "../paths.js";
import { getUserBank, listUserBanksForDisplay, requireBankAccess } from "../user-banks.js";
import { wordForPage } from "../wording.js";
import { PaperTextForms } from "./check-text.js";
import { VoidForm } from "./questionnaire.js";

const CLOSEST_PAPER_COUNT = 6;

/** Tries the text as a code, an index or question ids, the most likely first. If all fail, throws the first error. */
async function runCheck({ db, user, form }: PageRequest): Promise<{ bank: Bank; verdict: Verdict }> {
  const text = form.raw("set").trim();
  const inBank = async (work: (bank: Bank) => Promise<Verdict>) => {
    const bank = await getUserBank(db, user, form.raw("bank"));
    return { bank, verdict: await work(bank) };
  };
  const asCode = async () => {
    const bank = requireBankAccess(user, await getBankOfCode(db, text));
    return { bank, verdict: await checkCode(db, bank, text, CLOSEST_PAPER_COUNT) };
  };
  const asIndex = () => inBank((bank) => checkIndex(db, bank, text, CLOSEST_PAPER_COUNT));
  const asIds = () =>
    inBank(async (bank) =>
      checkQuestions(
        db,
        bank,
        parse(questionIdsSchema, await readPastedIds(db, bank, text), "The list of ids"),
        CLOSEST_PAPER_COUNT,
      ),
    );
  const interpretations = /^\d{4,}$/.test(text)
    ? [asIndex, asCode, asIds]
    : /^[\dOo]\w{3}[- ]?\w{4}[- ]?\w{3,5}$/.test(text)
      ? [asCode, asIds]
      : [asIds, asCode];

  let firstError: QuizmintError | undefined;
  for (const interpret of interpretations) {
    const result = await catchQuizmintError(interpret);
    if (!isQuizmintError(result)) return result;
    firstError ??= result;
  }
  throw firstError!;
}

function CheckResult({ bank, verdict }: { bank: Bank; verdict: Verdict }) {
  const { questionnaire: entry, questionIds, closest = [], holdingAll = 0 } = verdict;
  const others = closest.filter(({ questionnaire }) => questionnaire.code !== entry?.code);
  return (
    <>
      <article class={`verdict ${entry ? "issued" : "unused"}`}>
        <h2>{entry ? (entry.voided ? "Issued, and void" : "Issued") : "Not issued"}</h2>
        <p>
          This set of {plural(questionIds.length, "question")} is {entry ? "in" : "not in"} the ledger of{" "}
          <bdi>{bank.title}</bdi>.
          {!entry &&
            holdingAll > 0 &&
            ` However, all of these questions appear together on ${plural(holdingAll, "larger paper")}.`}
        </p>
        {entry && <QuestionnaireDetails entry={entry} />}
        {entry && !entry.voided && <VoidForm code={entry.code} />}
        {!entry && (
          <details>
            <summary>Register it as a paper made outside Quizmint</summary>
            <Form name="register">
              <HiddenFields values={{ bank: bank.slug, set: verdict.index }} />
              <Input
                name="candidate"
                label="Candidate"
                hint="After you register the paper, Quizmint will never issue this set of questions."
              />
              <Input name="candidateId" label="Student number or other id" />
              <button>Register it</button>
            </Form>
          </details>
        )}
      </article>
      <Card title="The most similar papers">
        <Table
          label="The most similar papers"
          headings={["Code", "Shared questions", "Candidate", "Issued", "State"]}
          empty="No other paper has any of these questions."
          rows={others.map(({ shared, questionnaire: other }) => [
            <CodeLink code={other.code} />,
            <div class="wide">
              {shared.length} of {questionIds.length}
              <small>{shared.join(", ")}</small>
            </div>,
            <bdi>{labelCandidate(other) ?? "–"}</bdi>,
            <Time at={other.issuedAt} />,
            <StateBadge entry={other} />,
          ])}
        />
      </Card>
    </>
  );
}

export const checkPage = userPage({
  path: "/check",
  async view(pageRequest) {
    const { db, user, form, query } = pageRequest;
    const banks = [...(await listUserBanksForDisplay(db, user)), ...(await listUserBanksForDisplay(db, user, true))];
    // The form uses POST, because an index reveals the questions and a URL would stay in the browser's history.
    const result = form.text("set") === undefined ? undefined : await catchQuizmintError(() => runCheck(pageRequest));
    return (
      <Layout title="Check a paper" subtitle="Was this set of questions ever issued, and to whom?">
        <article>
          <Form name="check" progressLabel="Checking">
            <TextArea
              name="set"
              label="Code, index or question ids"
              rows={2}
              required
              hint="Question ids can be in any order. If you know only some questions of a paper, enter those."
              error={isQuizmintError(result) ? wordForPage(result) : undefined}
            />
            <div class="filters">
              <Select
                name="bank"
                label="In the bank"
                value={query.text("bank")}
                options={banks.map(({ slug, title }) => [slug, title] as const)}
              />
              <button>Check</button>
            </div>
          </Form>
        </article>
        {result && !isQuizmintError(result) && <CheckResult {...result} />}
        {!result && <PaperTextForms />}
      </Layout>
    );
  },
  actions: {
    check: () => undefined,
    async register(pageRequest) {
      const { bank, verdict } = await runCheck(pageRequest);
      const registration = parse(registrationSchema, {
        questionIds: verdict.questionIds,
        ...joinCandidateFields(pageRequest.form.pick("candidate", "candidateId")),
      });
      return pageRequest.submitOnce(async (tx) => {
        const { code } = await registerPaper(tx, bank, registration, pageRequest.caller.actor);
        return { to: paperPath(code), notice: `Registered as paper ${code}.` };
      });
    },
  },
});
