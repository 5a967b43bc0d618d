import { lockBank } from "../../banks/banks.js";
import { listImages } from "../../banks/images.js";
import { addQuestion, getQuestion, storeRevision } from "../../banks/questions.js";
import { reviseQuestion } from "../../editing/revise-question.js";
import { listQuestionnaires } from "../../ledger/list.js";
import { dropQuestion, dropRequestSchema } from "../../marks/drop.js";
import { listQuestionVersions } from "../../marks/versions.js";
import { presentUnshuffled } from "../../questions/present.js";
import { QUESTION_TYPES, type BankQuestion } from "../../questions/question.js";
import { hashToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { plural, quote } from "../../wording.js";
import { LinkButton, Pager, QUESTION_TYPE_NAMES, Table, Time } from "../components/data-display.js";
import { ActionButton, Form, HiddenFields, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { CodeLink } from "../components/papers.js";
import { QuestionInputs, readQuestionForm } from "../components/question-form.js";
import { QuestionPreview } from "../components/question-preview.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, fieldError, withFieldErrors } from "../page.js";
import { bankPath, imagePathsUnder, questionPath } from "../paths.js";

const readQuestionType = (query: FormFields) => QUESTION_TYPES.find((type) => type === query.raw("type")) ?? "single";
/** The edit form sends this hash back as "seen", which reveals whether someone changed the question in the meantime. */
const hashQuestion = (question: BankQuestion) => hashToken(JSON.stringify(question));
const DUPLICATE_ERROR_FIELD = { "duplicate-question": "text" };

const newQuestionPage = bankPage({
  path: "/banks/:bank/questions/\\+new",
  view: ({ bank, query }) => (
    <BankLayout bank={bank} title="New question">
      <Card title="New question">
        <nav class="buttons question-types" aria-label="Type">
          {QUESTION_TYPES.map((type) => (
            <LinkButton
              href={bankPath(bank, "/questions/+new", { type })}
              isSecondary={type !== readQuestionType(query)}
            >
              {QUESTION_TYPE_NAMES[type]}
            </LinkButton>
          ))}
        </nav>
        <Form name="add">
          <QuestionInputs type={readQuestionType(query)} />
          <button>Add the question</button>
        </Form>
      </Card>
    </BankLayout>
  ),
  actions: {
    add: ({ bank, form, query, submitOnce }) =>
      submitOnce(async (tx) => {
        const { id } = await withFieldErrors(DUPLICATE_ERROR_FIELD, () =>
          addQuestion(tx, bank, readQuestionForm(form, readQuestionType(query))),
        );
        return { to: questionPath(bank, id), notice: `Added as question ${quote(id)}.` };
      }),
  },
});

const questionPage = bankPage({
  path: "/banks/:bank/questions/:id",
  async view({ db, bank, params }) {
    const question = await getQuestion(db, bank, params.id!);
    const { id, type, retired } = question;
    const uses = await listQuestionnaires(db, bank, { question: id, limit: 8 }, "desc");
    const storedImageNames = new Set(
      question.images.length > 0 ? (await listImages(db, bank)).map(({ name }) => name) : [],
    );
    const isUsed = uses.data.length > 0;
    const papersWithEarlierKey = (await listQuestionVersions(db, bank, id)).reduce(
      (sum, { state, papers }) => sum + (state === "earlier-key" ? papers : 0),
      0,
    );
    return (
      <BankLayout bank={bank} title={id}>
        {papersWithEarlierKey > 0 && (
          <div class="notice">
            <p>
              An earlier answer key of this question still marks {plural(papersWithEarlierKey, "paper")}. If you changed
              it into a different question, you do not need to do anything. If the earlier key was a mistake, mark again
              with the current key.
            </p>
            <ActionButton name="remark">Mark again with the current key</ActionButton>
          </div>
        )}
        <div class="columns">
          <Card title="Edit">
            <Form name="revise">
              <HiddenFields values={{ seen: hashQuestion(question) }} />
              <QuestionInputs type={type} question={question} />
              {isUsed && (
                <Select
                  name="remark"
                  label="If you change the answer key, earlier papers"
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
              toolbar={
                <ActionButton name="retire" about={retired ? "" : "yes"}>
                  {retired ? "Restore" : "Retire"}
                </ActionButton>
              }
            >
              <QuestionPreview
                question={presentUnshuffled(question)}
                sourceOf={(name) => (storedImageNames.has(name) ? imagePathsUnder(bankPath(bank))(name) : undefined)}
              />
            </Card>
            <Card title="Where it was used">
              <Table
                label="Papers with this question"
                headings={["Code", "Candidate", "Issued"]}
                empty="This question has not been on any paper yet."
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
              <Card title="Was this question faulty?">
                <Form name="drop">
                  <Select
                    name="dropped"
                    value="remove"
                    label="On all papers issued so far"
                    options={[
                      ["remove", "leave the question out of the marks"],
                      ["credit", "give everyone full points for it"],
                      ["", "count it as usual"],
                    ]}
                    hint="The first two options also retire the question, so it will not appear on new papers."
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
    revise: ({ bank, params, form, caller, submitOnce }) =>
      submitOnce(async (tx) => {
        const question = await getQuestion(tx, await lockBank(tx, bank), params.id!);
        if (form.raw("seen") !== hashQuestion(question))
          throw fieldError(
            "seen",
            "This question has changed since you opened it. The preview shows the latest version. To replace that version with yours, save again.",
          );
        const regrade = form.text("remark") === undefined ? undefined : form.raw("remark") === "true";
        await withFieldErrors(DUPLICATE_ERROR_FIELD, () =>
          reviseQuestion(
            tx,
            bank,
            question.id,
            readQuestionForm(form, question.type, question),
            { remark: regrade },
            caller.actor,
          ),
        );
        return { to: questionPath(bank, question.id), notice: "Saved." };
      }),
    async remark({ db, bank, params, caller }) {
      const { id } = await reviseQuestion(db, bank, params.id!, {}, { remark: true }, caller.actor);
      return { to: questionPath(bank, id), notice: "Earlier papers are now marked with the current answer key." };
    },
    async retire({ db, bank, params, form }) {
      const { id, retired } = (await storeRevision(db, bank, params.id!, { retired: form.has("about") })).question;
      return {
        to: questionPath(bank, id),
        notice: retired
          ? "The question is retired. It will not appear on new papers."
          : "The question is in use again.",
      };
    },
    async drop({ db, bank, params, form, caller }) {
      const request = parse(dropRequestSchema, { dropped: form.text("dropped") ?? null });
      const { id, papers } = await dropQuestion(db, bank, params.id!, request, caller.actor);
      return { to: questionPath(bank, id), notice: `Your choice now applies to ${plural(papers, "paper")}.` };
    },
  },
});

export const questionPages = [newQuestionPage, questionPage];
