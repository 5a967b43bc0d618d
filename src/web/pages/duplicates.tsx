import { keepBoth, listNearDuplicates } from "../../banks/near-duplicates.js";
import { getQuestion, reviseQuestion } from "../../banks/questions.js";
import { presentUnshuffled } from "../../questions/present.js";
import { quote } from "../../wording.js";
import { bankPage } from "../page.js";
import { ActionButton, Form, Hidden } from "../parts/form.js";
import { BankLayout, Card } from "../parts/layout.js";
import { Preview } from "../parts/preview.js";
import { LinkButton, Pager } from "../parts/values.js";
import { bankPath, imagesAt, questionPath } from "../paths.js";

export const duplicatesPage = bankPage({
  path: "/banks/:bank/questions/\\+similar",
  async view({ db, bank, query }) {
    const { data, nextCursor } = await listNearDuplicates(db, bank, { limit: 10, cursor: query.text("cursor") });
    const pairs = await Promise.all(
      data.map(async ({ id, similarTo, score }) => ({
        score,
        both: [await getQuestion(db, bank, similarTo), await getQuestion(db, bank, id)],
      })),
    );
    return (
      <BankLayout bank={bank} title="Similar questions">
        {pairs.length === 0 && (
          <Card title="No similar questions">
            <p class="muted">No two questions in use are very alike.</p>
          </Card>
        )}
        {pairs.map(({ score, both }) => (
          <Card
            title={`${Math.round(100 * score)}% alike`}
            tools={
              <Form name="keep" class="alone">
                <Hidden values={{ earlier: both[0]!.id, later: both[1]!.id }} />
                <button class="outline secondary">Keep both</button>
              </Form>
            }
          >
            <div class="columns even">
              {both.map((question) => (
                <div>
                  <Preview question={presentUnshuffled(question)} sourceOf={imagesAt(bankPath(bank))} />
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
      await keepBoth(db, bank, form.raw("earlier"), form.raw("later"));
      return { to: bankPath(bank, "/questions/+similar"), notice: "Both are kept." };
    },
    async retire({ db, bank, form }) {
      const { id } = await reviseQuestion(db, bank, form.raw("about"), { retired: true });
      return { to: bankPath(bank, "/questions/+similar"), notice: `Retired ${quote(id)}.` };
    },
  },
});
