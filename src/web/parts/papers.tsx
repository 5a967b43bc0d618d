import type { Questionnaire } from "../../ledger/entry.js";
import { findBrowser, type BrowserSettings } from "../../printing/browser.js";
import { bankPath, paperPath } from "../paths.js";
import { Hidden, Input, Select } from "./form.js";
import { Facts, Table, Time } from "./values.js";

export const CodeLink = ({ code }: { code: string }) => (
  <a class="paper-code" href={paperPath(code)}>
    {code}
  </a>
);

export function State({ entry }: { entry: Questionnaire }) {
  return entry.voided ? (
    <span class="badge bad">void</span>
  ) : entry.registered ? (
    <span class="badge warn">registered</span>
  ) : (
    <span class="badge">issued</span>
  );
}

export function Entries({ entries, empty }: { entries: Questionnaire[]; empty?: string }) {
  return (
    <Table
      label="Questionnaires"
      headings={["Code", "Candidate", "Exam", "Issued", "By", "State"]}
      empty={empty}
      rows={entries.map((entry) => [
        <CodeLink code={entry.code} />,
        <bdi>{entry.candidate ?? "–"}</bdi>,
        entry.exam ?? "–",
        <Time at={entry.issuedAt} />,
        entry.issuedBy,
        <State entry={entry} />,
      ])}
    />
  );
}

export function EntryFacts({ entry }: { entry: Questionnaire }) {
  return (
    <Facts
      facts={{
        Code: <CodeLink code={entry.code} />,
        For: entry.candidate,
        Exam: entry.exam,
        [entry.registered ? "Registered" : "Issued"]: (
          <>
            <Time at={entry.issuedAt} /> by {entry.issuedBy}
          </>
        ),
        Voided: entry.voidedAt && (
          <>
            <Time at={entry.voidedAt} /> by {entry.voidedBy}
          </>
        ),
        Reason: entry.voidReason,
        Index: <span class="index">{entry.index}</span>,
      }}
    />
  );
}

const LMS_FILES = { "moodle-xml": "Moodle XML", gift: "GIFT", qti12: "Canvas (QTI 1.2)", qti21: "QTI 2.1" };

/** `which` is a filter of the ledger. */
export function Downloads({
  slug,
  which,
  settings,
}: {
  slug: string;
  which: Record<string, string>;
  settings: BrowserSettings;
}) {
  const hasPdf = findBrowser(settings) !== undefined;
  const file = (value: string, text: string, isMain = false) => (
    <button
      name="file"
      value={value}
      class={isMain ? undefined : "outline secondary"}
      formtarget={value.endsWith(".html") ? "_blank" : undefined}
    >
      {text}
    </button>
  );
  return (
    <form action={bankPath({ slug }, "/download")} data-busy="Preparing the file" class="downloads">
      <Hidden values={which} />
      <div class="row">
        <Input name="title" label="Title on the paper" placeholder="The exam's or the bank's" />
        <Select
          name="pageSize"
          label="Paper size"
          options={[
            ["a4", "A4"],
            ["letter", "Letter"],
          ]}
        />
      </div>
      <h3>For the candidates</h3>
      <div class="buttons">
        {hasPdf && file("papers.pdf", "Download papers (PDF)", true)}
        {file("papers.html", "Open papers to print", !hasPdf)}
      </div>
      {!hasPdf && <p class="muted">PDFs need Chrome, Chromium or Edge on the machine that runs Quizmint.</p>}
      <h3>For you</h3>
      <div class="buttons">
        {hasPdf ? file("keys.pdf", "Answer keys (PDF)") : file("keys.html", "Open answer keys")}
        {file("key-table.xlsx", "Key table")}
        {file("responses.xlsx", "Response sheet")}
      </div>
      <h3>For an LMS</h3>
      <div class="buttons">{Object.entries(LMS_FILES).map(([format, text]) => file(`papers.${format}`, text))}</div>
    </form>
  );
}
