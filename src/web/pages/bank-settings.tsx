import { bankChangeSchema, changeBank } from "../../banks/banks.js";
import { exportBank, exportOptionsSchema } from "../../banks/export.js";
import { getImage, loadImageNamer, putImage } from "../../banks/images.js";
import type { BankFormat } from "../../formats/write-bank.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { warnIfQuestionsLeftOut } from "../components/export-warning.js";
import { ActionButton, Checkbox, FileDrop, Form, Input, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { renderMissingImagesNotice } from "../components/missing-images.js";
import { bankPage, withFieldErrors } from "../page.js";
import { bankPath } from "../paths.js";
import { startImport } from "../uploads.js";
import { ImportForm } from "./home.js";

const FORMAT_NAMES: Record<BankFormat, string> = {
  xlsx: "Excel",
  csv: "CSV",
  json: "JSON (keeps all data)",
  "moodle-xml": "Moodle XML",
  gift: "GIFT",
  qti12: "Canvas (QTI 1.2)",
  qti21: "QTI 2.1",
};

const settingsPage = bankPage({
  path: "/banks/:bank/settings",
  view: async ({ db, bank }) => (
    <BankLayout bank={bank} title="Settings">
      <div class="columns">
        <div>
          <Card title="Import more questions" id="import">
            <ImportForm />
          </Card>
          <Card title="Images" id="images">
            {await renderMissingImagesNotice(db, bank)}
            <Form name="image" upload>
              <FileDrop
                name="file"
                multiple
                label="Drop images here, or choose them"
                hint="Each file must have the name that the questions use for that image."
              />
              <button class="outline secondary">Upload the images</button>
            </Form>
          </Card>
        </div>
        <div>
          <Card title="Name">
            <Form name="retitle">
              <Input
                name="title"
                label="Title"
                value={bank.title}
                required
                hint={`In the API and on the command line, this bank is called ${bank.slug}.`}
              />
              <button class="outline secondary">Rename</button>
            </Form>
          </Card>
          <Card title="Export">
            <form action={bankPath(bank, "/export")} data-progress-label="Exporting">
              <Select name="format" label="Format" options={Object.entries(FORMAT_NAMES)} />
              <Checkbox name="images" label="Include the images, in a zip file" />
              <button class="outline secondary">Download the bank</button>
            </form>
          </Card>
          <Card title="Archive">
            <p>You can read an archived bank and check its papers, but you cannot edit it or issue new papers.</p>
            <ActionButton name="archive" about={bank.archivedAt ? "" : "yes"}>
              {bank.archivedAt ? "Restore this bank" : "Archive this bank"}
            </ActionButton>
          </Card>
        </div>
      </div>
    </BankLayout>
  ),
  actions: {
    upload: (pageRequest) => startImport(pageRequest, pageRequest.bank),
    paste: (pageRequest) => startImport(pageRequest, pageRequest.bank),
    image: ({ bank, form, submitOnce }) =>
      submitOnce(async (tx) => {
        const resolveImageName = await loadImageNamer(tx, bank);
        for (const { filename, bytes } of form.files)
          await withFieldErrors({ "invalid-file": "file" }, () =>
            putImage(tx, bank, resolveImageName(filename), bytes),
          );
        return { to: bankPath(bank, "/settings"), notice: `Stored ${plural(form.files.length, "image")}.` };
      }),
    async retitle({ db, bank, form }) {
      await changeBank(db, bank, parse(bankChangeSchema, { title: form.raw("title") }));
      return { to: bankPath(bank, "/settings"), notice: "The bank was renamed." };
    },
    async archive({ db, bank, form }) {
      await changeBank(db, bank, { archived: form.has("about") });
      return { to: bankPath(bank, "/settings") };
    },
  },
});

export const settingsPages = [
  settingsPage,
  bankPage({
    path: "/banks/:bank/export",
    view: async ({ db, bank, query }) =>
      warnIfQuestionsLeftOut(
        bank,
        query,
        await exportBank(db, bank, parse(exportOptionsSchema, query.pick("format", "images"))),
      ),
  }),
  bankPage({ path: "/banks/:bank/images/:name", view: ({ db, bank, params }) => getImage(db, bank, params.name!) }),
];
