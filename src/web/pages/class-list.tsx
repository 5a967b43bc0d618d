// Shows who a class list holds, before any paper is issued to them.
import { describeIdChoice } from "../../formats/class-list/columns.js";
import { classListOptionsSchema, type ClassList } from "../../formats/class-list/schema.js";
import { readClassList, requireCandidates } from "../../issuing/class-list.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { ClassListOptions, FILE_OPTIONS } from "../components/class-list-options.js";
import { Table } from "../components/data-display.js";
import { Checkbox, Form, Input } from "../components/form.js";
import { readColumnRoles } from "../components/import-options-form.js";
import { issuePapers } from "../components/issue-form.js";
import { BankLayout, Card } from "../components/layout.js";
import { MatchByNameSelect } from "../components/match-by-name.js";
import { pickPage } from "../components/paged-rows.js";
import { ProblemList } from "../components/problem-list.js";
import type { FormFields, UploadedFile } from "../form-fields.js";
import { bankPage, catchQuizmintError, isQuizmintError } from "../page.js";
import { bankPath } from "../paths.js";
import { getUpload } from "../uploads.js";

const ROWS_PER_PAGE = 200;

function readUpload(upload: UploadedFile, query: FormFields, acceptDoubtful?: string): Promise<ClassList> {
  const given = { ...query.pick(...FILE_OPTIONS), columns: readColumnRoles(query), acceptDoubtful };
  return readClassList({ ...upload, options: parse(classListOptionsSchema, given) });
}

function ConfirmForm({ list, query }: { list: ClassList; query: FormFields }) {
  const errors = list.problems.filter(({ severity }) => severity === "error");
  if (errors.some(({ code }) => code !== "doubtful"))
    return <p>No papers can be issued until the errors are corrected.</p>;
  return (
    <Form name="issue" progressLabel="Issuing papers">
      {!query.has("exam") && (
        <Input name="size" label="Questions on each paper" type="number" value={query.text("size")} required />
      )}
      {errors.length > 0 && (
        <Checkbox name="acceptDoubtful" label="I have checked the candidates, and they are right" />
      )}
      <MatchByNameSelect />
      <button id="confirm">Issue {plural(list.candidates.length, "paper")}</button>
    </Form>
  );
}

function Candidates({ list: { candidates, leftOut }, query }: { list: ClassList; query: FormFields }) {
  const [shown, shownLeftOut] = [
    pickPage(candidates, ROWS_PER_PAGE, query, "page"),
    pickPage(leftOut, ROWS_PER_PAGE, query, "leftOutPage"),
  ];
  return (
    <div>
      <Card title={plural(candidates.length, "candidate")}>
        <Table
          label="Candidates"
          headings={["Name", "Id", "Email"]}
          empty="Nobody was found in the list."
          rows={shown.rows.map(({ name, id, email }) => [name, id, email].map((text) => <bdi>{text ?? "–"}</bdi>))}
        />
        {shown.pager}
      </Card>
      {leftOut.length > 0 && (
        <Card title={`${plural(leftOut.length, "row")} left out`}>
          <Table
            label="Rows that are left out"
            headings={["Row", "Text", "Why"]}
            rows={shownLeftOut.rows.map(({ row, text, reason }) => [row, <bdi>{text}</bdi>, reason])}
          />
          {shownLeftOut.pager}
        </Card>
      )}
    </div>
  );
}

export const classListPage = bankPage({
  path: "/banks/:bank/class-lists/:token",
  async view({ db, bank, user, params, query }) {
    const upload = await getUpload(db, user, params.token!);
    const result = await catchQuizmintError(() => readUpload(upload, query));
    const list = isQuizmintError(result) ? undefined : result;
    const problems = isQuizmintError(result)
      ? [{ severity: "error", message: result.message, parts: result.parts }]
      : result.problems.map((problem) =>
          problem.code === "doubtful" && problem.severity === "error" ? { ...problem, severity: "check" } : problem,
        );
    const exam = query.text("exam");
    const idChoice = list && describeIdChoice(list);
    return (
      <BankLayout bank={bank} title="Check the class list">
        <div class="columns even">
          <Card title="Check the class list">
            <p>
              Nothing has been issued yet. Each candidate will get one paper{exam && ` of the exam ${exam}`}. A set of
              questions that was issued by mistake cannot be used again.
            </p>
            {idChoice && <p>{idChoice}</p>}
            <ProblemList problems={problems} />
            {list && <ConfirmForm list={list} query={query} />}
            <ClassListOptions query={query} list={list} />
            <a href={bankPath(bank, exam ? `/exams/${encodeURIComponent(exam)}` : "")}>Use another list</a>
          </Card>
          {list && <Candidates list={list} query={query} />}
        </div>
      </BankLayout>
    );
  },
  actions: {
    async issue(pageRequest) {
      const { db, user, params, query, form } = pageRequest;
      const list = await readUpload(await getUpload(db, user, params.token!), query, form.text("acceptDoubtful"));
      return issuePapers(pageRequest, query.text("exam"), requireCandidates(list));
    },
  },
});
