import { z } from "zod";
import { bulkEditSchema, editQuestions } from "../../banks/bulk-edit.js";
import { questionFilterSchema, searchQuestions, summariseBank } from "../../banks/search.js";
import { DIFFICULTY_LEVELS } from "../../questions/question.js";
import { inPlainText } from "../../questions/texts.js";
import { labelSchema, parse } from "../../validation.js";
import { formatNumber, plural, shorten } from "../../wording.js";
import type { Fields } from "../fields.js";
import { bankPage, fieldError } from "../page.js";
import { Checkbox, Form, Input, Select } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { LinkButton, Pager, Table, TYPE_NAMES } from "../parts/values.js";
import { bankPath, questionPath } from "../paths.js";

const PAGE_LENGTH = 25;
/** A longer list is of no use in a drop-down. */
export const MAX_OPTIONS = 1000;

const filtersOf = (query: Fields) => query.pick(...Object.keys(questionFilterSchema.shape));

function Filters({ query, topics, tags }: { query: Fields; topics: string[]; tags: string[] }) {
  const given = (name: string, label: string) => ({ name, label, value: query.text(name) });
  const ANY = ["", "Any"] as const;
  return (
    <form class="filters" data-busy="Searching">
      <Input {...given("search", "Search")} type="search" />
      <Select {...given("topic", "Topic")} options={[ANY, ...topics.slice(0, MAX_OPTIONS)]} />
      <Select {...given("tag", "Tag")} options={[ANY, ...tags.slice(0, MAX_OPTIONS)]} />
      <Select {...given("type", "Type")} options={[ANY, ...Object.entries(TYPE_NAMES)]} />
      <Select {...given("difficulty", "Difficulty")} options={[ANY, ...DIFFICULTY_LEVELS]} />
      <Select {...given("retired", "State")} options={[ANY, ["false", "In use"], ["true", "Retired"]]} />
      <button class="outline secondary">Filter</button>
    </form>
  );
}

export const questionsPage = bankPage({
  path: "/banks/:bank/questions",
  async view({ db, bank, query }) {
    const page = Math.max(1, Math.floor(Number(query.text("page"))) || 1);
    const skip = (page - 1) * PAGE_LENGTH;
    const { total, questions } = await searchQuestions(
      db,
      bank,
      parse(questionFilterSchema, filtersOf(query)),
      skip,
      PAGE_LENGTH,
    );
    const pathOf = (to: number) => bankPath(bank, "/questions", { ...filtersOf(query), page: to });
    const tools = (
      <>
        <form action={bankPath(bank, "/questions/+similar")} class="alone" data-busy="Comparing the questions">
          <button class="outline secondary">Find similar</button>
        </form>
        <LinkButton href={bankPath(bank, "/settings#import")}>Import</LinkButton>
        <LinkButton href={bankPath(bank, "/questions/+new")} quiet={false}>
          Add a question
        </LinkButton>
      </>
    );
    return (
      <BankLayout bank={bank} title="Questions">
        <Card title={plural(total, "question")} tools={tools}>
          <Filters query={query} {...await summariseBank(db, bank)} />
          <Form name="edit" busy="Changing questions">
            <Table
              label="Questions"
              headings={["-Select", "Question", "Type", "Topic", "Difficulty", "Tags"]}
              empty="No question fits."
              rows={questions.map((question) => [
                <Checkbox name="ids" value={question.id} label={`Select ${question.id}`} hidesLabel />,
                <div class="wide">
                  <a href={questionPath(bank, question.id)} dir="auto">
                    {shorten(inPlainText(question).text, 140) || question.id}
                  </a>
                  <small>
                    {question.id} {question.retired && <span class="badge warn">retired</span>}
                  </small>
                </div>,
                TYPE_NAMES[question.type],
                question.topic,
                question.difficulty,
                question.tags.map((tag) => <span class="badge">{tag}</span>),
              ])}
            />
            {questions.length > 0 && (
              <>
                <Pager previous={page > 1 && pathOf(page - 1)} next={skip + PAGE_LENGTH < total && pathOf(page + 1)}>
                  {formatNumber(skip + 1)} to {formatNumber(skip + questions.length)} of {formatNumber(total)}
                </Pager>
                <div class="filters bulk">
                  <Select
                    name="scope"
                    label="For"
                    options={[
                      ["selected", "The selected questions"],
                      ["all", `All ${formatNumber(total)} that fit`],
                    ]}
                  />
                  <Select
                    name="change"
                    label="Do"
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
      const count = await editQuestions(db, bank, parse(questionFilterSchema, filtersOf(query)), edit, onProgress);
      return {
        to: bankPath(bank, "/questions", { ...filtersOf(query), page: query.text("page") }),
        notice: `Changed ${plural(count, "question")}.`,
      };
    },
  },
});
