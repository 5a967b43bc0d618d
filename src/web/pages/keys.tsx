import { createKey, listKeys, newKeySchema, revokeKey } from "../../access/keys.js";
import { LIMITS } from "../../limits.js";
import { parse } from "../../validation.js";
import { listOwnBanks } from "../own-banks.js";
import { adminPage } from "../page.js";
import { BankBoxes } from "../parts/bank-boxes.js";
import { ActionButton, Form, Input, Select } from "../parts/form.js";
import { AdminLayout, Card } from "../parts/layout.js";
import { LinkButton, Pager, Table } from "../parts/values.js";
import { withQuery } from "../paths.js";

const PATH = "/admin/keys";

export const keysPage = adminPage({
  path: PATH,
  async view({ db, user, query }) {
    const { data, nextCursor } = await listKeys(db, { limit: LIMITS.itemsPerPage, cursor: query.text("cursor") });
    return (
      <AdminLayout title="API keys">
        <div class="columns">
          <Card title="API keys" tools={<LinkButton href="/docs">API reference</LinkButton>}>
            <Table
              label="API keys"
              headings={["Name", "Key", "Role", "Banks", "-Revoke"]}
              empty="A key lets another program use the API."
              rows={data.map(({ id, name, prefix, role, banks, revokedAt }) => [
                name,
                <code>{prefix}…</code>,
                role,
                banks?.join(", ") ?? "All",
                revokedAt ? (
                  <span class="badge bad">revoked</span>
                ) : (
                  <ActionButton name="revoke" about={String(id)}>
                    Revoke<span class="unseen"> {name}</span>
                  </ActionButton>
                ),
              ])}
            />
            <Pager next={nextCursor && withQuery(PATH, { cursor: nextCursor })} />
          </Card>
          <Card title="New key">
            <Form name="create">
              <Input name="name" label="Name" required hint="The ledger names the key by this." />
              <Select
                name="role"
                label="Role"
                options={[
                  ["platform", "Platform: issue, check, mark"],
                  ["author", "Author: also edit banks"],
                  ["admin", "Admin: also manage keys"],
                ]}
              />
              <BankBoxes legend="Only these banks; none for all" banks={await listOwnBanks(db, user)} />
              <button>Create the key</button>
            </Form>
          </Card>
        </div>
      </AdminLayout>
    );
  },
  actions: {
    create: ({ form, once }) =>
      once(async (tx) => {
        const { key } = await createKey(
          tx,
          parse(newKeySchema, {
            name: form.raw("name"),
            role: form.raw("role"),
            banks: form.isOn("banks") ? form.all("banks") : null,
          }),
        );
        return { to: PATH, notice: { text: "Copy this key now. It is not shown again.", secret: key } };
      }),
    async revoke({ db, form }) {
      return { to: PATH, notice: `Revoked ${(await revokeKey(db, form.raw("about"))).name}.` };
    },
  },
});
