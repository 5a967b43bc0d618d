import { PassageView } from "../../formats/print/passage.js";
import { splitAnswerString } from "../../formats/response-sheet.js";
import { SectionHeading } from "../../formats/print/section.js";
import { loadFrame } from "../../ledger/paper-frame.js";
import { layOutItems } from "../../ledger/papers.js";
import { getPaper, getQuestionnaireImage, voidingSchema, voidQuestionnaire } from "../../ledger/questionnaire.js";
import { percentOf } from "../../marks/gradebook.js";
import { getMarkHistory } from "../../marks/history.js";
import { getResult, recordResponse, responseSchema, withdrawResponse } from "../../marks/responses.js";
import { partsOf } from "../../messages.js";
import { presentQuestion } from "../../questions/present.js";
import { parse } from "../../validation.js";
import { plural } from "../../wording.js";
import { listLogoOptions } from "../components/appearance-form.js";
import { DescriptionList } from "../components/data-display.js";
import { Checkbox, Form, Input, TextArea } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { MarkedAnswer, markFromForm, MarkingGuide } from "../components/mark-form.js";
import { MarkHistory } from "../components/mark-history.js";
import { DownloadForm, QuestionnaireDetails, StateBadge } from "../components/papers.js";
import { QuestionPreview } from "../components/question-preview.js";
import { bankPage, catchQuizmintError, fieldError, isQuizmintError } from "../page.js";
import { imagePathsUnder, paperPath, questionPath } from "../paths.js";

export function VoidForm({ code }: { code: string }) {
  return (
    <details>
      <summary>Void this paper</summary>
      <Form name="void" to={paperPath(code)}>
        <Input
          name="reason"
          label="Reason"
          hint="Voiding cancels the paper, and you cannot undo it. Its set of questions is never issued again."
        />
        <button class="danger">Void it</button>
      </Form>
    </details>
  );
}

const paperPage = bankPage({
  path: "/questionnaires/:code",
  async view({ db, bank, params, settings }) {
    const paper = await getPaper(db, bank, params.code!);
    const { view, items } = paper;
    const { sections } = await loadFrame(db, bank, paper);
    const { code } = view;
    const answered = await catchQuizmintError(() => getResult(db, bank, code));
    const result = isQuizmintError(answered) ? undefined : answered;
    return (
      <BankLayout bank={bank} title={code}>
        <div class="columns">
          <Card title={`Paper ${code}`}>
            {layOutItems(items).map(({ keyed, orders, position, passage }) => (
              <>
                <SectionHeading sections={sections} position={position} />
                <PassageView passage={passage} sourceOf={imagePathsUnder(paperPath(code))} />
                <div class="item" id={`question-${position + 1}`}>
                  <a class="question-link" href={questionPath(bank, keyed.id)}>
                    {keyed.id}
                  </a>
                  <QuestionPreview
                    question={presentQuestion(keyed, orders, true)}
                    label={`${position + 1}.`}
                    sourceOf={imagePathsUnder(paperPath(code))}
                  />
                  {result && (
                    <MarkedAnswer code={code} marked={result.questions[position]!}>
                      <MarkingGuide question={keyed} sourceOf={imagePathsUnder(paperPath(code))} />
                    </MarkedAnswer>
                  )}
                </div>
              </>
            ))}
          </Card>
          <div>
            <Card title="In the ledger" toolbar={<StateBadge entry={view} />}>
              <QuestionnaireDetails entry={view} />
              {!view.voided && <VoidForm code={code} />}
            </Card>
            <Card title="Response">
              {result && (
                <DescriptionList
                  large
                  items={{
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
                  hint="Write one letter for each question, such as ABD-(AC), or one answer on each line. Write - for no answer, and (AC) for two choices in one question."
                />
                {result && <Checkbox name="replace" label="Replace the earlier response" />}
                <button class="outline secondary">Record and mark</button>
              </Form>
              {result && (
                <details>
                  <summary>Withdraw this response</summary>
                  <Form name="withdraw">
                    <p>After you withdraw the response, the paper has no mark, as if the candidate had been absent.</p>
                    <button class="danger">Withdraw it</button>
                  </Form>
                </details>
              )}
            </Card>
            <MarkHistory entries={await getMarkHistory(db, bank, code)} />
            <Card title="Download">
              <DownloadForm
                images={await listLogoOptions(db, bank)}
                slug={bank.slug}
                selection={{ code }}
                settings={settings}
              />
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
    respond: ({ bank, params, caller, form, submitOnce }) =>
      submitOnce(async (tx) => {
        const lines = form.lines("answers");
        const answers = (lines.length > 1 ? lines : splitAnswerString(lines[0] ?? "")).map((answer) =>
          answer === "-" ? null : answer,
        );
        const result = await catchQuizmintError(() =>
          recordResponse(
            tx,
            bank,
            params.code!,
            parse(responseSchema, { answers, replace: form.has("replace") }),
            caller.actor,
          ),
        );
        if (isQuizmintError(result)) throw fieldError("answers", partsOf(result), result.code);
        return {
          to: paperPath(result.code),
          notice: `The response was recorded. The score is ${result.score} of ${result.maxScore}.`,
        };
      }),
    async withdraw({ db, bank, params, caller }) {
      const { code } = await withdrawResponse(db, bank, params.code!, caller.actor);
      return { to: paperPath(code), notice: "The response is withdrawn." };
    },
    async mark({ db, bank, form, caller }) {
      const { code, score, maxScore } = await markFromForm(db, bank, form, caller.actor);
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
