// The actions of a question's page that can change scores.
import type { Bank } from "../../banks/banks.js";
import { getQuestion } from "../../banks/questions.js";
import { toContent } from "../../banks/revisions.js";
import type { Db } from "../../db/client.js";
import { reviseQuestion } from "../../editing/revise-question.js";
import { dropQuestion, dropRequestSchema } from "../../marks/drop.js";
import { inRegradeTransaction } from "../../marks/lock.js";
import { regradeQuestion, regradeRequestSchema } from "../../marks/regrade.js";
import { loadIssuedVersions, type QuestionVersion } from "../../marks/versions.js";
import type { BankQuestion, Question } from "../../questions/question.js";
import { toPlainTextQuestion } from "../../questions/texts.js";
import { listRewordedChoices } from "../../scoring/apply-key.js";
import { hashToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { plural, quote, shorten } from "../../wording.js";
import { VersionComparison } from "../components/question-versions.js";
import { readQuestionForm } from "../components/read-question-form.js";
import { changeScores, describeScoreChanges, NO_SCORE_CHANGES } from "../components/score-preview.js";
import { fieldError, withFieldErrors, type BankPageRequest } from "../page.js";
import { bankPath, imagePathsUnder, questionPath } from "../paths.js";

/** The edit form sends this hash back as "seen", which reveals whether someone changed the question in the meantime. */
export const hashQuestion = (question: BankQuestion) => hashToken(JSON.stringify(question));
export const DUPLICATE_ERROR_FIELD = { "duplicate-question": "text" };

export const DROP_OPTIONS = [
  ["remove", "leave the question out of the marks"],
  ["credit", "give everyone full points for it"],
  ["", "count it as usual"],
] as const;

export async function loadVersions(db: Db, bank: Bank, { slot }: BankQuestion): Promise<QuestionVersion[]> {
  return (await loadIssuedVersions(db, bank, [slot])).get(slot)!;
}

function explainRegrade(bank: Bank, versions: QuestionVersion[], question: BankQuestion, notes: string[] = []) {
  const current = toContent(question);
  return {
    basis: [current, versions.map(({ version, keyed }) => [version, keyed])],
    explanation: (
      <>
        {versions.map((version) => (
          <div class="item">
            <VersionComparison version={version} current={current} sourceOf={imagePathsUnder(bankPath(bank))} />
          </div>
        ))}
        {versions.length + notes.length === 0 && <p>No earlier paper would get a different key.</p>}
        {notes.map((note) => (
          <p>{note}</p>
        ))}
      </>
    ),
  };
}

/** A choice that was in fact replaced must not pass for the same one without a word. */
function describeRewording(before: Question, after: Question): string[] {
  const [first, ...others] = listRewordedChoices(toPlainTextQuestion(before), toPlainTextQuestion(after));
  if (!first) return [];
  const [onPaper, now] = first.map((text) => quote(shorten(text, 60)));
  return [
    `${now!} counts as the same choice as ${onPaper!} on earlier papers.`,
    ...(others.length > 0 ? [`This also goes for ${plural(others.length, "other edited text")}.`] : []),
    "If a choice now means something else, tick it as different, and save again.",
  ];
}

export function revise(pageRequest: BankPageRequest) {
  const { bank, params, form, caller } = pageRequest;
  const remark = form.text("remark") === undefined ? undefined : form.raw("remark") === "true";
  return changeScores(pageRequest, {
    title: `Save ${quote(params.id!)}, and mark earlier papers again`,
    needsPreview: remark === true,
    // The dry run is taken back out here, because the preview first reads which versions the edit has regraded.
    apply: (db, { dryRun, reason }) =>
      inRegradeTransaction(db, bank, { dryRun }, async (tx, locked) => {
        const stored = await getQuestion(tx, locked, params.id!);
        if (form.raw("seen") !== hashQuestion(stored))
          throw fieldError(
            "seen",
            "This question has changed since you opened it. The preview shows the latest version. To replace that version with yours, save again.",
          );
        const before = await loadVersions(tx, locked, stored);
        const edit = readQuestionForm(form, stored.type, stored, before.length > 0);
        const { regrade, ...question } = await withFieldErrors(DUPLICATE_ERROR_FIELD, () =>
          reviseQuestion(tx, bank, stored.id, edit, { remark, reason }, caller.actor),
        );
        const after = remark ? await loadVersions(tx, locked, stored) : before;
        const regraded = before.filter(({ regrades }, position) => after[position]!.regrades.length > regrades.length);
        const effect = regrade ? [...regrade.notes, describeScoreChanges(regrade)] : [];
        if (before.length > 0) effect.push(...describeRewording(stored, question));
        return {
          scores: regrade ?? NO_SCORE_CHANGES,
          redirect: { to: questionPath(bank, stored.id), notice: ["Saved.", ...effect].join(" ") },
          ...explainRegrade(bank, regraded, question, regrade?.notes),
        };
      }),
  });
}

export function regrade(pageRequest: BankPageRequest) {
  const { bank, params, form, caller } = pageRequest;
  if (!form.has("versions")) throw fieldError("versions", "Tick the versions whose papers you want to mark again.");
  const { versions } = parse(regradeRequestSchema, { versions: form.all("versions").map(Number) });
  return changeScores(pageRequest, {
    title: `Mark ${quote(params.id!)} again with its current key`,
    apply: (db, options) =>
      inRegradeTransaction(db, bank, {}, async (tx, locked) => {
        const question = await getQuestion(tx, locked, params.id!);
        const named = (await loadVersions(tx, locked, question)).filter(({ version }) => versions.includes(version));
        const scores = await regradeQuestion(tx, bank, question.id, { versions, ...options }, caller.actor);
        const notice = `Those papers are now marked with the current answer key. ${describeScoreChanges(scores)}`;
        return {
          scores,
          redirect: { to: questionPath(bank, question.id), notice },
          ...explainRegrade(bank, named, question),
        };
      }),
  });
}

export function drop(pageRequest: BankPageRequest) {
  const { bank, params, form, caller } = pageRequest;
  const { dropped } = parse(dropRequestSchema, { dropped: form.text("dropped") ?? null });
  return changeScores(pageRequest, {
    title: `${dropped ? "Drop" : "Count"} the question ${quote(params.id!)}`,
    async apply(db, options) {
      const { id, papers, ...scores } = await dropQuestion(db, bank, params.id!, { dropped, ...options }, caller.actor);
      const notice = `Your choice now applies to ${plural(papers, "paper")}. ${describeScoreChanges(scores)}`;
      return {
        scores,
        redirect: { to: questionPath(bank, id), notice },
        explanation: (
          <p>
            On {plural(papers, "paper")}, Quizmint will {DROP_OPTIONS.find(([mode]) => mode === (dropped ?? ""))![1]}.
            {dropped && " The question will also be retired, so it will not appear on new papers."}
          </p>
        ),
      };
    },
  });
}
