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
import { BankCheckboxes } from "../components/bank-checkboxes.js";
import { DescriptionList, LinkButton, Table } from "../components/data-display.js";
import { Checkbox, Form, Input, TextArea } from "../components/form.js";
import { AdminLayout, Card } from "../components/layout.js";
import type { FormFields } from "../form-fields.js";
import { adminPage, withFieldErrors } from "../page.js";
import { listUserBanksForDisplay } from "../user-banks.js";

const PATH = "/admin/platforms";
const BANKS_LEGEND = "The banks that instructors in this LMS may use";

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
          hint="Write one id on each line."
        />
        <TextArea
          name="origins"
          label="Other addresses of the LMS"
          rows={2}
          value={platform?.origins.join("\n")}
          hint="Needed only if grades are sent to a host that is not in the URLs above."
        />
      </div>
      <Input
        name="tokenAudience"
        label="Audience for tokens"
        value={platform?.tokenAudience}
        hint="Fill this in only if the LMS gives you an audience."
      />
    </>
  );
}

const readPlatform = (form: FormFields) => ({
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
          <Card title="LMS platforms" toolbar={<LinkButton href={`${PATH}/new`}>Register by hand</LinkButton>}>
            <Table
              label="Platforms"
              headings={["Name", "Issuer", "Banks"]}
              empty="No learning management system (LMS) is connected yet. When you connect one through LTI 1.3, students answer in the LMS, and their marks go to its gradebook."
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
              <Checkbox name="revoke" label="Withdraw the old key immediately, instead of after one day" />
              <button class="outline secondary">Create a new signing key</button>
            </Form>
          </Card>
        </div>
        <Card title="Connect an LMS">
          <Form name="invite">
            <Input name="name" label="Name" required />
            <Input
              name="address"
              label="Its address"
              placeholder="https://"
              hint="The web address of the LMS."
              required
            />
            <BankCheckboxes legend={BANKS_LEGEND} banks={await listUserBanksForDisplay(db, user)} />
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
        notice: {
          text: "Enter this address in the LMS as the tool's registration URL. It can be used once, and expires after one week.",
          secret,
        },
      };
    },
    rotate: async ({ db, form }) => ({
      to: PATH,
      notice: `The id of the new signing key is ${(await rotateKey(db, { revoke: form.has("revoke") })).kid}.`,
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
          <Card title="Details from the LMS">
            <Form name="save">
              <PlatformInputs platform={platform} />
              <BankCheckboxes
                legend={BANKS_LEGEND}
                banks={await listUserBanksForDisplay(db, user)}
                checked={platform?.banks}
              />
              {platform && (
                <Checkbox
                  name="disabled"
                  label="Disabled: this LMS cannot open exams, and receives no grades"
                  checked={platform.disabled}
                />
              )}
              <button>Save</button>
            </Form>
          </Card>
          <Card title="Details to enter in the LMS">
            <DescriptionList
              items={{
                Login: login,
                Launch: launch,
                Keyset: jwks,
                Issuer: platform?.issuer,
                "Client id": platform?.clientId,
              }}
            />
            <p class="muted">
              Use the launch URL also as the redirect URL and the deep linking URL. In the LMS, allow Quizmint to send
              grades, to read the class list (roster), and to see names.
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
              parse(platformChangeSchema, { ...readPlatform(form), disabled: form.has("disabled") }),
            );
      return { to: PATH, notice: `Saved ${name}.` };
    },
  },
});

export const platformPages = [platformsPage, platformPage];
