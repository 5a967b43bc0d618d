// The result of a check by text in one bank, with the form that registers the paper.
import type { Bank } from "../../banks/banks.js";
import {
  describeDoubt,
  describeOrder,
  describeProbability,
  explainVerdict,
  headlineOf,
  isLikelyPart,
} from "../../ledger/text/describe.js";
import type { TextVerdict } from "../../ledger/text/schemas.js";
import { labelCandidate } from "../../requests/candidate.js";
import { plural } from "../../wording.js";
import { Table, Time } from "./data-display.js";
import { Checkbox, Form, HiddenFields, Input, Select } from "./form.js";
import { CodeLink, QuestionnaireDetails, StateBadge } from "./papers.js";

/** The value of a doubtful question's field that leaves it out. No id can be ".". */
export const LEAVE_OUT = ".";

interface VerdictProps {
  bank: Bank;
  verdict: TextVerdict;
  text: string;
}

function UnplacedText({ unplaced }: Pick<TextVerdict, "unplaced">) {
  if (unplaced.length === 0) return null;
  return (
    <>
      <h3>Text that could not be placed</h3>
      <Table
        label="Text that could not be placed"
        headings={["Line", "Text", "What it may be"]}
        rows={unplaced.map(({ line, text, mayBeQuestion }) => [
          line,
          <div class="wide" dir="auto">
            {text}
          </div>,
          mayBeQuestion ? "A question" : "A heading or an instruction",
        ])}
      />
    </>
  );
}

function RegisterForm({ bank, verdict: { questions, unplaced, repeatsNumbers }, text }: VerdictProps) {
  const needsConfirming = unplaced.length > 0 || repeatsNumbers;
  return (
    <Form name="register-text" about={bank.slug}>
      <HiddenFields values={{ text, needsConfirming: needsConfirming ? "true" : undefined }} />
      {questions.map(({ id, line, doubt, alternatives }, row) =>
        doubt ? (
          <Select
            name={`questions[${row}]`}
            label={`Which question is on line ${line}?`}
            options={[["", "Choose one"], id, ...alternatives, [LEAVE_OUT, "Leave it out"]]}
          />
        ) : (
          <HiddenFields values={{ [`questions[${row}]`]: id }} />
        ),
      )}
      {needsConfirming && (
        <Checkbox name="confirmed" label="The text is one paper, and none of its questions from this bank is missing" />
      )}
      <Input
        name="candidate"
        label="Candidate"
        hint="After you register the paper, Quizmint will never issue this set of questions."
      />
      <Input name="candidateId" label="Student number or other id" />
      <button>Register it</button>
    </Form>
  );
}

export function TextVerdictView({ isRegistering, ...props }: VerdictProps & { isRegistering: boolean }) {
  const { bank, verdict } = props;
  const { questionnaire: entry, questions, closest, certain } = verdict;
  const doubts = questions.flatMap((question) => describeDoubt(question) ?? []);
  return (
    <article class={`verdict ${entry || !certain || isLikelyPart(verdict) ? "issued" : "unused"}`}>
      <h2>{entry?.voided ? "Issued, and void" : headlineOf(verdict)}</h2>
      <p>
        <bdi>{bank.title}</bdi>: {explainVerdict(verdict)}
      </p>
      {entry && <QuestionnaireDetails entry={entry} />}
      {doubts.length > 0 && (
        <ul>
          {doubts.map((doubt) => (
            <li>{doubt}</li>
          ))}
        </ul>
      )}
      <UnplacedText unplaced={verdict.unplaced} />
      {!entry && closest.length > 0 && (
        <>
          <h3>The closest papers</h3>
          <Table
            label={`The closest papers in ${bank.title}`}
            headings={["Code", "Candidate", "Chance", "Shared", "In the same order", "Issued", "State"]}
            rows={closest.map((paper) => [
              <CodeLink code={paper.questionnaire.code} />,
              <bdi>{labelCandidate(paper.questionnaire) ?? "–"}</bdi>,
              describeProbability(paper),
              `${paper.shared.length} of ${questions.length}`,
              describeOrder(paper),
              <Time at={paper.questionnaire.issuedAt} />,
              <StateBadge entry={paper.questionnaire} />,
            ])}
          />
        </>
      )}
      <details>
        <summary>{plural(questions.length, "question")} found</summary>
        <Table
          label={`The questions found in ${bank.title}`}
          headings={["Line", "Id", "Text", "Wording"]}
          rows={questions.map(({ line, id, text, exact }) => [
            line,
            <bdi>{id}</bdi>,
            <div class="wide" dir="auto">
              {text}
            </div>,
            exact ? "The same" : "Differs",
          ])}
        />
      </details>
      {!entry && !bank.archivedAt && (
        <details open={isRegistering}>
          <summary>Register it as a paper made outside Quizmint</summary>
          <RegisterForm {...props} />
        </details>
      )}
    </article>
  );
}
