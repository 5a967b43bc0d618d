import { endSession, startSession, verifyUser } from "../../access/sessions.js";
import { changeUser, createFirstAdmin, needsSetup, newUserSchema, requireSetupToken } from "../../access/users.js";
import { makeToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { openPage, userPage, withFieldErrors } from "../page.js";
import { ActionButton, Form, Input } from "../parts/form.js";
import { Card, Layout } from "../parts/layout.js";
import { readProgress } from "../progress.js";

const NameField = () => <Input name="name" label="Name" autocomplete="username" required />;

export const NewPassword = ({ label = "Password", required = true }: { label?: string; required?: boolean }) => (
  <Input
    name="password"
    label={label}
    type="password"
    autocomplete="new-password"
    hint="At least 10 characters."
    required={required}
  />
);

const setupPage = openPage({
  path: "/setup",
  async view({ db, query }) {
    await requireSetupToken(db, query.raw("token"));
    return (
      <Layout title="Welcome to Quizmint" lead="Create the admin's account. You can add other people later." narrow>
        <article>
          <Form name="create">
            <NameField />
            <NewPassword />
            <button>Create the admin</button>
          </Form>
        </article>
      </Layout>
    );
  },
  actions: {
    async create({ db, query, form }) {
      const fields = parse(newUserSchema, { name: form.raw("name"), password: form.raw("password"), role: "admin" });
      return { to: "/", session: await startSession(db, await createFirstAdmin(db, query.raw("token"), fields)) };
    },
  },
});

const signInPage = openPage({
  path: "/sign-in",
  view: async ({ db }) => (
    <Layout title="Sign in" narrow>
      {(await needsSetup(db)) && (
        <div class="notice">
          There is no admin yet. Open the link that Quizmint printed in the terminal when it started.
        </div>
      )}
      <article>
        <Form name="enter">
          <NameField />
          <Input name="password" label="Password" type="password" autocomplete="current-password" required />
          <button>Sign in</button>
        </Form>
      </article>
      <p class="muted">
        Lost your password? An admin can set a new one, or run <code>quizmint users reset-password NAME</code>.
      </p>
    </Layout>
  ),
  actions: {
    async enter({ db, form, query, address }) {
      const user = await verifyUser(db, form.raw("name"), form.raw("password"), address);
      // Anything but a plain path could lead to another site.
      return {
        to: /^\/\w[!-~]*$/.test(query.raw("next")) ? query.raw("next") : "/",
        session: await startSession(db, user),
      };
    },
  },
});

const accountPage = userPage({
  path: "/account",
  view: ({ user }) => (
    <Layout
      title="Account"
      lead={`Signed in as ${user.name}, an ${user.role}.`}
      tools={<ActionButton name="leave">Sign out</ActionButton>}
      narrow
    >
      <Card title="Change your password">
        <Form name="password">
          <Input name="current" label="Current password" type="password" autocomplete="current-password" required />
          <NewPassword label="New password" />
          <button>Change password</button>
        </Form>
      </Card>
    </Layout>
  ),
  actions: {
    async leave({ db, token }) {
      await endSession(db, token);
      return { to: "/sign-in", session: makeToken() };
    },
    async password({ db, user, form, address }) {
      const change = parse(newUserSchema.pick({ password: true }), { password: form.raw("password") });
      await withFieldErrors({ unauthenticated: "current" }, () =>
        verifyUser(db, user.name, form.raw("current"), address),
      );
      await changeUser(db, user, change);
      return {
        to: "/account",
        session: await startSession(db, user),
        notice: "Your password is changed, and your other sessions have ended.",
      };
    },
  },
});

const progressPage = userPage({
  path: "/progress/:token",
  view: async ({ db, user, params }) => ({
    mediaType: "json",
    content: JSON.stringify((await readProgress(db, user, params.token!)) ?? {}),
  }),
});

export const accountPages = [setupPage, signInPage, accountPage, progressPage];
