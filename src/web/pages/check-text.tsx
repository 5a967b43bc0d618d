// The page that checks a paper by its text, which is pasted or uploaded, and registers it.
import { registerPaper, registrationSchema } from "../../exams/register-paper.js";
import { checkText } from "../../ledger/text/check-text.js";
import { readDocument } from "../../ledger/text/read-document.js";
import { joinCandidateFields } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { FileDrop, Form, TextArea } from "../components/form.js";
import { Layout } from "../components/layout.js";
import { LEAVE_OUT, TextVerdictView } from "../components/text-verdict.js";
import { catchQuizmintError, fieldError, isQuizmintError, userPage, type PageRequest } from "../page.js";
import { paperPath } from "../paths.js";
import { requireFile } from "../uploads.js";
import { getUserBank, listUserBanksForDisplay } from "../user-banks.js";
import { wordForPage } from "../wording.js";

const PATH = "/check/text";

export function PaperTextForms({ errors = {} }: { errors?: Partial<Record<string, string>> }) {
  return (
    <>
      <article>
        <Form name="paste" to={PATH} progressLabel="Checking">
          <TextArea
            name="text"
            label="The text of a paper"
            rows={5}
            required
            hint="Paste all or part of one paper. Its order, its numbering and small typing errors do not matter."
            error={errors.paste}
          />
          <button>Find the paper</button>
        </Form>
      </article>
      <article>
        <Form name="upload" to={PATH} progressLabel="Reading the file" upload>
          <FileDrop
            name="file"
            label="Or upload the paper"
            hint="A text file, an HTML file, a Word file (.docx), or a PDF with a text layer."
            error={errors.upload}
            autoSubmit
          />
          <button class="outline">Read the file</button>
        </Form>
      </article>
    </>
  );
}

async function runCheck(pageRequest: PageRequest) {
  const { db, user, caller, form } = pageRequest;
  const file = form.raw("form") === "upload" ? requireFile(pageRequest) : undefined;
  const text = file ? await readDocument(file.filename, file.bytes) : form.raw("text");
  const { data } = await checkText(db, text, { banks: caller.banks });
  const banks = [...(await listUserBanksForDisplay(db, user)), ...(await listUserBanksForDisplay(db, user, true))];
  return data.map((verdict) => ({ verdict, text, bank: banks.find(({ slug }) => slug === verdict.bank)! }));
}

export const checkTextPage = userPage({
  path: PATH,
  async view(pageRequest) {
    const { form } = pageRequest;
    const result = form.has("form") ? await catchQuizmintError(() => runCheck(pageRequest)) : undefined;
    const found = isQuizmintError(result) ? undefined : result;
    return (
      <Layout title="Check a paper by its text" subtitle="Was this paper ever issued, and to whom?">
        {found?.length === 0 && (
          <article class="verdict unused">
            <h2>No question was found</h2>
            <p>None of this text is a question of your banks.</p>
          </article>
        )}
        {found?.map((item) => (
          <TextVerdictView {...item} isRegistering={form.raw("about") === item.bank.slug} />
        ))}
        <PaperTextForms errors={isQuizmintError(result) ? { [form.raw("form")]: wordForPage(result) } : {}} />
      </Layout>
    );
  },
  actions: {
    paste: () => undefined,
    upload: () => undefined,
    async "register-text"({ db, user, caller, form, submitOnce }) {
      const bank = await getUserBank(db, user, form.raw("about"));
      const fields = form.rowNumbers("questions").map((row) => `questions[${row}]`);
      const unanswered = fields.find((field) => form.raw(field) === "");
      if (unanswered) throw fieldError(unanswered, "Choose the question, or leave it out.");
      if (form.has("needsConfirming") && !form.has("confirmed"))
        throw fieldError("confirmed", "Read the text that could not be placed, and tick the box to confirm the set.");
      const questionIds = fields.map(form.raw).filter((id) => id !== LEAVE_OUT);
      const registration = parse(registrationSchema, {
        questionIds,
        ...joinCandidateFields(form.pick("candidate", "candidateId")),
      });
      return submitOnce(async (tx) => {
        const { code } = await registerPaper(tx, bank, registration, caller.actor);
        return { to: paperPath(code), notice: `Registered as paper ${code}.` };
      });
    },
  },
});
