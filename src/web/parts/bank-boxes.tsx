import type { Bank } from "../../banks/banks.js";
import { Checkbox, ListError } from "./form.js";

export function BankBoxes({
  legend,
  banks,
  checked = [],
}: {
  legend: string;
  banks: Bank[];
  checked?: readonly string[];
}) {
  // One that is not listed, being archived, keeps its place.
  const unlisted = checked
    .filter((slug) => !banks.some((bank) => bank.slug === slug))
    .map((slug) => ({ slug, title: slug }));
  return (
    <fieldset>
      <legend>{legend}</legend>
      {[...banks, ...unlisted].map(({ slug, title }) => (
        <Checkbox name="banks" value={slug} label={title} checked={checked.includes(slug)} />
      ))}
      {banks.length === 0 && <p class="muted">There are no banks yet.</p>}
      <ListError name="banks" label="The banks" />
    </fieldset>
  );
}
