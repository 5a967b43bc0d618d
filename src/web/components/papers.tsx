import type { Questionnaire } from "../../ledger/entry.js";
import { findBrowser, type BrowserSettings } from "../../printing/browser.js";
import { labelCandidate } from "../../requests/candidate.js";
import { bankPath, paperPath } from "../paths.js";
import { AppearanceInputs } from "./appearance-form.js";
import { DescriptionList, Table, Time } from "./data-display.js";
import { HiddenFields, Input, Select, TextArea } from "./form.js";

export const CodeLink = ({ code }: { code: string }) => (
  <a class="paper-code" href={paperPath(code)}>
    {code}
  </a>
);

export function StateBadge({ entry }: { entry: Questionnaire }) {
  return entry.voided ? (
    <span class="badge bad">void</span>
  ) : entry.registered ? (
    <span class="badge warn">registered</span>
  ) : (
    <span class="badge">issued</span>
  );
}

export function QuestionnaireTable({ entries, empty }: { entries: Questionnaire[]; empty?: string }) {
  return (
    <Table
      label="Questionnaires"
      headings={["Code", "Candidate", "Exam", "Issued", "By", "State"]}
      empty={empty}
      rows={entries.map((entry) => [
        <CodeLink code={entry.code} />,
        <bdi>{labelCandidate(entry) ?? "–"}</bdi>,
        entry.exam ?? "–",
        <Time at={entry.issuedAt} />,
        entry.issuedBy,
        <StateBadge entry={entry} />,
      ])}
    />
  );
}

export function QuestionnaireDetails({ entry }: { entry: Questionnaire }) {
  return (
    <DescriptionList
      items={{
        Code: <CodeLink code={entry.code} />,
        Candidate: entry.candidate,
        "Candidate's id": entry.candidateId,
        Email: entry.candidateEmail,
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

const LMS_FORMAT_NAMES = { "moodle-xml": "Moodle XML", gift: "GIFT", qti12: "Canvas (QTI 1.2)", qti21: "QTI 2.1" };

/** The download buttons for some papers. `selection` says which papers, such as `{ batch: code }`. */
export function DownloadForm({
  slug,
  selection,
  settings,
  images,
}: {
  slug: string;
  selection: Record<string, string>;
  settings: BrowserSettings;
  images: readonly string[];
}) {
  const hasPdf = findBrowser(settings) !== undefined;
  const downloadButton = (value: string, text: string, isPrimary = false) => (
    <button
      name="file"
      value={value}
      class={isPrimary ? undefined : "outline secondary"}
      formtarget={value.endsWith(".html") ? "_blank" : undefined}
    >
      {text}
    </button>
  );
  return (
    <form action={bankPath({ slug }, "/download")} data-progress-label="Preparing the file" class="downloads">
      <HiddenFields values={selection} />
      <div class="row">
        <Input name="title" label="Title on the paper" placeholder="Default: exam or bank title" />
        <Select
          name="pageSize"
          label="Paper size"
          options={[
            ["a4", "A4"],
            ["letter", "Letter"],
          ]}
        />
      </div>
      <details>
        <summary>Layout, language and large print</summary>
        <AppearanceInputs images={images} unset="As in the exam" />
        <div class="row">
          <TextArea name="largePrint" label="Large print for" rows={2} hint="One name, id or code on each line." />
          <Input name="largePrintSize" label="Size of large print" type="number" placeholder="18" />
        </div>
      </details>
      <h3>For the candidates</h3>
      <div class="buttons">
        {hasPdf && downloadButton("papers.pdf", "Download papers (PDF)", true)}
        {downloadButton("papers.html", "Open papers to print", !hasPdf)}
      </div>
      {!hasPdf && (
        <p class="muted">To download PDFs, install Chrome, Chromium or Edge on the computer that runs Quizmint.</p>
      )}
      <h3>For marking</h3>
      <div class="buttons">
        {hasPdf ? downloadButton("keys.pdf", "Answer keys (PDF)") : downloadButton("keys.html", "Open answer keys")}
        {downloadButton("key-table.xlsx", "Table of answer keys")}
        {downloadButton("responses.xlsx", "Response sheet")}
      </div>
      <h3>After marking</h3>
      <div class="buttons">
        {downloadButton(hasPdf ? "results.pdf" : "results.html", "Results with feedback")}
        {downloadButton(hasPdf ? "marks.pdf" : "marks.html", "Results without the key")}
      </div>
      <h3>For a learning management system (LMS)</h3>
      <div class="buttons">
        {Object.entries(LMS_FORMAT_NAMES).map(([format, text]) => downloadButton(`papers.${format}`, text))}
      </div>
    </form>
  );
}
