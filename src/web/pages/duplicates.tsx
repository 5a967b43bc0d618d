import { listNearDuplicates, markPairAsDistinct } from "../../banks/near-duplicates.js";
import { getQuestion, storeRevision } from "../../banks/questions.js";
import { presentUnshuffled } from "../../questions/present.js";
import { quote } from "../../wording.js";
import { LinkButton, Pager } from "../components/data-display.js";
import { ActionButton, Form, HiddenFields } from "../components/form.js";
import { BankLayout, Card } from "../components/layout.js";
import { QuestionPreview } from "../components/question-preview.js";
import { bankPage } from "../page.js";
import { bankPath, imagePathsUnder, questionPath } from "../paths.js";

export const duplicatesPage = bankPage({
  path: "/banks/:bank/questions/\\+similar",
  async view({ db, bank, query }) {
    const { data, nextCursor } = await listNearDuplicates(db, bank, { limit: 10, cursor: query.text("cursor") });
    const pairs = await Promise.all(
      data.map(async ({ id, similarTo, score }) => ({
        score,
        questions: [await getQuestion(db, bank, similarTo), await getQuestion(db, bank, id)],
      })),
    );
    return (
      <BankLayout bank={bank} title="Similar questions">
        {pairs.length === 0 && (
          <Card title="No similar questions">
            <p class="muted">Quizmint found no very similar questions among the questions in use.</p>
          </Card>
        )}
        {pairs.map(({ score, questions }) => (
          <Card
            title={`${Math.round(100 * score)}% similar`}
            toolbar={
              <Form name="keep" class="button-form">
                <HiddenFields values={{ earlier: questions[0]!.id, later: questions[1]!.id }} />
                <button class="outline secondary">Keep both</button>
              </Form>
            }
          >
            <div class="columns even">
              {questions.map((question) => (
                <div>
                  <QuestionPreview question={presentUnshuffled(question)} sourceOf={imagePathsUnder(bankPath(bank))} />
                  <div class="buttons">
                    <ActionButton name="retire" about={question.id}>
                      Retire {question.id}
                    </ActionButton>
                    <LinkButton href={questionPath(bank, question.id)}>Edit {question.id}</LinkButton>
                  </div>
                </div>
              ))}
            </div>
          </Card>
        ))}
        <Pager next={nextCursor && bankPath(bank, "/questions/+similar", { cursor: nextCursor })} />
      </BankLayout>
    );
  },
  actions: {
    async keep({ db, bank, form }) {
      await markPairAsDistinct(db, bank, form.raw("earlier"), form.raw("later"));
      return { to: bankPath(bank, "/questions/+similar"), notice: "Both questions were kept." };
    },
    async retire({ db, bank, form }) {
      const { id } = (await storeRevision(db, bank, form.raw("about"), { retired: true })).question;
      return {
        to: bankPath(bank, "/questions/+similar"),
        notice: `Retired the question ${quote(id)}. It will not appear on new papers.`,
      };
    },
  },
});
