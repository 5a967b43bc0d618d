// What the Marks page asks the author to look at before they trust the marks.
import type { z } from "zod";
import type { Bank } from "../../banks/banks.js";
import type { reviewSchema } from "../../marks/review.js";
import type { Statistics } from "../../marks/statistics.js";
import { formatNumber, plural, quote, shorten } from "../../wording.js";
import { bankPath, questionPath } from "../paths.js";
import { Form } from "./form.js";
import { AskForPreview } from "./score-preview.js";

const MAX_WRONG_KEY_NOTICES = 20;

export function WrongKeyNotices({ bank, statistics }: { bank: Bank; statistics: Statistics[] }) {
  const suspects = statistics.filter(({ probablyWrongKey }) => probablyWrongKey);
  return (
    <>
      {suspects.slice(0, MAX_WRONG_KEY_NOTICES).map(
        ({ id, text, probablyWrongKey: finding }) =>
          finding && (
            <div class="notice bad">
              <b>This answer key is probably wrong:</b>{" "}
              <a href={questionPath(bank, id)} dir="auto">
                {shorten(text, 120) || id}
              </a>
              <br />
              Of the {finding.strongest} strongest candidates, {finding.agreeing} answered{" "}
              <bdi>{finding.answer.map((answer) => quote(answer)).join(" and ")}</bdi>, which does not earn full points.
              Open the question to check its key.
            </div>
          ),
      )}
      {suspects.length > MAX_WRONG_KEY_NOTICES && (
        <div class="notice bad">
          In all, {plural(suspects.length, "answer key")} are probably wrong. The table of questions marks each of them.
        </div>
      )}
    </>
  );
}

export function ReviewNotices({
  bank,
  selection,
  review: { counts, outdated },
}: {
  bank: Bank;
  selection: Record<string, string>;
  review: Omit<z.output<typeof reviewSchema>, "data">;
}) {
  return (
    <>
      {outdated > 0 && (
        <div class="notice">
          <p>
            This version of Quizmint would mark {plural(outdated, "answer")} differently from the version that marked{" "}
            {outdated === 1 ? "it" : "them"}. The marks stay as they are until you confirm the change.
          </p>
          <Form name="markAgain" progressLabel="Marking">
            <AskForPreview />
            <button class="outline secondary">See whose scores would change</button>
          </Form>
        </div>
      )}
      {counts.answers > 0 && (
        <div class="notice">
          <a href={bankPath(bank, "/marks/review", selection)}>Look at {plural(counts.answers, "typed answer")}</a>
          {counts.doubtful > 0 && ` (${formatNumber(counts.doubtful)} doubtful)`}. If an answer that earned nothing is
          right, you can accept it for everybody.
        </div>
      )}
    </>
  );
}
