import { listImages } from "../../banks/images.js";
import { findPassage, listPassageIds } from "../../banks/passages.js";
import { addQuestion, getQuestion, storeRevision } from "../../banks/questions.js";
import { toContent } from "../../banks/revisions.js";
import { reviseQuestion } from "../../editing/revise-question.js";
import { PassageView } from "../../formats/print/passage.js";
import { listQuestionnaires } from "../../ledger/list.js";
import { presentUnshuffled } from "../../questions/present.js";
import { QUESTION_TYPES } from "../../questions/question.js";
import { labelCandidate } from "../../requests/candidate.js";
import { listReferenceWarnings } from "../../questions/references.js";
import { quote } from "../../wording.js";
import { LinkButton, Pager, QUESTION_TYPE_NAMES, Table, Time } from "../components/data-display.js";
import { ActionButton, Form, HiddenFields, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { CodeLink } from "../components/papers.js";
import { QuestionInputs } from "../components/question-form.js";
import { QuestionPreview } from "../components/question-preview.js";
import { EarlierVersions } from "../components/question-versions.js";
import { readQuestionForm } from "../components/read-question-form.js";
import { AskForPreview, previewActions } from "../components/score-preview.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, withFieldErrors } from "../page.js";
import { bankPath, imagePathsUnder, questionPath } from "../paths.js";
import {
  drop,
  DROP_OPTIONS,
  DUPLICATE_ERROR_FIELD,
  hashQuestion,
  loadVersions,
  regrade,
  revise,
} from "./question-actions.js";

const readQuestionType = (query: FormFields) => QUESTION_TYPES.find((type) => type === query.raw("type")) ?? "single";

const newQuestionPage = bankPage({
  path: "/banks/:bank/questions/\\+new",
  view: async ({ db, bank, query }) => (
    <BankLayout bank={bank} title="New question">
      <Card title="New question">
        <nav class="buttons question-types" aria-label="Type">
          {QUESTION_TYPES.map((type) => (
            <LinkButton
              href={bankPath(bank, "/questions/+new", { type, passage: query.text("passage") })}
              isSecondary={type !== readQuestionType(query)}
            >
              {QUESTION_TYPE_NAMES[type]}
            </LinkButton>
          ))}
        </nav>
        <Form name="add">
          <QuestionInputs
            type={readQuestionType(query)}
            passageIds={await listPassageIds(db, bank)}
            passage={query.text("passage")}
          />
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
  async view({ db, bank, params, form }) {
    const question = await getQuestion(db, bank, params.id!);
    const { id, type, retired } = question;
    const uses = await listQuestionnaires(db, bank, { question: id, limit: 8 }, "desc");
    const passage = await findPassage(db, bank, question.passage);
    const storedImageNames = new Set(
      question.images.length > 0 || passage ? (await listImages(db, bank)).map(({ name }) => name) : [],
    );
    const isUsed = uses.data.length > 0;
    const sourceOf = (name: string) => (storedImageNames.has(name) ? imagePathsUnder(bankPath(bank))(name) : undefined);
    return (
      <BankLayout bank={bank} title={id}>
        <EarlierVersions
          versions={await loadVersions(db, bank, question)}
          current={toContent(question)}
          sourceOf={sourceOf}
        />
        <div class="columns">
          <Card title="Edit">
            <Form name="revise">
              {/* Coming back from a preview must not hide an edit that someone else has made in the meantime. */}
              <HiddenFields
                values={{ seen: (form.raw("do") === "back" && form.text("seen")) || hashQuestion(question) }}
              />
              <AskForPreview />
              <QuestionInputs
                type={type}
                question={question}
                isOnPapers={isUsed}
                passageIds={await listPassageIds(db, bank)}
              />
              {isUsed && (
                <Select
                  name="remark"
                  label="If you change the answer key, earlier papers"
                  options={[
                    ["", "are marked again, unless the wording changes too"],
                    ["true", "are marked again, after you see a preview"],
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
              {listReferenceWarnings(question).map((warning) => (
                <p>
                  <span class="badge warn">Warning</span> {warning.charAt(0).toUpperCase() + warning.slice(1)}
                </p>
              ))}
              <PassageView passage={passage} sourceOf={sourceOf} />
              <QuestionPreview question={presentUnshuffled(question)} sourceOf={sourceOf} />
            </Card>
            <Card title="Where it was used">
              <Table
                label="Papers with this question"
                headings={["Code", "Candidate", "Issued"]}
                empty="This question has not been on any paper yet."
                rows={uses.data.map(({ code, issuedAt, ...entry }) => [
                  <CodeLink code={code} />,
                  labelCandidate(entry) ?? "–",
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
                  <AskForPreview />
                  <Select
                    name="dropped"
                    value="remove"
                    label="On all papers issued so far"
                    options={DROP_OPTIONS}
                    hint="The first two options also retire the question, so it will not appear on new papers."
                  />
                  <button class="outline secondary">See whose scores would change</button>
                </Form>
              </Card>
            )}
          </div>
        </div>
      </BankLayout>
    );
  },
  actions: {
    ...previewActions,
    revise,
    regrade,
    drop,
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
  },
});

export const questionPages = [newQuestionPage, questionPage];
