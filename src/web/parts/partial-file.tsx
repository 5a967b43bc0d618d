import type { Bank } from "../../banks/banks.js";
import type { WrittenFile } from "../../formats/rows/write.js";
import { plural, quoteList } from "../../wording.js";
import type { Fields } from "../fields.js";
import { BankLayout, Card } from "./layout.js";
import { LinkButton } from "./values.js";

/** The file or, if its format cannot hold every question, a page that says so first. */
export function warnIfPartial(bank: Bank, query: Fields, file: WrittenFile) {
  const { leftOut = [] } = file;
  if (leftOut.length === 0 || query.isOn("partial")) return file;
  return (
    <BankLayout bank={bank} title="Some questions do not fit">
      <Card title="Some questions do not fit">
        <p>
          An LMS will not see {plural(leftOut.length, "question")} that this format cannot hold:{" "}
          {quoteList(leftOut, 20)}. Moodle XML holds every type.
        </p>
        <LinkButton href={`?${query.values.toString()}&partial`}>Download it all the same</LinkButton>
      </Card>
    </BankLayout>
  );
}
