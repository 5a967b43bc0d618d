// The ways into the tool: registration, login and launch.
import { parse as parseCookies } from "cookie";
import { QuizmintError } from "../../errors.js";
import { enrol, enterActivity, keyOf } from "../../lti/activities.js";
import { CLAIM, roleAmong } from "../../lti/claims.js";
import { launchOrigins, LOGIN_MS, loginSchema, startLogin, verifyLaunch, type Launch } from "../../lti/launch.js";
import type { Platform } from "../../lti/platforms.js";
import { registerPlatform } from "../../lti/registration.js";
import { personOf } from "../../lti/services.js";
import { parse } from "../../validation.js";
import { quote } from "../../wording.js";
import { attempt, isRefusal } from "../page.js";
import { Frame, sendFrame } from "./frame.js";
import { deepLinkingSessions, instructorSessions, studentSessions, type LtiRequest } from "./launch-sessions.js";
import { NO_PAPER } from "./student.js";

const COOKIE = { httpOnly: true, secure: true, sameSite: "none", partitioned: true } as const;
const cookieOf = (state: string) => `__Host-lti-${state.replace(/[^\w-]/g, "")}`;

export async function register({ db, origin, request, response, query }: LtiRequest): Promise<void> {
  const url = query.text("openid_configuration");
  if (url === undefined)
    throw new QuizmintError(
      "invalid-request",
      "Give this address to your LMS, where it asks for a tool's registration URL.",
    );
  const { name } = await registerPlatform(
    db,
    origin,
    String(request.params.token),
    url,
    query.text("registration_token"),
  );
  sendFrame(
    response,
    <Frame title="Registered">
      <article data-closes>
        <p>Quizmint now knows {name}. Activate the tool there.</p>
      </article>
    </Frame>,
  );
}

export async function logIn({ db, origin, response, query, form = query }: LtiRequest): Promise<void> {
  const { state, url } = await startLogin(
    db,
    origin,
    parse(loginSchema, Object.fromEntries([...form.values].filter(([, value]) => value)), "the login"),
  );
  response.cookie(cookieOf(state), "1", { ...COOKIE, maxAge: LOGIN_MS }).redirect(302, url);
}

/**
 * Another site must not be able to post its own launch from this browser. The login's cookie shows that it did not;
 * where cookies are blocked, so does the Origin header, which every browser sends and no page can choose.
 */
function refuseIfPlanted({ request }: LtiRequest, state: string, origins: string[]): void {
  const origin = request.get("Origin");
  if (parseCookies(request.get("Cookie") ?? "")[cookieOf(state)] || origin === undefined || origins.includes(origin))
    return;
  throw new QuizmintError(
    "unauthenticated",
    "This launch was refused: it did not start in this browser. Open the activity in a window of its own.",
  );
}

export async function launch(call: LtiRequest): Promise<void> {
  const { db, response, form } = call;
  const [state, failure] = [form!.raw("state"), form!.text("error_description") ?? form!.text("error")];
  if (failure !== undefined)
    throw new QuizmintError("unauthenticated", `The LMS did not sign you in: ${quote(failure)}.`);
  const verified = await verifyLaunch(db, state, form!.raw("id_token"));
  refuseIfPlanted(call, state, launchOrigins(verified.platform, verified.launch));
  response.clearCookie(cookieOf(state), COOKIE).redirect(303, await openSeat(call, verified.platform, verified.launch));
}

async function openSeat({ db }: LtiRequest, platform: Platform, claims: Launch): Promise<string> {
  const role = roleAmong(claims[CLAIM.roles]);
  if (claims[CLAIM.messageType] === "LtiDeepLinkingRequest") {
    const { deep_link_return_url: returnUrl, accept_types: types, data } = claims[CLAIM.linking]!;
    if (role !== "instructor") throw new QuizmintError("forbidden", "Only an instructor can add an exam to a course.");
    if (!types.includes("ltiResourceLink"))
      throw new QuizmintError(
        "invalid-request",
        "An exam cannot go in this place. Add it as an activity or an assignment.",
      );
    return deepLinkingSessions.open(db, {
      platformId: platform.id,
      deployment: claims[CLAIM.deployment],
      returnUrl,
      data: data ?? undefined,
    });
  }
  if (!role) throw new QuizmintError("forbidden", "This activity is for the course's students and instructors.");

  const place = await attempt(() => enterActivity(db, platform, claims));
  if (isRefusal(place)) throw role === "student" ? new QuizmintError(place.code, NO_PAPER) : place;
  const person = personOf(claims.sub, claims);
  if (role === "student") await enrol(db, place, [person]);
  return (role === "student" ? studentSessions : instructorSessions).open(db, { ...keyOf(place), ...person });
}
