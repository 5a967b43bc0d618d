import { exportJWK, generateKeyPair, importJWK, UnsecuredJWT } from "jose";
import { useLti } from "../support/lti.js";
import { LEARNER, LTI, startPlatform } from "../support/platform.js";

const rig = useLti();
const { api, send } = rig;
const now = Math.floor(Date.now() / 1000);

test("a launch is refused, with the cause, for each claim that is wrong", async () => {
  const faults = [
    [{ iss: "http://localhost:1" }, "iss"],
    [{ aud: "another" }, "aud"],
    [{ aud: ["client-1", "another"] }, "azp"],
    [{ azp: "another" }, "azp"],
    [{ exp: now - 120 }, "exp"],
    [{ exp: undefined }, "exp"],
    [{ iat: now + 3000 }, "iat"],
    [{ nonce: "another" }, "nonce"],
    [{ sub: undefined }, "sub"],
    [{ [`${LTI}/claim/deployment_id`]: "4" }, "deployment"],
    [{ [`${LTI}/claim/version`]: "1.1" }, "version"],
    [{ [`${LTI}/claim/message_type`]: "LtiStartProctoring" }, "message_type"],
    [{ [`${LTI}/claim/resource_link`]: undefined }, "resource_link"],
  ];
  for (const [changes, cause] of faults)
    expect(await rig.launch("ann", changes)).toMatchObject({
      status: 401,
      html: expect.stringMatching(`was refused: .*${cause}`),
    });
  expect((await rig.launch("ann", { aud: ["client-1", "another"], azp: "client-1" })).status).toBe(303);
});

test("a launch needs RS256 and one of the platform's keys, which may be rotated", async () => {
  const { kid, privateKey } = rig.lms.key;
  const keys = [
    { ...(await generateKeyPair("RS256")), kid },
    { privateKey: new Uint8Array(32), kid, alg: "HS256" },
    { privateKey: await importJWK(await exportJWK(privateKey), "PS256"), kid, alg: "PS256" },
  ];
  for (const key of keys) expect((await rig.launch("ann", {}, key)).status).toBe(401);
  const { state, nonce } = await rig.login();
  expect(
    (await send("/lti/launch", { state, id_token: new UnsecuredJWT(rig.lms.claimsOf("ann", nonce)).encode() })).status,
  ).toBe(401);
  await rig.lms.rotate();
  expect((await rig.launch("ann")).status).toBe(303);
});

test("a state and its nonce work once, and only for a launch from the platform or with the login's cookie", async () => {
  async function prepare() {
    const { state, nonce, cookie } = await rig.login();
    return { form: { state, id_token: await rig.lms.sign(rig.lms.claimsOf("ann", nonce)) }, cookie };
  }
  const { form } = await prepare();
  const twice = await Promise.all([1, 2].map(() => send("/lti/launch", form, { Origin: rig.lms.url })));
  expect(twice.map(({ status }) => status).sort()).toEqual([303, 401]);
  expect((await send("/lti/launch", { ...form, state: (await rig.login()).state })).html).toContain("nonce");
  for (const Origin of ["http://localhost:1", "null"])
    expect((await send("/lti/launch", (await prepare()).form, { Origin })).html).toContain(
      "did not start in this browser",
    );
  const own = await prepare();
  expect((await send("/lti/launch", own.form, { Origin: "null", Cookie: own.cookie })).status).toBe(303);
});

test("a platform must be registered and enabled, and may use only its banks", async () => {
  expect((await send("/lti/login?iss=http://localhost:1&login_hint=x")).html).toContain("is not registered");
  const { path } = await rig.open("ann");
  await api.patch(`/platforms/${rig.platformId}`, { banks: [] });
  for (const { status, html } of [await send(path), await rig.launch("ann")])
    expect([status, html.includes(rig.bank)]).toEqual([403, false]);
  expect((await rig.launch("teacher")).html).toContain("has not let");
  await api.patch(`/platforms/${rig.platformId}`, { disabled: true });
  expect((await send(`/lti/login?iss=${rig.lms.url}&login_hint=x`)).status).toBe(401);
});

test("only an instructor of the course links exams and sees the class", async () => {
  const teachesElsewhere = {
    [`${LTI}/claim/roles`]: [LEARNER, "http://purl.imsglobal.org/vocab/lis/v2/institution/person#Instructor"],
  };
  const { to } = await rig.launch("ann", teachesElsewhere);
  expect(to).toMatch(/^\/lti\/student\//);
  expect((await send(to.replace("student", "instructor"))).status).toBe(401);
  expect((await rig.launch("ann", { [`${LTI}/claim/roles`]: [] })).status).toBe(403);
  const link = async (user) => {
    const { state, nonce } = await rig.login();
    return send("/lti/launch", { state, id_token: await rig.lms.sign(rig.lms.claimsOf(user, nonce, true)) });
  };
  expect((await link("ann")).status).toBe(403);
  expect((await send((await link("teacher")).to, { form: "choose", exam: "lti-1/quiz" })).html).toContain(
    "has not let",
  );

  const [{ code }] = (await api.post(`/banks/${rig.bank}/questionnaires`, { size: 2 })).body.data;
  expect((await send(`${(await rig.launch("teacher")).to}?paper=${code}`)).status).toBe(404);
});

test("an invitation works once, and only for the address that it names", async () => {
  const other = await startPlatform();
  const { url } = (await api.post("/platform-invitations", { name: "Second", address: rig.lms.url, banks: [] })).body;
  const register = (lms) => send(`${url}?openid_configuration=${lms.url}/configuration&registration_token=registering`);
  expect([(await register(other)).status, other.requests]).toEqual([502, []]);
  other.stop();
  rig.lms.clientId = "client-2";
  expect([(await register(rig.lms)).status, (await register(rig.lms)).status]).toEqual([200, 403]);
});

test("our keys are public only, and a rotated one stays until it is revoked", async () => {
  const published = async () => JSON.parse((await send("/lti/jwks")).html).keys;
  const [first] = await published();
  expect(Object.keys(first).sort()).toEqual(["alg", "e", "kid", "kty", "n", "use"]);
  const { kid } = (await api.post("/signing-keys", {})).body;
  expect((await published()).map((key) => key.kid)).toEqual([kid, first.kid]);
  await api.post("/signing-keys", { revoke: true });
  expect(await published()).toHaveLength(1);
});
