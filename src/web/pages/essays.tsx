import { PassageView } from "../../formats/print/passage.js";
import { QuestionView } from "../../formats/print/question.js";
import { findUnmarkedEssays } from "../../marks/essays.js";
import { presentQuestion } from "../../questions/present.js";
import { plural } from "../../wording.js";
import { BankLayout, Card } from "../components/layout.js";
import { MarkForm, markFromForm, MarkingGuide } from "../components/mark-form.js";
import { CodeLink } from "../components/papers.js";
import { bankPage } from "../page.js";
import { bankPath, imagePathsUnder, paperPath } from "../paths.js";
import { parseSelection, readSelection } from "./marks.js";

export const essaysPage = bankPage({
  path: "/banks/:bank/marks/essays",
  async view({ db, bank, query }) {
    const { count, first } = await findUnmarkedEssays(db, bank, parseSelection(query), 10);
    if (count === 0) return { to: bankPath(bank, "/marks", readSelection(query)), notice: "Every essay is marked." };
    // Marking is more consistent when the essays are grouped by question and shown without names.
    return (
      <BankLayout bank={bank} title="Essays">
        <Card title={`${plural(count, "essay")} to mark`}>
          {first.map(({ marked, code, keyed, orders, passage }) => {
            const sourceOf = imagePathsUnder(paperPath(code));
            return (
              <div class="item">
                <PassageView passage={passage} sourceOf={sourceOf} />
                <QuestionView question={presentQuestion(keyed, orders, false)} label="" sourceOf={sourceOf}>
                  <MarkingGuide question={keyed} sourceOf={sourceOf} />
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
    async mark({ db, bank, form, query, caller }) {
      await markFromForm(db, bank, form, caller.actor);
      return { to: bankPath(bank, "/marks/essays", readSelection(query)) };
    },
  },
});
