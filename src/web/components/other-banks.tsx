// What the import page shows when most of a file's questions are already in another bank.
import type { OtherBank } from "../../banks/other-banks.js";
import { plural } from "../../wording.js";
import { Checkbox } from "./form.js";
import { Card } from "./layout.js";

export function OtherBanksOffer({ banks, pathTo }: { banks: OtherBank[]; pathTo: (slug: string) => string }) {
  return (
    <Card title="You already have these questions">
      <p>Each bank remembers only its own papers, so two banks with the same questions can issue the same set.</p>
      {banks.map(({ bank, title, sharedCount, issuedCount, archived }, position) => (
        <>
          <p>
            <bdi>{title}</bdi> has {plural(sharedCount, "question")} of this file, and has issued{" "}
            {plural(issuedCount, "paper")}.{archived && " That bank is archived."}
          </p>
          {!archived && (
            <a role="button" class={position > 0 ? "outline secondary" : undefined} href={pathTo(bank)}>
              Use the bank <bdi>{title}</bdi>
            </a>
          )}
        </>
      ))}
    </Card>
  );
}

export function TakeoverCheckboxes({ banks, checked }: { banks: OtherBank[]; checked: boolean }) {
  return (
    <>
      {banks
        .filter(({ issuedCount }) => issuedCount > 0)
        .map(({ bank, title }) => (
          <Checkbox
            name="takeOver"
            value={bank}
            checked={checked}
            label={`Never repeat the sets that ${title} has issued so far`}
          />
        ))}
    </>
  );
}
