import { QuestionView, RichText } from "../../formats/print/question.js";
import { markPapers } from "../../marks/gradebook.js";
import { presentQuestion } from "../../questions/present.js";
import { plural } from "../../wording.js";
import { bankPage } from "../page.js";
import { BankLayout, Card } from "../parts/layout.js";
import { MarkForm } from "../parts/marking.js";
import { CodeLink } from "../parts/papers.js";
import { bankPath, imagesAt, paperPath } from "../paths.js";
import { selectionOf, whichOf } from "./marks.js";
import { markFromForm } from "./questionnaire.js";

export const essaysPage = bankPage({
  path: "/banks/:bank/marks/essays",
  async view({ db, bank, query }) {
    const open = (await markPapers(db, bank, selectionOf(query))).flatMap(({ paper, result }) =>
      (result?.questions ?? []).flatMap((marked, place) =>
        marked.score === null ? { marked, code: paper.view.code, ...paper.items[place]! } : [],
      ),
    );
    if (open.length === 0) return { to: bankPath(bank, "/marks", whichOf(query)), notice: "Every essay is marked." };
    // One question at a time, and without names, makes for even marking.
    open.sort((a, b) => a.keyed.slot - b.keyed.slot);
    return (
      <BankLayout bank={bank} title="Essays">
        <Card title={`${plural(open.length, "essay")} to mark`}>
          {open.slice(0, 10).map(({ marked, code, keyed, orders }) => {
            const sourceOf = imagesAt(paperPath(code));
            return (
              <div class="item">
                <QuestionView question={presentQuestion(keyed, orders, false)} label="" sourceOf={sourceOf}>
                  {keyed.type === "essay" && keyed.rubric && (
                    <div class="key-note">
                      <b>Guidance:</b> <RichText text={keyed.rubric} context={{ format: keyed.format, sourceOf }} />
                    </div>
                  )}
                  <blockquote class="essay" dir="auto">
                    {marked.answer ?? "No text was recorded. Read it on the paper."}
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
    async mark(visit) {
      await markFromForm(visit);
      return { to: bankPath(visit.bank, "/marks/essays", whichOf(visit.query)) };
    },
  },
});
