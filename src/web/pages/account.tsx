import { endSession, startSession, verifyUser } from "../../access/sessions.js";
import { changeUser, createFirstAdmin, needsSetup, newUserSchema, requireSetupToken } from "../../access/users.js";
import { makeToken } from "../../tokens.js";
import { parse } from "../../validation.js";
import { ActionButton, Form, Input } from "../components/form.js";
import { Card, Layout } from "../components/layout.js";
import { publicPage, userPage, withFieldErrors } from "../page.js";
import { readProgress } from "../progress.js";

const NameField = () => <Input name="name" label="Name" autocomplete="username" required />;

export const NewPasswordInput = ({ label = "Password", required = true }: { label?: string; required?: boolean }) => (
  <Input
    name="password"
    label={label}
    type="password"
    autocomplete="new-password"
    hint="At least 10 characters."
    required={required}
  />
);

const setupPage = publicPage({
  path: "/setup",
  async view({ db, query }) {
    await requireSetupToken(db, query.raw("token"));
    return (
      <Layout title="Welcome to Quizmint" subtitle="Create the admin's account. You can add other people later." narrow>
        <article>
          <Form name="create">
            <NameField />
            <NewPasswordInput />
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

const signInPage = publicPage({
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
        Lost your password? Ask an admin to set a new one, or run <code>quizmint users reset-password NAME</code> on the
        computer that runs Quizmint.
      </p>
    </Layout>
  ),
  actions: {
    async enter({ db, form, query, clientAddress }) {
      const user = await verifyUser(db, form.raw("name"), form.raw("password"), clientAddress);
      // Only a local path is accepted, because any other value of "next" could redirect to another site.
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
      subtitle={`You are signed in as ${user.name}. Your role is ${user.role}.`}
      toolbar={<ActionButton name="leave">Sign out</ActionButton>}
      narrow
    >
      <Card title="Change your password">
        <Form name="password">
          <Input name="current" label="Current password" type="password" autocomplete="current-password" required />
          <NewPasswordInput label="New password" />
          <button>Change password</button>
        </Form>
      </Card>
    </Layout>
  ),
  actions: {
    async leave({ db, sessionToken }) {
      await endSession(db, sessionToken);
      return { to: "/sign-in", session: makeToken() };
    },
    async password({ db, user, form, clientAddress }) {
      const change = parse(newUserSchema.pick({ password: true }), { password: form.raw("password") });
      await withFieldErrors({ unauthenticated: "current" }, () =>
        verifyUser(db, user.name, form.raw("current"), clientAddress),
      );
      await changeUser(db, user, change);
      return {
        to: "/account",
        session: await startSession(db, user),
        notice: "Your password was changed. You are now signed out in all other browsers.",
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
