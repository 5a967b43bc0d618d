import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { grantBank } from "../../access/users.js";
import { createBank, newBankSchema, slugOfTitle, type Bank } from "../../banks/banks.js";
import { importOptionsSchema } from "../../banks/import/options.js";
import { writeTemplate } from "../../formats/write-bank.js";
import { packageRoot } from "../../package-root.js";
import { parse } from "../../validation.js";
import { formatNumber } from "../../wording.js";
import { Table, Time } from "../components/data-display.js";
import { ActionButton, FileDrop, Form, Input, TextArea } from "../components/form.js";
import { Card, Layout } from "../components/layout.js";
import { userPage } from "../page.js";
import { bankPath } from "../paths.js";
import { importForUser, startImport } from "../uploads.js";
import { findUnusedSlug, listUserBanksForDisplay } from "../user-banks.js";

const PASTE_EXAMPLE = "1. Which planet is red?\na) Venus\nb) Mars\nAnswer: b";

export function ImportForm() {
  return (
    <>
      <Form name="upload" upload progressLabel="Reading the file">
        <FileDrop
          name="file"
          label="Drop a file of questions here, or choose one"
          autoSubmit
          hint="The file can be Word, typed text, Markdown, Excel, CSV, Moodle XML, GIFT, Aiken, QTI, JSON, or a zip with images. You will see a preview before anything is imported."
        />
        <div class="buttons">
          <button>Preview the import</button>
          <a href="/template">Get a spreadsheet to fill in</a>
        </div>
      </Form>
      <hr />
      <Form name="paste" upload progressLabel="Reading the text">
        <TextArea
          name="text"
          label="Or paste your questions"
          rows={4}
          required
          placeholder={PASTE_EXAMPLE}
          hint="Pasting loses bold and colour. If they mark the right answers, upload the Word file."
        />
        <button class="outline secondary">Preview the text</button>
      </Form>
    </>
  );
}

function BankTable({ banks, label }: { banks: Bank[]; label: string }) {
  return (
    <Table
      label={label}
      headings={["Bank", "Questions", "Papers issued", "Created"]}
      rows={banks.map((bank) => [
        <a href={bankPath(bank)} dir="auto">
          <strong>{bank.title}</strong>
        </a>,
        formatNumber(bank.slotCount),
        formatNumber(bank.issuedCount),
        <Time at={bank.createdAt} />,
      ])}
    />
  );
}

const banksPage = userPage({
  path: "/",
  async view({ db, user }) {
    const [banks, archived] = [await listUserBanksForDisplay(db, user), await listUserBanksForDisplay(db, user, true)];
    return (
      <Layout
        title={banks.length > 0 ? "Your banks" : "Start with your questions"}
        subtitle={
          banks.length === 0 && "Every candidate gets a different paper, and no set of questions is ever issued twice."
        }
      >
        {banks.length > 0 && (
          <article>
            <BankTable banks={banks} label="Banks" />
          </article>
        )}
        <div class="columns">
          <Card title="Import your file">
            <ImportForm />
          </Card>
          <div>
            <Card title="No file yet?">
              <p>The sample bank has science questions with topics and difficulties.</p>
              <ActionButton name="sample" progressLabel="Importing">
                Try the sample bank
              </ActionButton>
            </Card>
            <Card title="Or write your own questions">
              <Form name="create">
                <Input name="title" label="Name of the bank" required />
                <button class="outline secondary">Create an empty bank</button>
              </Form>
            </Card>
          </div>
        </div>
        {archived.length > 0 && (
          <Card title="Archived banks">
            <BankTable banks={archived} label="Archived banks" />
          </Card>
        )}
      </Layout>
    );
  },
  actions: {
    upload: (pageRequest) => startImport(pageRequest),
    paste: (pageRequest) => startImport(pageRequest),
    sample: (pageRequest) =>
      pageRequest.submitOnce(async (tx) => {
        const bytes = await readFile(join(packageRoot, "examples", "science.csv"));
        const { bank, report } = await importForUser(
          tx,
          pageRequest,
          undefined,
          bytes,
          importOptionsSchema.parse({ filename: "science.csv" }),
        );
        return {
          to: bankPath(bank),
          notice: `The sample bank has ${report.added} questions. Issue some papers from it.`,
        };
      }),
    create: ({ user, form, submitOnce }) =>
      submitOnce(async (tx) => {
        const title = form.raw("title");
        const fields = parse(newBankSchema, { title, slug: await findUnusedSlug(tx, slugOfTitle(title)) });
        const bank = await createBank(tx, fields);
        await grantBank(tx, user, bank.slug);
        return { to: bankPath(bank, "/questions") };
      }),
  },
});

export const homePages = [banksPage, userPage({ path: "/template", view: () => writeTemplate("xlsx") })];
