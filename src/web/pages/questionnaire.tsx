import { splitRun } from "../../formats/response-sheet.js";
import { getPaper, getQuestionnaireImage, voidingSchema, voidQuestionnaire } from "../../ledger/questionnaire.js";
import { percentOf } from "../../marks/gradebook.js";
import { getResult, markByHand, recordResponse, responseSchema, withdrawResponse } from "../../marks/responses.js";
import type { Result } from "../../marks/result.js";
import { partsOf } from "../../messages.js";
import { presentQuestion } from "../../questions/present.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { attempt, bankPage, fieldError, isRefusal, type BankPageRequest } from "../page.js";
import { Checkbox, Form, Input, TextArea } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { Marked, readMarkForm } from "../parts/marking.js";
import { Downloads, EntryFacts, State } from "../parts/papers.js";
import { Preview } from "../parts/preview.js";
import { Facts } from "../parts/values.js";
import { imagesAt, paperPath, questionPath } from "../paths.js";

export function VoidForm({ code }: { code: string }) {
  return (
    <details>
      <summary>Void this paper</summary>
      <Form name="void" to={paperPath(code)}>
        <Input name="reason" label="Reason" hint="This cannot be undone, and its set of questions stays issued." />
        <button class="danger">Void it</button>
      </Form>
    </details>
  );
}

export async function markFromForm({ db, bank, caller, form }: BankPageRequest): Promise<Result> {
  const { code, id, mark } = readMarkForm(form);
  return markByHand(db, bank, code, id, mark, caller.actor);
}

const paperPage = bankPage({
  path: "/questionnaires/:code",
  async view({ db, bank, params, settings }) {
    const { view, items } = await getPaper(db, bank, params.code!);
    const { code } = view;
    const answered = await attempt(() => getResult(db, bank, code));
    const result = isRefusal(answered) ? undefined : answered;
    return (
      <BankLayout bank={bank} title={code}>
        <div class="columns">
          <Card title={`Paper ${code}`}>
            {items.map(({ keyed, orders }, place) => (
              <div class="item" id={`question-${place + 1}`}>
                <a class="source" href={questionPath(bank, keyed.id)}>
                  {keyed.id}
                </a>
                <Preview
                  question={presentQuestion(keyed, orders, true)}
                  label={`${place + 1}.`}
                  sourceOf={imagesAt(paperPath(code))}
                />
                {result && <Marked code={code} marked={result.questions[place]!} />}
              </div>
            ))}
          </Card>
          <div>
            <Card title="In the ledger" tools={<State entry={view} />}>
              <EntryFacts entry={view} />
              {!view.voided && <VoidForm code={code} />}
            </Card>
            <Card title="Response">
              {result && (
                <Facts
                  large
                  facts={{
                    Score: `${result.score} of ${result.maxScore}`,
                    Percent: `${percentOf(result)}%`,
                    "To mark": result.pending > 0 && plural(result.pending, "essay"),
                  }}
                />
              )}
              <Form name="respond">
                <TextArea
                  name="answers"
                  label="Answers"
                  rows={2}
                  required
                  hint="Letters in a row, such as ABD-(AC), or one answer a line. Write - for none."
                />
                {result && <Checkbox name="replace" label="Replace the earlier response" />}
                <button class="outline secondary">Record and mark</button>
              </Form>
              {result && (
                <details>
                  <summary>Withdraw this response</summary>
                  <Form name="withdraw">
                    <p>The paper then has no mark, as if its candidate had been absent.</p>
                    <button class="danger">Withdraw it</button>
                  </Form>
                </details>
              )}
            </Card>
            <Card title="Download">
              <Downloads slug={bank.slug} which={{ code }} settings={settings} />
            </Card>
          </div>
        </div>
      </BankLayout>
    );
  },
  actions: {
    async void({ db, bank, params, caller, form }) {
      const { code } = await voidQuestionnaire(
        db,
        bank,
        params.code!,
        parse(voidingSchema, form.pick("reason")),
        caller.actor,
      );
      return { to: paperPath(code), notice: "This paper is void." };
    },
    respond: ({ bank, params, caller, form, once }) =>
      once(async (tx) => {
        const lines = form.lines("answers");
        const answers = (lines.length > 1 ? lines : splitRun(lines[0] ?? "")).map((answer) =>
          answer === "-" ? null : answer,
        );
        const result = await attempt(() =>
          recordResponse(
            tx,
            bank,
            params.code!,
            parse(responseSchema, { answers, replace: form.isOn("replace") }),
            caller.actor,
          ),
        );
        if (isRefusal(result)) throw fieldError("answers", partsOf(result), result.code);
        return { to: paperPath(result.code), notice: `Marked: ${result.score} of ${result.maxScore}.` };
      }),
    async withdraw({ db, bank, params, caller }) {
      const { code } = await withdrawResponse(db, bank, params.code!, caller.actor);
      return { to: paperPath(code), notice: "The response is withdrawn." };
    },
    async mark(visit) {
      const { code, score, maxScore } = await markFromForm(visit);
      return { to: paperPath(code), notice: `The score is now ${score} of ${maxScore}.` };
    },
  },
});

export const questionnairePages = [
  paperPage,
  bankPage({
    path: "/questionnaires/:code/images/:name",
    view: ({ db, bank, params }) => getQuestionnaireImage(db, bank, params.code!, params.name!),
  }),
];
