// The form that issues papers, and the table of issued batches.
import type { Bank } from "../../banks/banks.js";
import { readClassList } from "../../formats/class-list.js";
import { issue } from "../../issuing/issue.js";
import { orderSchema } from "../../issuing/order.js";
import type { IssuedBatch } from "../../ledger/batches.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { withFieldErrors, type BankPageRequest, type Redirect } from "../page.js";
import { savePaperList } from "../paper-lists.js";
import { bankPath } from "../paths.js";
import { Table, Time } from "./data-display.js";
import { Form, Input, TextArea } from "./form.js";
import { MatchByNameSelect, readMatchByName } from "./match-by-name.js";

/** With a `size`, the form issues from the whole bank. Without one, it issues for the page's exam. */
export function IssueForm({ size }: { size?: number }) {
  return (
    <Form name="issue" progressLabel="Issuing papers" liveAction={size === undefined ? undefined : "preview"}>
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
        hint="Write one name on each line, or paste columns from a spreadsheet. Each candidate gets a paper with their name on it."
      />
      <MatchByNameSelect />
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
  idempotency,
  onProgress,
}: BankPageRequest): Promise<Redirect> {
  const { exam } = params;
  const classList = form.text("candidates");
  const candidates =
    classList &&
    (await withFieldErrors({ "invalid-file": "candidates" }, () =>
      readClassList("The class list", Buffer.from(classList)),
    ));
  const target = exam === undefined ? { size: form.number("size") ?? 0 } : { exam };
  const order = parse(orderSchema, {
    ...target,
    matchByName: readMatchByName(form),
    ...(candidates ? { candidates } : { count: form.number("count") ?? 0 }),
  });
  const countField = candidates ? "candidates" : "count";

  const { reply, issued, reused, notes } = await withFieldErrors(
    {
      exhausted: countField,
      "rules-unmet": countField,
      "too-few-questions": "size",
      "ambiguous-candidate": "matchByName",
    },
    () => issue(db, bank, order, { actor: caller.actor, idempotency: idempotency(), onProgress }),
  );
  const list =
    reused.length > 0
      ? await savePaperList(
          db,
          [...issued, ...reused].map(({ code }) => code),
        )
      : undefined;
  const retakes =
    reused.length > 0 ? [`Also here: ${plural(reused.length, "earlier paper")}, used again for retakes.`] : [];
  return {
    to: bankPath(bank, `/batches/${reply.data.at(-1)!.code}`, { list }),
    notice: [`Issued ${plural(issued.length, "paper")}.`, ...retakes, ...notes].join(" "),
  };
}

export function BatchTable({ bank, batches }: { bank: Bank; batches: IssuedBatch[] }) {
  return (
    <Table
      label="Latest papers"
      headings={["Papers", "Exam", "Issued", "By"]}
      empty="No papers have been issued yet."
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
