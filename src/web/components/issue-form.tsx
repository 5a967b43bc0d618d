// The form that issues papers, and the table of issued batches.
import type { Bank } from "../../banks/banks.js";
import { readClassList, requireCandidates } from "../../issuing/class-list.js";
import { issue } from "../../issuing/issue.js";
import { orderSchema } from "../../issuing/order.js";
import type { IssuedBatch } from "../../ledger/batches.js";
import type { Candidate } from "../../requests/candidate.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { fieldError, withFieldErrors, type BankPageRequest, type Redirect } from "../page.js";
import { savePaperList } from "../paper-lists.js";
import { bankPath } from "../paths.js";
import { requireFile, storeClassList } from "../uploads.js";
import { Table, Time } from "./data-display.js";
import { FileDrop, Form, HiddenFields, Input, TextArea } from "./form.js";
import { MatchByNameSelect, readMatchByName } from "./match-by-name.js";

/** With a `size`, the form issues from the whole bank. Without one, it issues for the page's exam. */
export function IssueForm({ size }: { size?: number }) {
  return (
    <Form name="issue" upload progressLabel="Issuing papers" liveAction={size === undefined ? undefined : "preview"}>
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
        hint="Write one name on each line, or paste columns from a spreadsheet."
      />
      <FileDrop
        name="file"
        label="Or drop a class list here, or choose it"
        hint="Use an Excel or CSV file, such as an export from your LMS. You can check the candidates before their papers are issued."
        optional
      />
      <MatchByNameSelect />
      <HiddenFields values={{ preview: "true" }} />
      <button>Issue papers</button>
    </Form>
  );
}

/** Issues a number of papers at once. A class list is first shown on a page of its own. */
export async function issueFromForm(pageRequest: BankPageRequest): Promise<Redirect> {
  const { bank, form, params } = pageRequest;
  const pasted = form.text("candidates") && { filename: "The class list", bytes: Buffer.from(form.raw("candidates")) };
  if (pasted && form.files.length > 0) throw fieldError("candidates", "Either paste a class list or choose a file.");
  const upload = form.files.length > 0 ? requireFile(pageRequest) : pasted;
  if (!upload) return issuePapers(pageRequest, params.exam);
  // A program that posts this form without the field "preview" expects papers, and gets them if nothing is in doubt.
  if (!form.has("preview")) {
    const read = async () => requireCandidates(await readClassList(upload));
    return issuePapers(pageRequest, params.exam, await withFieldErrors({ "invalid-file": "candidates" }, read));
  }
  const token = await storeClassList(pageRequest, upload);
  return { to: bankPath(bank, `/class-lists/${token}`, { exam: params.exam, size: form.text("size") }) };
}

export async function issuePapers(
  { db, bank, caller, form, idempotency, onProgress }: BankPageRequest,
  exam: string | undefined,
  candidates?: Candidate[],
): Promise<Redirect> {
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
