import type { Suggestion, SuggestionPreview } from "../../banks/import/report.js";
import { presentUnshuffled } from "../../questions/present.js";
import type { BankQuestion } from "../../questions/question.js";
import { formatNumber, plural } from "../../wording.js";
import { describeImportOptions } from "./import-options-form.js";
import { Card } from "./layout.js";
import { QuestionPreview } from "./question-preview.js";

/** Shows each way to read a file with its first questions, so that the author can pick the one whose keys are right. */
export function ImportSuggestions({
  suggestions,
  pathTo,
}: {
  suggestions: SuggestionPreview[];
  pathTo: (options: Suggestion) => string;
}) {
  return (
    <section>
      <h2>{suggestions.length === 1 ? "Is this how the file should be read?" : "Which of these is right?"}</h2>
      <p>Check the marked answers before you choose. If they are wrong, correct the file or use the options below.</p>
      <div class="columns even">
        {suggestions.map(({ options, stored, skipped, preview }, position) => (
          <Card title={`Reading ${position + 1}`}>
            <p>
              {describeImportOptions(options)} This gives {plural(stored, "question")}
              {skipped > 0 && `, and leaves out ${formatNumber(skipped)}`}.
            </p>
            {(preview as BankQuestion[]).map((question, number) => (
              <QuestionPreview
                question={presentUnshuffled(question)}
                label={`${number + 1}.`}
                sourceOf={() => undefined}
              />
            ))}
            <a role="button" class={position > 0 ? "outline" : undefined} href={pathTo(options)}>
              Use reading {position + 1}
            </a>
          </Card>
        ))}
      </div>
    </section>
  );
}
