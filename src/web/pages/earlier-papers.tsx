// Adds papers to a ledger that lacks them: from an exported file, or from another bank.
import { describeLedgerImport, importLedger } from "../../ledger/import/import-ledger.js";
import { describeTakeover, takeOverLedger } from "../../ledger/take-over.js";
import { Checkbox, FileDrop, Form, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { bankPage, withFieldErrors } from "../page.js";
import { bankPath } from "../paths.js";
import { requireFile } from "../uploads.js";
import { getUserBank, listUserBanksForDisplay } from "../user-banks.js";

export const earlierPapersPage = bankPage({
  path: "/banks/:bank/ledger/earlier-papers",
  async view({ db, bank, user }) {
    const banks = [...(await listUserBanksForDisplay(db, user)), ...(await listUserBanksForDisplay(db, user, true))];
    const sources = banks.filter(({ id, issuedCount }) => id !== bank.id && issuedCount > 0n);
    return (
      <BankLayout bank={bank} title="Ledger">
        <div class="columns">
          <Card title="Recover papers from a file">
            <p>
              After an older backup is restored, the ledger lacks the papers that were issued since. Upload the ledger's
              CSV or a key table. The papers keep their codes and candidates, and you can mark them.
            </p>
            <Form name="import" upload progressLabel="Importing">
              <FileDrop
                name="file"
                label="Drop the file here, or choose it"
                hint="Use the file as Quizmint wrote it. A spreadsheet rounds its long numbers."
              />
              <Checkbox
                name="useBankKeys"
                label="If a question's key or points differ from the file, use those in the bank"
              />
              <button class="outline secondary">Import the papers</button>
            </Form>
          </Card>
          <Card title="Take over another bank's ledger">
            <p>
              If another bank has the same questions, this bank can avoid the sets that it has issued so far. Its papers
              and marks stay where they are. Archive it afterwards, so that it issues no more.
            </p>
            {sources.length === 0 ? (
              <p class="muted">None of your other banks has issued a paper.</p>
            ) : (
              <Form name="takeOver" progressLabel="Taking over">
                <Select
                  name="from"
                  label="The other bank"
                  options={sources.map(({ slug, title }) => [slug, title] as const)}
                />
                <button class="outline secondary">Take over its ledger</button>
              </Form>
            )}
          </Card>
        </div>
      </BankLayout>
    );
  },
  actions: {
    async import(pageRequest) {
      const { db, bank, form, caller } = pageRequest;
      const { filename, bytes } = requireFile(pageRequest);
      const options = { filename, useBankKeys: form.has("useBankKeys") };
      const report = await withFieldErrors({ "invalid-file": "file" }, () =>
        importLedger(db, bank, bytes, options, caller.actor),
      );
      return {
        to: bankPath(bank, "/ledger"),
        notice: [describeLedgerImport(report), ...(report.notes ?? [])].join(" "),
      };
    },
    async takeOver({ db, bank, form, user, caller, onProgress }) {
      const source = await getUserBank(db, user, form.raw("from"));
      const report = await takeOverLedger(db, bank, source, { actor: caller.actor, onProgress });
      return { to: bankPath(bank, "/ledger"), notice: describeTakeover(source, report) };
    },
  },
});
