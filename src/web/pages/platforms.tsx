import {
  changePlatform,
  createPlatform,
  getPlatform,
  listPlatforms,
  newPlatformSchema,
  platformChangeSchema,
  type Platform,
} from "../../lti/platforms.js";
import { invitationSchema, invitePlatform, toolUrls } from "../../lti/registration.js";
import { rotateKey } from "../../lti/signing-keys.js";
import { parse } from "../../validation.js";
import type { Fields } from "../fields.js";
import { listOwnBanks } from "../own-banks.js";
import { adminPage, withFieldErrors } from "../page.js";
import { BankBoxes } from "../parts/bank-boxes.js";
import { Checkbox, Form, Input, TextArea } from "../parts/form.js";
import { AdminLayout, Card } from "../parts/layout.js";
import { Facts, LinkButton, Table } from "../parts/values.js";

const PATH = "/admin/platforms";
const BANKS = "The banks that its instructors may use";

function PlatformInputs({ platform }: { platform?: Platform }) {
  return (
    <>
      <Input name="name" label="Name" value={platform?.name} required />
      {!platform && (
        <div class="row">
          <Input name="issuer" label="Issuer, or platform id" required />
          <Input name="clientId" label="Client id" required />
        </div>
      )}
      <Input name="authUrl" label="Authentication request URL" value={platform?.authUrl} required />
      <Input name="tokenUrl" label="Access token URL" value={platform?.tokenUrl} required />
      <Input name="jwksUrl" label="Public keyset URL" value={platform?.jwksUrl} required />
      <div class="row">
        <TextArea
          name="deployments"
          label="Deployment ids"
          rows={2}
          value={platform?.deployments.join("\n")}
          hint="One a line."
        />
        <TextArea
          name="origins"
          label="Its other addresses"
          rows={2}
          value={platform?.origins.join("\n")}
          hint="If grades go to a host that is not named above."
        />
      </div>
      <Input
        name="tokenAudience"
        label="Audience for tokens"
        value={platform?.tokenAudience}
        hint="Only if the LMS names one."
      />
    </>
  );
}

const readPlatform = (form: Fields) => ({
  ...form.pick("name", "issuer", "clientId", "authUrl", "tokenUrl", "jwksUrl"),
  tokenAudience: form.text("tokenAudience") ?? null,
  deployments: form.lines("deployments"),
  origins: form.lines("origins"),
  banks: form.all("banks"),
});

const platformsPage = adminPage({
  path: PATH,
  view: async ({ db, user }) => (
    <AdminLayout title="LMS platforms">
      <div class="columns">
        <div>
          <Card title="LMS platforms" tools={<LinkButton href={`${PATH}/new`}>Register by hand</LinkButton>}>
            <Table
              label="Platforms"
              headings={["Name", "Issuer", "Banks"]}
              empty="Through LTI 1.3, students answer in their LMS, and marks go to its gradebook."
              rows={(await listPlatforms(db)).map(({ id, name, issuer, banks, disabled }) => [
                <>
                  <a href={`${PATH}/${id}`}>{name}</a> {disabled && <span class="badge bad">disabled</span>}
                </>,
                issuer,
                banks.join(", ") || "None",
              ])}
            />
          </Card>
          <Card title="Quizmint's signing key">
            <Form name="rotate">
              <Checkbox name="revoke" label="Withdraw the old key at once, not in a day" />
              <button class="outline secondary">Rotate the key</button>
            </Form>
          </Card>
        </div>
        <Card title="Connect an LMS">
          <Form name="invite">
            <Input name="name" label="Name" required />
            <Input name="address" label="Its address" placeholder="https://" required />
            <BankBoxes legend={BANKS} banks={await listOwnBanks(db, user)} />
            <button>Get the registration URL</button>
          </Form>
        </Card>
      </div>
    </AdminLayout>
  ),
  actions: {
    async invite({ db, origin, form }) {
      const secret = await invitePlatform(
        db,
        origin,
        parse(invitationSchema, { ...form.pick("name", "address"), banks: form.all("banks") }),
      );
      return {
        to: PATH,
        notice: { text: "Give this to the LMS as the tool's registration URL. It works once, within a week.", secret },
      };
    },
    rotate: async ({ db, form }) => ({
      to: PATH,
      notice: `The key is now ${(await rotateKey(db, { revoke: form.isOn("revoke") })).kid}.`,
    }),
  },
});

const platformPage = adminPage({
  path: `${PATH}/:id`,
  async view({ db, user, origin, params }) {
    const platform = params.id === "new" ? undefined : await getPlatform(db, params.id!);
    const { login, launch, jwks } = toolUrls(origin);
    return (
      <AdminLayout title={platform?.name ?? "Register by hand"}>
        <div class="columns">
          <Card title="What the LMS tells you">
            <Form name="save">
              <PlatformInputs platform={platform} />
              <BankBoxes legend={BANKS} banks={await listOwnBanks(db, user)} checked={platform?.banks} />
              {platform && (
                <Checkbox
                  name="disabled"
                  label="Disabled: takes no launch, and gets no grades"
                  checked={platform.disabled}
                />
              )}
              <button>Save</button>
            </Form>
          </Card>
          <Card title="What you tell the LMS">
            <Facts
              facts={{
                Login: login,
                Launch: launch,
                Keyset: jwks,
                Issuer: platform?.issuer,
                "Client id": platform?.clientId,
              }}
            />
            <p class="muted">
              The launch URL is also the redirect and the deep linking URL. Allow grades, the roster, and names.
            </p>
          </Card>
        </div>
      </AdminLayout>
    );
  },
  actions: {
    async save({ db, params, form }) {
      const { name } =
        params.id === "new"
          ? await withFieldErrors({ "already-exists": "clientId" }, () =>
              createPlatform(db, parse(newPlatformSchema, readPlatform(form))),
            )
          : await changePlatform(
              db,
              params.id!,
              parse(platformChangeSchema, { ...readPlatform(form), disabled: form.isOn("disabled") }),
            );
      return { to: PATH, notice: `Saved ${name}.` };
    },
  },
});

export const platformPages = [platformsPage, platformPage];
