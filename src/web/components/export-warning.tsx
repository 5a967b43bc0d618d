import type { Bank } from "../../banks/banks.js";
import type { WrittenFile } from "../../formats/rows/write.js";
import { describeMissingCharacters } from "../../printing/missing-fonts.js";
import { plural, quoteList } from "../../wording.js";
import type { FormFields } from "../form-fields.js";
import { LinkButton } from "./data-display.js";
import { BankLayout, Card } from "./layout.js";

/** Returns the file. If it does not show every question as it is, returns a page that warns the user first. */
export function warnIfQuestionsLeftOut(bank: Bank, query: FormFields, file: WrittenFile) {
  const { warnings = [], leftOut = [], scoredDifferently = [], missingCharacters = [] } = file;
  if (
    warnings.length + leftOut.length + scoredDifferently.length + missingCharacters.length === 0 ||
    query.has("partial")
  )
    return file;
  const title =
    missingCharacters.length > 0
      ? "A font is missing"
      : leftOut.length + scoredDifferently.length > 0
        ? "This format does not support some questions"
        : "Before you download";
  return (
    <BankLayout bank={bank} title={title}>
      <Card title={title}>
        {missingCharacters.length > 0 && <p>Warning: {describeMissingCharacters(missingCharacters)}</p>}
        {leftOut.length > 0 && (
          <p>
            An LMS will not see {plural(leftOut.length, "question")} that this format does not support:{" "}
            {quoteList(leftOut, 20)}. Moodle XML supports every type of question.
          </p>
        )}
        {scoredDifferently.length > 0 && (
          <p>
            An LMS will score {plural(scoredDifferently.length, "question")} differently, because this format cannot
            hold the scoring: {quoteList(scoredDifferently, 20)}.
          </p>
        )}
        {warnings.map((warning) => (
          <p>{warning}</p>
        ))}
        <LinkButton href={`?${query.values.toString()}&partial`}>Download the file anyway</LinkButton>
      </Card>
    </BankLayout>
  );
}
