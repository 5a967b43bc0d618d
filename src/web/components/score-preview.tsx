// Shows whose scores a change would alter, and makes the change only after the author has confirmed it.
import type { ComponentChildren, VNode } from "preact";
import { z } from "zod";
import type { Db } from "../../db/client.js";
import { reasonSchema } from "../../marks/history.js";
import { roundScore } from "../../marks/result.js";
import { labelCandidate } from "../../requests/candidate.js";
import type { ScoreChanges } from "../../scoring/score-changes.js";
import { hashToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { formatNumber, plural } from "../../wording.js";
import type { BankPageRequest, Redirect } from "../page.js";
import { Table } from "./data-display.js";
import { Form, HiddenFields, Input } from "./form.js";
import { BankLayout, Card } from "./layout.js";
import { CodeLink } from "./papers.js";

export const NO_SCORE_CHANGES: ScoreChanges = { changed: 0, changes: [] };

export const describeScoreChanges = ({ changed }: ScoreChanges) =>
  changed === 0 ? "No score changed." : `${plural(changed, "score")} changed.`;

/** Put this in a form to ask for the preview. A form without it makes its change at once. */
export const AskForPreview = () => <HiddenFields values={{ preview: "true" }} />;

interface Outcome {
  scores: ScoreChanges;
  redirect: Redirect;
  /** What the preview says above the scores. */
  explanation: ComponentChildren;
  /** The data behind the explanation. If it is different at confirmation, the author sees the preview again. */
  basis?: unknown;
}

interface ScoreChange {
  title: string;
  /** Set this to false if this use of the form needs no confirmation. */
  needsPreview?: boolean;
  apply: (db: Db, options: { dryRun: boolean; reason?: string }) => Promise<Outcome>;
}

const FIELDS_OF_PREVIEW = ["csrf", "form", "about", "once", "do", "progress", "reason", "previewed"];
const hashOutcome = ({ scores, basis }: Outcome) => hashToken(JSON.stringify([scores.changed, scores.changes, basis]));
class OutdatedPreview extends Error {}

function Difference({ change }: { change: ScoreChanges["changes"][number] }) {
  const difference = roundScore(change.score - change.scoreBefore);
  if (difference === 0) return <span class="badge plain">0</span>;
  return (
    <span class={difference > 0 ? "badge" : "badge bad"}>{difference > 0 ? `+${difference}` : `−${-difference}`}</span>
  );
}

function ScoreChangesTable({ scores: { changed, changes } }: { scores: ScoreChanges }) {
  return (
    <div class="scores">
      <Table
        label="Scores that would change"
        headings={["Candidate", "Before", "After", "Difference"]}
        empty="No recorded score would change. The change also applies to responses that you record later."
        rows={changes.map((change) => [
          change.candidate === null ? <CodeLink code={change.code} /> : <bdi>{labelCandidate(change)}</bdi>,
          `${change.scoreBefore} of ${change.maxScoreBefore}`,
          `${change.score} of ${change.maxScore}`,
          <Difference change={change} />,
        ])}
      />
      {changed > changes.length && <p class="muted">Only the first {formatNumber(changes.length)} are listed.</p>}
    </div>
  );
}

function renderPreview({ bank, form }: BankPageRequest, title: string, outcome: Outcome): VNode {
  const { scores, explanation } = outcome;
  return (
    <BankLayout bank={bank} title={title}>
      <div class="notice">
        Nothing has been changed yet.{" "}
        {form.has("previewed")
          ? "The responses or the key changed after your last preview, so check this new one."
          : "Check this preview, and then confirm it."}
      </div>
      <Card title={title}>{explanation}</Card>
      <Card title={`${plural(scores.changed, "score")} would change`}>
        <ScoreChangesTable scores={scores} />
        <Form name={form.raw("form")} about={form.raw("about")} progressLabel="Marking">
          {[...form.values].map(
            ([name, value]) => !FIELDS_OF_PREVIEW.includes(name) && <input type="hidden" name={name} value={value} />,
          )}
          <HiddenFields values={{ previewed: hashOutcome(outcome) }} />
          <Input name="reason" label="Reason (optional)" hint="It is kept in the history of each score that changes." />
          <div class="buttons">
            <button>Confirm the change</button>
            <button name="do" value="back" class="outline secondary">
              Go back
            </button>
          </div>
        </Form>
      </Card>
    </BankLayout>
  );
}

/** Add these to the actions of a page that has a preview. Going back shows the page with what the author typed. */
export const previewActions = { back: () => undefined };

/** Handles a form that changes scores. The preview posts the same form again, with a hash of what it showed. */
export async function changeScores(
  pageRequest: BankPageRequest,
  { title, needsPreview = true, apply }: ScoreChange,
): Promise<Redirect | VNode> {
  const { db, form, submitOnce } = pageRequest;
  const { reason } = parse(z.object({ reason: reasonSchema }), form.pick("reason"));
  const previewed = form.text("previewed");
  if (previewed !== undefined || !(needsPreview && form.has("preview"))) {
    try {
      return await submitOnce(async (tx) => {
        const outcome = await apply(tx, { dryRun: false, reason });
        if (previewed !== undefined && previewed !== hashOutcome(outcome)) throw new OutdatedPreview();
        return outcome.redirect;
      });
    } catch (error) {
      if (!(error instanceof OutdatedPreview)) throw error;
    }
  }
  return renderPreview(pageRequest, title, await apply(db, { dryRun: true }));
}
