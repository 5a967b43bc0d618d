import type { Bank } from "../../banks/banks.js";
import { Checkbox, ListError } from "./form.js";

export function BankCheckboxes({
  legend,
  banks,
  checked = [],
}: {
  legend: string;
  banks: Bank[];
  checked?: readonly string[];
}) {
  // An archived bank is not in `banks`. It still gets a checkbox if it is selected, so that saving does not remove it.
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
