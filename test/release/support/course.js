// Takes the users of the test platform into an activity.
import { setTimeout as sleep } from "node:timers/promises";

/** The test platform's port changes with each run, so the stored issuer is a name that never resolves. */
export const ISSUER = "https://lms.invalid";

export const platformUrls = (origin) => ({
  authUrl: `${origin}/auth`,
  tokenUrl: `${origin}/token`,
  jwksUrl: `${origin}/jwks`,
});

export function courseOf(server, lms) {
  lms.tool = { jwks_uri: `${server.url}/lti/jwks` };
  lms.item = { title: "Course quiz", custom: { bank: "science", exam: "course", attempts: "2" } };

  async function send(path, form = undefined, headers = {}) {
    const request = form && { method: "POST", body: new URLSearchParams(form) };
    const response = await fetch(new URL(path, server.url), { ...request, headers, redirect: "manual" });
    const html = await response.text();
    if (response.status >= 400) throw new Error(`${path} answered ${response.status}: ${html}`);
    return { headers: response.headers, to: response.headers.get("Location"), html };
  }

  /** Gives the page that the launch leads to. For a student with an open attempt, it has a code and a number. */
  async function launch(user) {
    const login = await send("/lti/login", { iss: ISSUER, login_hint: user });
    const { state, nonce } = Object.fromEntries(new URL(login.to).searchParams);
    const token = await lms.sign({ ...lms.claimsOf(user, nonce), iss: ISSUER });
    const Cookie = login.headers.get("Set-Cookie").split(";")[0];
    const { to: path } = await send("/lti/launch", { state, id_token: token }, { Cookie });
    const { html } = await send(path);
    const code = /class="paper-code">([\w-]+)/.exec(html)?.[1];
    return { path, html, code, attempt: /name="attempt" value="(\d+)"/.exec(html)?.[1] };
  }

  /** `action` is "save" or "submit", and `letters` answer the first questions of the paper. */
  function answer({ path, attempt }, action, letters) {
    const fields = letters.flatMap((letter, place) => [
      ["place", place],
      [`q${place}`, letter],
    ]);
    return send(path, [["form", action], ["attempt", attempt], ...fields]);
  }

  async function waitForScore(user) {
    for (let tries = 0; tries < 300; tries++) {
      const score = lms.scores.find(({ userId }) => userId === user);
      if (score) return score;
      await sleep(50);
    }
    throw new Error(`No score of ${user} reached the platform.`);
  }

  return { launch, answer, waitForScore, startAgain: ({ path }) => send(path, { form: "again", about: "1" }) };
}
