import type { Bank } from "../../banks/banks.js";
import { acceptanceSchema, acceptAnswer } from "../../marks/accept-answer.js";
import { getReview, type ReviewItem } from "../../marks/review.js";
import type { Doubt } from "../../scoring/typed-mark.js";
import { parse } from "../../validation.js";
import { formatNumber, plural, quote, shorten } from "../../wording.js";
import { LinkButton, Pager } from "../components/data-display.js";
import { Form, HiddenFields } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { CodeLink } from "../components/papers.js";
import { describeScoreChanges } from "../components/score-preview.js";
import { bankPage } from "../page.js";
import { bankPath, questionPath } from "../paths.js";
import { parseSelection, readSelection } from "./marks.js";

const QUESTIONS_PER_PAGE = 20;
const ANSWERS_IN_VIEW = 8;

const DOUBT_LABELS: Record<Doubt, string> = {
  unreadable: "Could not be read as a number",
  ambiguous: "Can be read in more than one way",
  "near-miss": "Close to the key",
};

function ReviewedAnswer({ item, reviewed }: { item: ReviewItem; reviewed: ReviewItem["answers"][number] }) {
  const { answer, count, share, doubt, codes } = reviewed;
  return (
    <li>
      <div>
        <bdi class="typed">{shorten(answer, 500)}</bdi> {doubt && <span class="badge warn">{DOUBT_LABELS[doubt]}</span>}
        {share !== 0 && <span class="badge plain">Now earns {Math.round(100 * share)}%</span>}
        <small>
          {plural(count, "candidate")}:{" "}
          {codes.map((code) => (
            <>
              <CodeLink code={code} />{" "}
            </>
          ))}
          {count > codes.length && "and others"}
        </small>
      </div>
      <Form name="accept" about={item.id}>
        <HiddenFields values={{ answer, version: String(item.version), blank: item.blank?.toString() }} />
        <button class="outline secondary" aria-label={`Accept for everybody: ${shorten(answer, 80)}`}>
          Accept for everybody
        </button>
      </Form>
    </li>
  );
}

function ReviewedQuestion({ bank, item }: { bank: Bank; item: ReviewItem }) {
  const { id, blank, text, key, answers, distinctAnswers } = item;
  const shown = Math.max(ANSWERS_IN_VIEW, answers.filter(({ doubt }) => doubt).length);
  const renderAnswers = (some: ReviewItem["answers"]) => (
    <ul class="review">
      {some.map((reviewed) => (
        <ReviewedAnswer item={item} reviewed={reviewed} />
      ))}
    </ul>
  );
  return (
    <Card title={text || id}>
      <p>
        {blank === undefined ? "The key" : `The key of blank ${blank}`} is{" "}
        <b>
          <bdi>{key}</bdi>
        </b>
        . <a href={questionPath(bank, id)}>Open the question {quote(id)}</a>
      </p>
      {renderAnswers(answers.slice(0, shown))}
      {answers.length > shown && (
        <details>
          <summary>Show {plural(answers.length - shown, "more answer")}</summary>
          {renderAnswers(answers.slice(shown))}
          {distinctAnswers > answers.length && (
            <p class="muted">
              Only the first {answers.length} of {formatNumber(distinctAnswers)} answers are listed.
            </p>
          )}
        </details>
      )}
    </Card>
  );
}

export const reviewPage = bankPage({
  path: "/banks/:bank/marks/review",
  async view({ db, bank, query }) {
    const { data, counts } = await getReview(db, bank, parseSelection(query));
    const lastPage = Math.ceil(data.length / QUESTIONS_PER_PAGE);
    const page = Math.max(1, Math.min(lastPage, parseInt(query.raw("page"), 10) || 1));
    const pathOf = (other: number) => bankPath(bank, "/marks/review", { ...readSelection(query), page: other });
    return (
      <BankLayout bank={bank} title="Review answers">
        <Card
          title={counts.answers > 0 ? `${plural(counts.answers, "answer")} to look at` : "No answers to look at"}
          toolbar={<LinkButton href={bankPath(bank, "/marks", readSelection(query))}>Back to the marks</LinkButton>}
        >
          <p>
            This page lists the typed and numerical answers that earned nothing, and those whose mark is doubtful. The
            doubtful ones come first. If an answer is wrong, leave it. If you accept it, it is added to the key, and
            everybody who gave it gets full points, in every exam that uses this key.
          </p>
        </Card>
        {data.slice((page - 1) * QUESTIONS_PER_PAGE, page * QUESTIONS_PER_PAGE).map((item) => (
          <ReviewedQuestion bank={bank} item={item} />
        ))}
        {lastPage > 1 && (
          <Pager previous={page > 1 && pathOf(page - 1)} next={page < lastPage && pathOf(page + 1)}>
            Page {page} of {lastPage}
          </Pager>
        )}
      </BankLayout>
    );
  },
  actions: {
    accept: ({ bank, form, query, caller, submitOnce }) =>
      submitOnce(async (tx) => {
        const acceptance = parse(acceptanceSchema, {
          answer: form.raw("answer"),
          version: form.number("version"),
          blank: form.number("blank"),
        });
        const scores = await acceptAnswer(tx, bank, form.raw("about"), acceptance, caller.actor);
        return {
          to: bankPath(bank, "/marks/review", { ...readSelection(query), page: query.text("page") }),
          notice: `Accepted ${quote(shorten(acceptance.answer, 80))}. ${describeScoreChanges(scores)}`,
        };
      }),
  },
});
