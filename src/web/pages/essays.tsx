import { QuestionView, RichText } from "../../formats/print/question.js";
import { markPapers } from "../../marks/gradebook.js";
import { presentQuestion } from "../../questions/present.js";
import { plural } from "../../wording.js";
import { BankLayout, Card } from "../components/layout.js";
import { MarkForm } from "../components/mark-form.js";
import { CodeLink } from "../components/papers.js";
import { bankPage } from "../page.js";
import { bankPath, imagePathsUnder, paperPath } from "../paths.js";
import { parseSelection, readSelection } from "./marks.js";
import { markFromForm } from "./questionnaire.js";

export const essaysPage = bankPage({
  path: "/banks/:bank/marks/essays",
  async view({ db, bank, query }) {
    const unmarked = (await markPapers(db, bank, parseSelection(query))).flatMap(({ paper, result }) =>
      (result?.questions ?? []).flatMap((marked, position) =>
        marked.score === null ? { marked, code: paper.view.code, ...paper.items[position]! } : [],
      ),
    );
    if (unmarked.length === 0)
      return { to: bankPath(bank, "/marks", readSelection(query)), notice: "Every essay is marked." };
    // Marking is more consistent when the essays are grouped by question and shown without names.
    unmarked.sort((a, b) => a.keyed.slot - b.keyed.slot);
    return (
      <BankLayout bank={bank} title="Essays">
        <Card title={`${plural(unmarked.length, "essay")} to mark`}>
          {unmarked.slice(0, 10).map(({ marked, code, keyed, orders }) => {
            const sourceOf = imagePathsUnder(paperPath(code));
            return (
              <div class="item">
                <QuestionView question={presentQuestion(keyed, orders, false)} label="" sourceOf={sourceOf}>
                  {keyed.type === "essay" && keyed.rubric && (
                    <div class="key-note">
                      <b>Marking guide:</b>{" "}
                      <RichText text={keyed.rubric} context={{ format: keyed.format, sourceOf }} />
                    </div>
                  )}
                  <blockquote class="essay" dir="auto">
                    {marked.answer ?? "No text was recorded for this essay. Read it on the candidate's paper."}
                  </blockquote>
                  <p>
                    <CodeLink code={code} />
                  </p>
                  <MarkForm code={code} marked={marked} />
                </QuestionView>
              </div>
            );
          })}
        </Card>
      </BankLayout>
    );
  },
  actions: {
    async mark(pageRequest) {
      await markFromForm(pageRequest);
      return { to: bankPath(pageRequest.bank, "/marks/essays", readSelection(pageRequest.query)) };
    },
  },
});
