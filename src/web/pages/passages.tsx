import { listImages } from "../../banks/images.js";
import { findPassage, getPassage, listPassages, putPassage } from "../../banks/passages.js";
import { listQuestions } from "../../banks/questions.js";
import { PassageView } from "../../formats/print/passage.js";
import type { BankPassage } from "../../questions/passage.js";
import { questionIdSchema } from "../../questions/question.js";
import { imagesBelow, toPlainTextQuestion } from "../../questions/texts.js";
import { parse } from "../../validation.js";
import { quote, shorten } from "../../wording.js";
import { LinkButton, Pager, Table } from "../components/data-display.js";
import { Checkbox, Form, Input, TextArea } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { bankPage, fieldError, withFieldErrors, type BankPageRequest } from "../page.js";
import { bankPath, imagePathsUnder, passagePath, questionPath } from "../paths.js";

const MAX_LISTED_QUESTIONS = 100;

function PassageInputs({ passage }: { passage?: BankPassage }) {
  return (
    <>
      <Input name="title" label="Heading" value={passage?.title} hint="Candidates see it above the text." />
      <TextArea name="text" label="Text" rows={12} value={passage?.text} required hint="Write maths as \(x^2\)." />
      <Checkbox name="html" label="The text is HTML, for example a table" checked={passage?.format === "html"} />
      <TextArea
        name="images"
        label="Images below the text"
        rows={1}
        value={
          passage &&
          imagesBelow(passage)
            .map(({ name }) => name)
            .join("\n")
        }
        hint="Write one file name on each line. Upload the images in the bank's settings."
      />
    </>
  );
}

async function savePassage({ db, bank, form }: BankPageRequest, id: string, stored?: BankPassage) {
  const fields = {
    text: form.raw("text"),
    format: form.has("html") ? "html" : "plain",
    title: form.text("title"),
    images: form.lines("images").map((name) => stored?.images.find((image) => image.name === name) ?? { name }),
  };
  const saved = await withFieldErrors({ "already-exists": "text" }, () => putPassage(db, bank, id, fields));
  return { to: passagePath(bank, saved.id), notice: "The passage is saved. Issued papers keep the one that they had." };
}

const listPage = bankPage({
  path: "/banks/:bank/passages",
  async view({ db, bank, query }) {
    const { data, nextCursor } = await listPassages(db, bank, { limit: 50, cursor: query.text("cursor") });
    return (
      <BankLayout bank={bank} title="Passages">
        <div class="columns even">
          <Card title="Passages">
            <Table
              label="Passages"
              headings={["Id", "Text"]}
              empty="This bank has no passages. A passage is a text, a figure or a table that several questions share."
              rows={data
                .map(toPlainTextQuestion)
                .map(({ id, title, text }) => [
                  <a href={passagePath(bank, id)}>{id}</a>,
                  <span dir="auto">{shorten(title ?? text, 100)}</span>,
                ])}
            />
            <Pager next={nextCursor && bankPath(bank, "/passages", { cursor: nextCursor })} />
          </Card>
          <Card title="New passage">
            <Form name="add">
              <Input name="id" label="Id" required hint="A short name, such as harbour-story. You cannot change it." />
              <PassageInputs />
              <button>Add the passage</button>
            </Form>
          </Card>
        </div>
      </BankLayout>
    );
  },
  actions: {
    async add(request) {
      const id = parse(questionIdSchema, request.form.raw("id"), "the id");
      if (await findPassage(request.db, request.bank, id))
        throw fieldError("id", `There is already a passage ${quote(id)}. Choose a different id.`, "already-exists");
      return savePassage(request, id);
    },
  },
});

const passagePage = bankPage({
  path: "/banks/:bank/passages/:id",
  async view({ db, bank, params }) {
    const passage = await getPassage(db, bank, params.id!);
    const questions = await listQuestions(db, bank, { passage: passage.id, limit: MAX_LISTED_QUESTIONS });
    const uploaded = new Set((await listImages(db, bank)).map(({ name }) => name));
    const sourceOf = (name: string) => (uploaded.has(name) ? imagePathsUnder(bankPath(bank))(name) : undefined);
    const addButton = (
      <LinkButton href={bankPath(bank, "/questions/+new", { passage: passage.id })}>Add a question</LinkButton>
    );
    return (
      <BankLayout bank={bank} title={passage.id}>
        <div class="columns even">
          <Card title="Edit">
            <Form name="save">
              <PassageInputs passage={passage} />
              <button>Save</button>
            </Form>
          </Card>
          <div>
            <Card title={passage.id}>
              <PassageView passage={passage} sourceOf={sourceOf} />
            </Card>
            <Card title="Its questions" toolbar={addButton}>
              <Table
                label="Questions about this passage"
                headings={["Question", "Id"]}
                empty="No question has this passage yet. Add one, or choose this passage in a question's editor."
                rows={questions.data.map(toPlainTextQuestion).map(({ id, text, retired }) => [
                  <a href={questionPath(bank, id)} dir="auto">
                    {shorten(text, 100) || id}
                  </a>,
                  retired ? `${id}, retired` : id,
                ])}
              />
              <Pager next={questions.nextCursor && bankPath(bank, "/questions", { passage: passage.id })} />
            </Card>
          </div>
        </div>
      </BankLayout>
    );
  },
  actions: {
    async save(request) {
      const stored = await getPassage(request.db, request.bank, request.params.id!);
      return savePassage(request, stored.id, stored);
    },
  },
});

export const passagePages = [listPage, passagePage];
