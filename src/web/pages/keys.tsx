import { createKey, listKeys, newKeySchema, revokeKey } from "../../access/keys.js";
import { LIMITS } from "../../limits.js";
import { parse } from "../../validation.js";
import { BankCheckboxes } from "../components/bank-checkboxes.js";
import { LinkButton, Pager, Table } from "../components/data-display.js";
import { ActionButton, Form, Input, Select } from "../components/form.js";
import { AdminLayout, Card } from "../components/layout.js";
import { adminPage } from "../page.js";
import { withQuery } from "../paths.js";
import { listUserBanksForDisplay } from "../user-banks.js";

const PATH = "/admin/keys";

export const keysPage = adminPage({
  path: PATH,
  async view({ db, user, query }) {
    const { data, nextCursor } = await listKeys(db, { limit: LIMITS.itemsPerPage, cursor: query.text("cursor") });
    return (
      <AdminLayout title="API keys">
        <div class="columns">
          <Card title="API keys" toolbar={<LinkButton href="/docs">API reference</LinkButton>}>
            <Table
              label="API keys"
              headings={["Name", "Key", "Role", "Banks", "-Revoke"]}
              empty="There are no API keys yet. A key lets another program use the API."
              rows={data.map(({ id, name, prefix, role, banks, revokedAt }) => [
                name,
                <code>{prefix}…</code>,
                role,
                banks?.join(", ") ?? "All",
                revokedAt ? (
                  <span class="badge bad">revoked</span>
                ) : (
                  <ActionButton name="revoke" about={String(id)}>
                    Revoke<span class="visually-hidden"> {name}</span>
                  </ActionButton>
                ),
              ])}
            />
            <Pager next={nextCursor && withQuery(PATH, { cursor: nextCursor })} />
          </Card>
          <Card title="New key">
            <Form name="create">
              <Input
                name="name"
                label="Name"
                required
                hint="The ledger shows this name for everything that the key issues."
              />
              <Select
                name="role"
                label="Role"
                options={[
                  ["platform", "Platform: can issue, check and mark"],
                  ["author", "Author: can also edit banks"],
                  ["admin", "Admin: can also manage keys"],
                ]}
              />
              <BankCheckboxes
                legend="Limit the key to these banks (select none to allow all banks)"
                banks={await listUserBanksForDisplay(db, user)}
              />
              <button>Create the key</button>
            </Form>
          </Card>
        </div>
      </AdminLayout>
    );
  },
  actions: {
    create: ({ form, submitOnce }) =>
      submitOnce(async (tx) => {
        const { key } = await createKey(
          tx,
          parse(newKeySchema, {
            name: form.raw("name"),
            role: form.raw("role"),
            banks: form.has("banks") ? form.all("banks") : null,
          }),
        );
        return { to: PATH, notice: { text: "Copy this key now. It will not be shown again.", secret: key } };
      }),
    async revoke({ db, form }) {
      return { to: PATH, notice: `Revoked ${(await revokeKey(db, form.raw("about"))).name}.` };
    },
  },
});
