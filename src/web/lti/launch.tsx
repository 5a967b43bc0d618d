// The LTI entry points: registration, login and launch.
import { parse as parseCookies } from "cookie";
import { QuizmintError } from "../../errors.js";
import { activityKey, enterActivity } from "../../lti/activities.js";
import { CLAIM, findLtiRole } from "../../lti/claims.js";
import { enrol } from "../../lti/enrol.js";
import { launchOrigins, LOGIN_MS, loginSchema, startLogin, verifyLaunch, type Launch } from "../../lti/launch.js";
import type { Platform } from "../../lti/platforms.js";
import { registerPlatform } from "../../lti/registration.js";
import { toPerson } from "../../lti/services.js";
import { parse } from "../../validation.js";
import { quote } from "../../wording.js";
import { catchQuizmintError, isQuizmintError } from "../page.js";
import { FrameLayout, sendFramedPage } from "./frame.js";
import { deepLinkingSessions, instructorSessions, studentSessions, type LtiRequest } from "./launch-sessions.js";
import { NO_PAPER_MESSAGE } from "./student.js";

const LOGIN_COOKIE_OPTIONS = { httpOnly: true, secure: true, sameSite: "none", partitioned: true } as const;
const loginCookieName = (state: string) => `__Host-lti-${state.replace(/[^\w-]/g, "")}`;

export async function register({ db, origin, request, response, query }: LtiRequest): Promise<void> {
  const url = query.text("openid_configuration");
  if (url === undefined)
    throw new QuizmintError(
      "invalid-request",
      "This address is not meant to be opened in a browser. Enter it in your LMS, as the tool's registration URL.",
    );
  const { name } = await registerPlatform(
    db,
    origin,
    String(request.params.token),
    url,
    query.text("registration_token"),
  );
  sendFramedPage(
    response,
    <FrameLayout title="Registered">
      <article data-close-window>
        <p>{name} is now registered with Quizmint. Next, activate the Quizmint tool in your LMS.</p>
      </article>
    </FrameLayout>,
  );
}

export async function logIn({ db, origin, response, query, form = query }: LtiRequest): Promise<void> {
  const { state, url } = await startLogin(
    db,
    origin,
    parse(loginSchema, Object.fromEntries([...form.values].filter(([, value]) => value)), "the login"),
  );
  response.cookie(loginCookieName(state), "1", { ...LOGIN_COOKIE_OPTIONS, maxAge: LOGIN_MS }).redirect(302, url);
}

/**
 * Prevents login CSRF, in which another site posts its own launch from this browser. The cookie from the login step
 * proves that the launch started in this browser. If cookies are blocked, the Origin header is checked instead: every
 * browser sends it, and no page can choose its value.
 */
function requireSameBrowser({ request }: LtiRequest, state: string, origins: string[]): void {
  const origin = request.get("Origin");
  if (
    parseCookies(request.get("Cookie") ?? "")[loginCookieName(state)] ||
    origin === undefined ||
    origins.includes(origin)
  )
    return;
  throw new QuizmintError(
    "unauthenticated",
    "This launch was refused: it did not start in this browser. Open the activity again, in a new browser window.",
  );
}

export async function launch(ltiRequest: LtiRequest): Promise<void> {
  const { db, response, form } = ltiRequest;
  const [state, failure] = [form!.raw("state"), form!.text("error_description") ?? form!.text("error")];
  if (failure !== undefined)
    throw new QuizmintError("unauthenticated", `The LMS did not sign you in: ${quote(failure)}.`);
  const verified = await verifyLaunch(db, state, form!.raw("id_token"));
  requireSameBrowser(ltiRequest, state, launchOrigins(verified.platform, verified.launch));
  response
    .clearCookie(loginCookieName(state), LOGIN_COOKIE_OPTIONS)
    .redirect(303, await startLaunchSession(ltiRequest, verified.platform, verified.launch));
}

async function startLaunchSession({ db }: LtiRequest, platform: Platform, claims: Launch): Promise<string> {
  const role = findLtiRole(claims[CLAIM.roles]);
  if (claims[CLAIM.messageType] === "LtiDeepLinkingRequest") {
    const { deep_link_return_url: returnUrl, accept_types: types, data } = claims[CLAIM.linking]!;
    if (role !== "instructor") throw new QuizmintError("forbidden", "Only an instructor can add an exam to a course.");
    if (!types.includes("ltiResourceLink"))
      throw new QuizmintError(
        "invalid-request",
        "An exam cannot be added to this part of the course. Add it as an activity or an assignment.",
      );
    return deepLinkingSessions.open(db, {
      platformId: platform.id,
      deployment: claims[CLAIM.deployment],
      returnUrl,
      data: data ?? undefined,
    });
  }
  if (!role) throw new QuizmintError("forbidden", "Only the course's students and instructors can open this activity.");

  const context = await catchQuizmintError(() => enterActivity(db, platform, claims));
  if (isQuizmintError(context)) throw role === "student" ? new QuizmintError(context.code, NO_PAPER_MESSAGE) : context;
  const person = toPerson(claims.sub, claims, claims[CLAIM.lis]?.person_sourcedid);
  if (role === "student") await enrol(db, context, [person]);
  const session = { ...activityKey(context), sub: person.sub, name: person.name };
  return (role === "student" ? studentSessions : instructorSessions).open(db, session);
}
