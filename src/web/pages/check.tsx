// One box for a code, an index or question ids.
import type { Bank } from "../../banks/banks.js";
import { readPastedIds } from "../../banks/question-ids.js";
import type { QuizmintError } from "../../errors.js";
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { checkCode, checkIndex, checkQuestions, questionIdsSchema, type Verdict } from "../../ledger/check.js";
import { getBankOfCode } from "../../ledger/questionnaire.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { getOwnBank, listOwnBanks, requireOwnBank } from "../own-banks.js";
import { attempt, isRefusal, userPage, type PageRequest } from "../page.js";
import { Form, Hidden, Input, Select, TextArea } from "../parts/form.js";
import { Card, Layout } from "../parts/layout.js";
import { CodeLink, EntryFacts, State } from "../parts/papers.js";
import { Table, Time } from "../parts/values.js";
import { paperPath } from "../paths.js";
import { wordForPage } from "../wording.js";
import { VoidForm } from "./questionnaire.js";

const CLOSEST = 6;

/** Tries each thing that the text could be, the most likely first, and reports the first one's refusal. */
async function check({ db, user, form }: PageRequest): Promise<{ bank: Bank; verdict: Verdict }> {
  const text = form.raw("set").trim();
  const inBank = async (work: (bank: Bank) => Promise<Verdict>) => {
    const bank = await getOwnBank(db, user, form.raw("bank"));
    return { bank, verdict: await work(bank) };
  };
  const asCode = async () => {
    const bank = requireOwnBank(user, await getBankOfCode(db, text));
    return { bank, verdict: await checkCode(db, bank, text, CLOSEST) };
  };
  const asIndex = () => inBank((bank) => checkIndex(db, bank, text, CLOSEST));
  const asIds = () =>
    inBank(async (bank) =>
      checkQuestions(
        db,
        bank,
        parse(questionIdsSchema, await readPastedIds(db, bank, text), "The list of ids"),
        CLOSEST,
      ),
    );
  const readings = /^\d{4,}$/.test(text)
    ? [asIndex, asCode, asIds]
    : /^[\dOo]\w{3}[- ]?\w{4}[- ]?\w{3,5}$/.test(text)
      ? [asCode, asIds]
      : [asIds, asCode];

  let first: QuizmintError | undefined;
  for (const reading of readings) {
    const result = await attempt(reading);
    if (!isRefusal(result)) return result;
    first ??= result;
  }
  throw first!;
}

function CheckResult({ bank, verdict }: { bank: Bank; verdict: Verdict }) {
  const { questionnaire: entry, questionIds, closest = [], holdingAll = 0 } = verdict;
  const others = closest.filter(({ questionnaire }) => questionnaire.code !== entry?.code);
  return (
    <>
      <article class={`verdict ${entry ? "issued" : "unused"}`}>
        <h2>{entry ? (entry.voided ? "Issued, and void" : "Issued") : "Not issued"}</h2>
        <p>
          {entry ? "This" : "No paper has exactly this"} set of {plural(questionIds.length, "question")}
          {entry ? " is in the ledger" : ""} of <bdi>{bank.title}</bdi>.
          {!entry && holdingAll > 0 && ` ${plural(holdingAll, "larger paper")} held all of them.`}
        </p>
        {entry && <EntryFacts entry={entry} />}
        {entry && !entry.voided && <VoidForm code={entry.code} />}
        {!entry && (
          <details>
            <summary>Register it as a paper made elsewhere</summary>
            <Form name="register">
              <Hidden values={{ bank: bank.slug, set: verdict.index }} />
              <Input name="candidate" label="Candidate" hint="Quizmint will then never issue this set." />
              <button>Register it</button>
            </Form>
          </details>
        )}
      </article>
      <Card title="The closest papers">
        <Table
          label="The closest papers"
          headings={["Code", "Shares", "Candidate", "Issued", "State"]}
          empty="No other paper has any of these questions."
          rows={others.map(({ shared, questionnaire: other }) => [
            <CodeLink code={other.code} />,
            <div class="wide">
              {shared.length} of {questionIds.length}
              <small>{shared.join(", ")}</small>
            </div>,
            <bdi>{other.candidate ?? "–"}</bdi>,
            <Time at={other.issuedAt} />,
            <State entry={other} />,
          ])}
        />
      </Card>
    </>
  );
}

export const checkPage = userPage({
  path: "/check",
  async view(visit) {
    const { db, user, form, query } = visit;
    const banks = [...(await listOwnBanks(db, user)), ...(await listOwnBanks(db, user, true))];
    // A check is posted, since an index in a URL would stay in the browser's history.
    const result = form.text("set") === undefined ? undefined : await attempt(() => check(visit));
    return (
      <Layout title="Check a paper" lead="Was this set of questions ever issued, and to whom?">
        <article>
          <Form name="check" busy="Checking">
            <TextArea
              name="set"
              label="Code, index or question ids"
              rows={2}
              required
              hint="Ids may be in any order, and only a part of a paper."
              error={isRefusal(result) ? wordForPage(result) : undefined}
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
        {result && !isRefusal(result) && <CheckResult {...result} />}
      </Layout>
    );
  },
  actions: {
    check: () => undefined,
    async register(visit) {
      const { bank, verdict } = await check(visit);
      const registration = parse(registrationSchema, {
        questionIds: verdict.questionIds,
        ...visit.form.pick("candidate"),
      });
      return visit.once(async (tx) => {
        const { code } = await registerPaper(tx, bank, registration, visit.caller.actor);
        return { to: paperPath(code), notice: `Registered as ${code}.` };
      });
    },
  },
});
