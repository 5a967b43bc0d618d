import { lockBank } from "../../banks/banks.js";
import { listImages } from "../../banks/images.js";
import { addQuestion, getQuestion, reviseQuestion } from "../../banks/questions.js";
import { listQuestionnaires } from "../../ledger/list.js";
import { dropQuestion, dropRequestSchema } from "../../marks/drop.js";
import { countWithEarlierKey } from "../../marks/earlier-keys.js";
import { presentUnshuffled } from "../../questions/present.js";
import { QUESTION_TYPES, type BankQuestion } from "../../questions/question.js";
import { hashToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { plural, quote } from "../../wording.js";
import type { Fields } from "../fields.js";
import { bankPage, fieldError, withFieldErrors } from "../page.js";
import { ActionButton, Form, Hidden, Select } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { CodeLink } from "../parts/papers.js";
import { Preview } from "../parts/preview.js";
import { QuestionInputs, readQuestionForm } from "../parts/question-form.js";
import { LinkButton, Pager, Table, Time, TYPE_NAMES } from "../parts/values.js";
import { bankPath, imagesAt, questionPath } from "../paths.js";

const typeOf = (query: Fields) => QUESTION_TYPES.find((type) => type === query.raw("type")) ?? "single";
const stateOf = (question: BankQuestion) => hashToken(JSON.stringify(question));
const AT_TEXT = { "duplicate-question": "text" };

const newQuestionPage = bankPage({
  path: "/banks/:bank/questions/\\+new",
  view: ({ bank, query }) => (
    <BankLayout bank={bank} title="New question">
      <Card title="New question">
        <nav class="buttons kinds" aria-label="Type">
          {QUESTION_TYPES.map((type) => (
            <LinkButton href={bankPath(bank, "/questions/+new", { type })} quiet={type !== typeOf(query)}>
              {TYPE_NAMES[type]}
            </LinkButton>
          ))}
        </nav>
        <Form name="add">
          <QuestionInputs type={typeOf(query)} />
          <button>Add the question</button>
        </Form>
      </Card>
    </BankLayout>
  ),
  actions: {
    add: ({ bank, form, query, once }) =>
      once(async (tx) => {
        const { id } = await withFieldErrors(AT_TEXT, () =>
          addQuestion(tx, bank, readQuestionForm(form, typeOf(query))),
        );
        return { to: questionPath(bank, id), notice: `Added as ${quote(id)}.` };
      }),
  },
});

const questionPage = bankPage({
  path: "/banks/:bank/questions/:id",
  async view({ db, bank, params }) {
    const question = await getQuestion(db, bank, params.id!);
    const { id, type, retired } = question;
    const uses = await listQuestionnaires(db, bank, { question: id, limit: 8 }, "desc");
    const supplied = new Set(question.images.length > 0 ? (await listImages(db, bank)).map(({ name }) => name) : []);
    const isUsed = uses.data.length > 0;
    const behind = await countWithEarlierKey(db, bank, question.slot);
    return (
      <BankLayout bank={bank} title={id}>
        {behind > 0 && (
          <div class="notice">
            <p>
              An earlier key still marks {plural(behind, "paper")}. That is right if the question has become another,
              and wrong if that key was a mistake.
            </p>
            <ActionButton name="remark">Mark by the present key</ActionButton>
          </div>
        )}
        <div class="columns">
          <Card title="Edit">
            <Form name="revise">
              <Hidden values={{ seen: stateOf(question) }} />
              <QuestionInputs type={type} question={question} />
              {isUsed && (
                <Select
                  name="remark"
                  label="If you change the key, earlier papers"
                  options={[
                    ["", "are marked again, unless the wording changes too"],
                    ["true", "are marked again"],
                    ["false", "keep their marks"],
                  ]}
                />
              )}
              <button>Save</button>
            </Form>
          </Card>
          <div>
            <Card
              title={retired ? `${id}, retired` : id}
              tools={
                <ActionButton name="retire" about={retired ? "" : "yes"}>
                  {retired ? "Restore" : "Retire"}
                </ActionButton>
              }
            >
              <Preview
                question={presentUnshuffled(question)}
                sourceOf={(name) => (supplied.has(name) ? imagesAt(bankPath(bank))(name) : undefined)}
              />
            </Card>
            <Card title="Where it was used">
              <Table
                label="Papers with this question"
                headings={["Code", "Candidate", "Issued"]}
                empty="No paper has had it."
                rows={uses.data.map(({ code, candidate, issuedAt }) => [
                  <CodeLink code={code} />,
                  candidate ?? "–",
                  <Time at={issuedAt} />,
                ])}
              />
              {uses.nextCursor && (
                <Pager>
                  <a href={bankPath(bank, "/ledger", { question: id })}>See them all in the ledger</a>
                </Pager>
              )}
            </Card>
            {isUsed && (
              <Card title="Was it faulty?">
                <Form name="drop">
                  <Select
                    name="dropped"
                    value="remove"
                    label="On every paper so far"
                    options={[
                      ["remove", "leave it out of the marking"],
                      ["credit", "give everyone its points"],
                      ["", "count it as usual"],
                    ]}
                    hint="Dropping a question also retires it."
                  />
                  <button class="outline secondary">Mark again</button>
                </Form>
              </Card>
            )}
          </div>
        </div>
      </BankLayout>
    );
  },
  actions: {
    revise: ({ bank, params, form, once }) =>
      once(async (tx) => {
        const question = await getQuestion(tx, await lockBank(tx, bank), params.id!);
        if (form.raw("seen") !== stateOf(question))
          throw fieldError(
            "seen",
            "This question has changed since you opened it, as its preview shows. Save again to put yours in its place.",
          );
        const remarks = form.text("remark") === undefined ? undefined : form.raw("remark") === "true";
        await withFieldErrors(AT_TEXT, () =>
          reviseQuestion(tx, bank, question.id, readQuestionForm(form, question.type, question), remarks),
        );
        return { to: questionPath(bank, question.id), notice: "Saved." };
      }),
    async remark({ db, bank, params }) {
      const { id } = await reviseQuestion(db, bank, params.id!, {}, true);
      return { to: questionPath(bank, id), notice: "Earlier papers are marked by the present key." };
    },
    async retire({ db, bank, params, form }) {
      const { id, retired } = await reviseQuestion(db, bank, params.id!, { retired: form.isOn("about") });
      return {
        to: questionPath(bank, id),
        notice: retired ? "Retired: no new paper will have it." : "It is in use again.",
      };
    },
    async drop({ db, bank, params, form }) {
      const { dropped } = parse(dropRequestSchema, { dropped: form.text("dropped") ?? null });
      const { id, papers } = await dropQuestion(db, bank, params.id!, dropped);
      return { to: questionPath(bank, id), notice: `That holds for ${plural(papers, "paper")}.` };
    },
  },
});

export const questionPages = [newQuestionPage, questionPage];
