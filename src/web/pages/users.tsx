import { changeUser, createUser, getUser, listUsers, newUserSchema, userChangeSchema } from "../../access/users.js";
import { parse } from "../../validation.js";
import { BankCheckboxes } from "../components/bank-checkboxes.js";
import { Table } from "../components/data-display.js";
import { Checkbox, Form, Input, Select } from "../components/form.js";
import { AdminLayout, Card } from "../components/layout.js";
import { adminPage } from "../page.js";
import { withQuery } from "../paths.js";
import { listUserBanksForDisplay } from "../user-banks.js";
import { NewPasswordInput } from "./account.js";

const RoleSelect = ({ value }: { value?: string }) => (
  <Select
    name="role"
    label="Role"
    value={value}
    options={[
      ["author", "Author: can use their own banks"],
      ["admin", "Admin: manages all banks, users and keys"],
    ]}
  />
);

const usersPage = adminPage({
  path: "/admin",
  view: async ({ db, user }) => (
    <AdminLayout title="Users">
      <div class="columns">
        <Card title="Users">
          <Table
            label="Users"
            headings={["Name", "Role", "Banks"]}
            rows={(await listUsers(db)).map(({ name, role, banks, disabled }) => [
              <>
                <a href={withQuery("/admin/user", { name })}>{name}</a>{" "}
                {disabled && <span class="badge bad">disabled</span>}
              </>,
              role,
              role === "admin" ? "All" : banks.join(", ") || "None yet",
            ])}
          />
        </Card>
        <Card title="Add a user">
          <Form name="create">
            <Input name="name" label="Name" required />
            <NewPasswordInput label="First password" />
            <RoleSelect />
            <BankCheckboxes
              legend="Banks that an author may use, in addition to the banks that they create"
              banks={await listUserBanksForDisplay(db, user)}
            />
            <button>Add the user</button>
          </Form>
        </Card>
      </div>
    </AdminLayout>
  ),
  actions: {
    async create({ db, form }) {
      const { name } = await createUser(
        db,
        parse(newUserSchema, {
          name: form.raw("name"),
          password: form.raw("password"),
          role: form.raw("role"),
          banks: form.all("banks"),
        }),
      );
      return { to: "/admin", notice: `Added ${name}.` };
    },
  },
});

const editUserPage = adminPage({
  path: "/admin/user",
  async view({ db, user, query }) {
    const { name, role, banks, disabled } = await getUser(db, query.raw("name"));
    return (
      <AdminLayout title={name}>
        <Card title={name}>
          <Form name="change">
            <div class="row">
              <RoleSelect value={role} />
              <NewPasswordInput label="New password (optional)" required={false} />
            </div>
            <BankCheckboxes
              legend="Banks that this user may use as an author"
              banks={await listUserBanksForDisplay(db, user)}
              checked={banks}
            />
            <Checkbox name="disabled" label="Disabled: cannot sign in" checked={disabled} />
            <button>Save</button>
          </Form>
        </Card>
      </AdminLayout>
    );
  },
  actions: {
    async change({ db, query, form }) {
      const change = parse(userChangeSchema, {
        role: form.raw("role"),
        banks: form.all("banks"),
        disabled: form.has("disabled"),
        password: form.raw("password") || undefined,
      });
      const { name } = await changeUser(db, await getUser(db, query.raw("name")), change);
      return { to: "/admin", notice: `Saved ${name}.` };
    },
  },
});

export const userPages = [usersPage, editUserPage];
