import { numberedCsv } from "./banks.js";
import { useDatabase } from "./database.js";
import { clientOf, useServer } from "./http.js";
import { startPlatform } from "./platform.js";

/** Gives each of the enclosing tests a registered platform, and a bank whose exam is linked in it. */
export function useLti() {
  const { db, url } = useDatabase();
  const server = useServer(db);
  const api = clientOf(server);
  let count = 0;

  async function send(path, form?, headers = {}) {
    const response = await fetch(new URL(path, server.url), {
      method: form ? "POST" : "GET",
      body: form && new URLSearchParams(form),
      headers,
      redirect: "manual",
    });
    return {
      status: response.status,
      headers: response.headers,
      to: response.headers.get("Location"),
      html: await response.text(),
    };
  }

  const rig = {
    db,
    url,
    server,
    api,
    send,
    lms: undefined,
    bank: "",
    platformId: 0,
    async login() {
      const { to, headers } = await send("/lti/login", { iss: rig.lms.url, login_hint: "hint" });
      return { ...Object.fromEntries(new URL(to).searchParams), cookie: headers.get("Set-Cookie").split(";")[0] };
    },
    async launch(user, changes = {}, key = undefined) {
      const { state, nonce } = await rig.login();
      return send("/lti/launch", {
        state,
        id_token: await rig.lms.sign({ ...rig.lms.claimsOf(user, nonce), ...changes }, key),
      });
    },
    /** The page that a launch leads to. */
    async open(user) {
      const { to } = await rig.launch(user);
      const page = await send(to);
      return { ...page, path: to, code: /class="paper-code">([\w-]+)/.exec(page.html)?.[1] };
    },
    /** Hands in a student's open paper, with this many answers right. */
    async answer(user, right) {
      const { path, code, html } = await rig.open(user);
      const { questions } = (await api.get(`/questionnaires/${code}?answers=true`)).body;
      const answers = questions.slice(0, right).flatMap(({ correct }, place) => [
        ["place", place],
        [`q${place}`, correct],
      ]);
      const form = [["attempt", /name="attempt" value="(\d+)"/.exec(html)[1]], ...answers];
      await send(path, form);
      return { path, code, questions, form };
    },
  };

  beforeEach(async () => {
    Object.assign(rig, { lms: await startPlatform(), bank: `lti-${++count}` });
    const { lms, bank } = rig;
    await api.createBank(bank, numberedCsv(8));
    await api.post(`/banks/${bank}/exams`, { slug: "quiz", sections: [{ pick: 4 }], retakes: "fresh" });
    const invitation = (await api.post("/platform-invitations", { name: "Campus", address: lms.url, banks: [bank] }))
      .body.url;
    expect(
      (await send(`${invitation}?openid_configuration=${lms.url}/configuration&registration_token=registering`)).status,
    ).toBe(200);
    rig.platformId = (await api.get("/platforms")).body.data.at(-1).id;
    lms.item = { title: "Quiz", custom: { bank, exam: "quiz", attempts: "2" } };
  });
  afterEach(async () => {
    rig.lms.stop();
    await db.student.updateMany({ data: { dueAt: null } });
  });
  return rig;
}
