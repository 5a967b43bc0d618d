import type { Bank } from "../../banks/banks.js";
import type { Db } from "../../db/client.js";
import { listExams } from "../../exams/exams.js";
import { LIMITS } from "../../limits.js";
import { Select } from "./form.js";

export async function renderExamSelect(db: Db, bank: Bank, value: string | undefined) {
  const { data } = await listExams(db, bank, { limit: LIMITS.itemsPerPage });
  return (
    <Select
      name="exam"
      label="Exam"
      value={value}
      options={[["", "Any"], ...data.map(({ slug, title }) => [slug, title] as const)]}
    />
  );
}
