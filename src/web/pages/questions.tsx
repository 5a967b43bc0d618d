import { z } from "zod";
import { bulkEditSchema, editQuestions } from "../../banks/bulk-edit.js";
import { questionFilterSchema, searchQuestions, summariseBank } from "../../banks/search.js";
import { DIFFICULTY_LEVELS } from "../../questions/question.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { labelSchema, parse } from "../../validation.js";
import { formatNumber, plural, shorten } from "../../wording.js";
import { LinkButton, Pager, QUESTION_TYPE_NAMES, Table } from "../components/data-display.js";
import { Checkbox, Form, Input, Select } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import type { FormFields } from "../form-fields.js";
import { bankPage, fieldError } from "../page.js";
import { bankPath, questionPath } from "../paths.js";

const PAGE_SIZE = 25;
/** A drop-down list with more options than this is too long to use. */
export const MAX_OPTIONS = 1000;

const readFilters = (query: FormFields) => query.pick(...Object.keys(questionFilterSchema.shape));

function QuestionFilters({ query, topics, tags }: { query: FormFields; topics: string[]; tags: string[] }) {
  const fromQuery = (name: string, label: string) => ({ name, label, value: query.text(name) });
  const ANY = ["", "Any"] as const;
  return (
    <form class="filters" data-progress-label="Searching">
      <Input {...fromQuery("search", "Search")} type="search" />
      <Select {...fromQuery("topic", "Topic")} options={[ANY, ...topics.slice(0, MAX_OPTIONS)]} />
      <Select {...fromQuery("tag", "Tag")} options={[ANY, ...tags.slice(0, MAX_OPTIONS)]} />
      <Select {...fromQuery("type", "Type")} options={[ANY, ...Object.entries(QUESTION_TYPE_NAMES)]} />
      <Select {...fromQuery("difficulty", "Difficulty")} options={[ANY, ...DIFFICULTY_LEVELS]} />
      <Select {...fromQuery("retired", "State")} options={[ANY, ["false", "In use"], ["true", "Retired"]]} />
      <button class="outline secondary">Filter</button>
    </form>
  );
}

export const questionsPage = bankPage({
  path: "/banks/:bank/questions",
  async view({ db, bank, query }) {
    const page = Math.max(1, Math.floor(Number(query.text("page"))) || 1);
    const skip = (page - 1) * PAGE_SIZE;
    const { total, questions } = await searchQuestions(
      db,
      bank,
      parse(questionFilterSchema, readFilters(query)),
      skip,
      PAGE_SIZE,
    );
    const pagePath = (pageNumber: number) => bankPath(bank, "/questions", { ...readFilters(query), page: pageNumber });
    const toolbar = (
      <>
        <form
          action={bankPath(bank, "/questions/+similar")}
          class="button-form"
          data-progress-label="Comparing the questions"
        >
          <button class="outline secondary">Find similar</button>
        </form>
        <LinkButton href={bankPath(bank, "/settings#import")}>Import</LinkButton>
        <LinkButton href={bankPath(bank, "/questions/+new")} isSecondary={false}>
          Add a question
        </LinkButton>
      </>
    );
    return (
      <BankLayout bank={bank} title="Questions">
        <Card title={plural(total, "question")} toolbar={toolbar}>
          <QuestionFilters query={query} {...await summariseBank(db, bank)} />
          <Form name="edit" progressLabel="Changing questions">
            <Table
              label="Questions"
              headings={["-Select", "Question", "Type", "Topic", "Difficulty", "Tags"]}
              empty="No questions were found."
              rows={questions.map((question) => [
                <Checkbox name="ids" value={question.id} label={`Select ${question.id}`} hideLabel />,
                <div class="wide">
                  <a href={questionPath(bank, question.id)} dir="auto">
                    {shorten(toPlainTextQuestion(question).text, 140) || question.id}
                  </a>
                  <small>
                    {question.id}{" "}
                    {question.passage !== undefined && <span class="badge">passage {question.passage}</span>}{" "}
                    {question.retired && <span class="badge warn">retired</span>}
                  </small>
                </div>,
                QUESTION_TYPE_NAMES[question.type],
                question.topic,
                question.difficulty,
                question.tags.map((tag) => <span class="badge">{tag}</span>),
              ])}
            />
            {questions.length > 0 && (
              <>
                <Pager previous={page > 1 && pagePath(page - 1)} next={skip + PAGE_SIZE < total && pagePath(page + 1)}>
                  {formatNumber(skip + 1)} to {formatNumber(skip + questions.length)} of {formatNumber(total)}
                </Pager>
                <div class="filters bulk">
                  <Select
                    name="scope"
                    label="Questions to change"
                    options={[
                      ["selected", "The selected questions"],
                      ["all", `All ${formatNumber(total)} that match the filter`],
                    ]}
                  />
                  <Select
                    name="change"
                    label="Change to make"
                    options={[
                      ["addTag", "Add a tag"],
                      ["removeTag", "Remove a tag"],
                      ["topic", "Set the topic"],
                      ["retire", "Retire"],
                      ["restore", "Restore"],
                    ]}
                  />
                  <Input name="value" label="Tag or topic" />
                  <button class="outline secondary">Apply</button>
                </div>
              </>
            )}
          </Form>
        </Card>
      </BankLayout>
    );
  },
  actions: {
    async edit({ db, bank, form, query, onProgress }) {
      const ids = form.raw("scope") === "all" ? undefined : form.all("ids");
      if (ids?.length === 0) throw fieldError("scope", "Select some questions first.");
      const change = form.raw("change");
      const label = () => parse(z.object({ value: labelSchema }), { value: form.raw("value") }).value;
      const edit = parse(bulkEditSchema, {
        ids,
        ...(change === "retire" || change === "restore" ? { retired: change === "retire" } : { [change]: label() }),
      });
      const count = await editQuestions(db, bank, parse(questionFilterSchema, readFilters(query)), edit, onProgress);
      return {
        to: bankPath(bank, "/questions", { ...readFilters(query), page: query.text("page") }),
        notice: `Changed ${plural(count, "question")}.`,
      };
    },
  },
});
