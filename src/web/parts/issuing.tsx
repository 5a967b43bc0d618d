// The form that issues papers, and the list of what it has issued.
import type { Bank } from "../../banks/banks.js";
import { readClassList } from "../../formats/class-list.js";
import { inExamQueue } from "../../issuing/exam-queue.js";
import { issueQuestionnaires } from "../../issuing/issue.js";
import { orderSchema } from "../../issuing/order.js";
import type { IssuedBatch } from "../../ledger/batches.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { withFieldErrors, type BankPageRequest, type Redirect } from "../page.js";
import { keepList } from "../paper-lists.js";
import { bankPath } from "../paths.js";
import { Form, Input, TextArea } from "./form.js";
import { Table, Time } from "./values.js";

/** With a `size`, it issues from the whole bank. */
export function IssueForm({ size }: { size?: number }) {
  return (
    <Form name="issue" busy="Drawing papers" live={size === undefined ? undefined : "preview"}>
      <div class="row">
        {size !== undefined && (
          <Input name="size" label="Questions on each paper" type="number" value={size} required />
        )}
        <Input name="count" label="Number of papers" type="number" value={30} />
      </div>
      <TextArea
        name="candidates"
        label="Or paste a class list"
        rows={4}
        hint="One name a line, or columns from a spreadsheet. Each candidate gets a paper with their name."
      />
      <button>Issue papers</button>
    </Form>
  );
}

export async function issueFromForm({
  db,
  bank,
  caller,
  form,
  params,
  once,
  onProgress,
}: BankPageRequest): Promise<Redirect> {
  const { exam } = params;
  const list = form.text("candidates");
  const candidates =
    list &&
    (await withFieldErrors({ "invalid-file": "candidates" }, () => readClassList("The class list", Buffer.from(list))));
  const target = exam === undefined ? { size: form.number("size") ?? 0 } : { exam };
  const order = parse(orderSchema, {
    ...target,
    ...(candidates ? { candidates } : { count: form.number("count") ?? 0 }),
  });
  const amount = candidates ? "candidates" : "count";

  return withFieldErrors({ exhausted: amount, "rules-unmet": amount, "too-few-questions": "size" }, () =>
    inExamQueue(db, bank, exam, () =>
      once(async (tx) => {
        const notes: string[] = [];
        const since = new Date().toISOString();
        const issued = await issueQuestionnaires(tx, bank, order, {
          actor: caller.actor,
          onProgress,
          onNote: (note) => notes.push(`Note on ${note}`),
        });
        const papers = [...new Map(issued.map((paper) => [paper.code, paper])).values()];
        const earlier = papers.filter(({ issuedAt }) => issuedAt < since).length;
        if (earlier > 0) notes.unshift(`Also here: ${plural(earlier, "earlier paper")}, for retakes.`);
        const list =
          earlier > 0
            ? await keepList(
                tx,
                papers.map(({ code }) => code),
              )
            : undefined;
        return {
          to: bankPath(bank, `/batches/${issued.at(-1)!.code}`, { list }),
          notice: [`Issued ${plural(papers.length - earlier, "paper")}.`, ...notes].join(" "),
        };
      }),
    ),
  );
}

export function Batches({ bank, batches }: { bank: Bank; batches: IssuedBatch[] }) {
  return (
    <Table
      label="Latest papers"
      headings={["Papers", "Exam", "Issued", "By"]}
      empty="Nothing has been issued yet."
      rows={batches.map(({ code, count, size, exam, issuedAt, issuedBy }) => [
        <a href={bankPath(bank, `/batches/${code}`)}>
          {plural(count, "paper")} of {plural(size, "question")}
        </a>,
        exam ?? "–",
        <Time at={issuedAt} />,
        issuedBy,
      ])}
    />
  );
}
