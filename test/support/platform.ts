// An LMS on loopback, as strict as Moodle and Canvas are where they are strict.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { createRemoteJWKSet, exportJWK, generateKeyPair, jwtVerify, SignJWT } from "jose";

export const LTI = "https://purl.imsglobal.org/spec/lti";
export const LEARNER = "http://purl.imsglobal.org/vocab/lis/v2/membership#Learner";
export const INSTRUCTOR = "http://purl.imsglobal.org/vocab/lis/v2/membership#Instructor";

const formTo = (action, fields) =>
  `<form method="post" action="${action}">${Object.entries(fields)
    .map(([name, value]) => `<input type="hidden" name="${name}" value="${value}">`)
    .join("")}</form><script>document.forms[0].submit()</script>`;

export async function startPlatform() {
  const server = createServer(async (request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, lms.url);
    lms.requests.push(pathname);
    try {
      const answer = await (lms.overrides[pathname] ?? routes[pathname])({
        request,
        response,
        query,
        body: await text(request),
      });
      if (typeof answer === "string") response.setHeader("Content-Type", "text/html");
      response.end(typeof answer === "string" ? answer : JSON.stringify(answer ?? {}));
    } catch (error) {
      response.writeHead(error.status ?? 400).end(error.message);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://localhost:${server.address().port}`;
  const lms = {
    url,
    clientId: "client-1",
    tool: undefined,
    item: undefined,
    key: undefined,
    resource: "link-1",
    members: [],
    scores: [],
    requests: [],
    overrides: {},
    tokens: new Map(),
    stop: () => (server.closeAllConnections(), server.close()),
    async rotate() {
      lms.key = { ...(await generateKeyPair("RS256", { extractable: true })), kid: randomUUID() };
    },
    /** A user whose name starts with "teacher" teaches. */
    claimsOf(user, nonce, isLinking = false) {
      const now = Math.floor(Date.now() / 1000);
      const link = {
        [`${LTI}/claim/resource_link`]: { id: lms.resource, title: lms.item?.title },
        [`${LTI}/claim/custom`]: lms.item?.custom,
        [`${LTI}-ags/claim/endpoint`]: { lineitem: `${url}/items/7?type_id=3` },
        [`${LTI}-nrps/claim/namesroleservice`]: { context_memberships_url: `${url}/members` },
      };
      const linking = {
        [`${LTI}-dl/claim/deep_linking_settings`]: {
          deep_link_return_url: `${url}/linked`,
          accept_types: ["ltiResourceLink"],
          data: "echo",
        },
      };
      return {
        iss: url,
        aud: lms.clientId,
        sub: user,
        name: `Name of ${user}`,
        nonce,
        iat: now,
        exp: now + 60,
        [`${LTI}/claim/version`]: "1.3.0",
        [`${LTI}/claim/deployment_id`]: "3",
        [`${LTI}/claim/message_type`]: isLinking ? "LtiDeepLinkingRequest" : "LtiResourceLinkRequest",
        [`${LTI}/claim/roles`]: [user.startsWith("teacher") ? INSTRUCTOR : LEARNER],
        ...(isLinking ? linking : link),
      };
    },
    sign: (claims, { privateKey, kid, alg = "RS256" } = lms.key) =>
      new SignJWT(claims).setProtectedHeader({ alg, kid }).sign(privateKey),
  };
  await lms.rotate();

  function need(holds, what, status = 400) {
    if (!holds) throw Object.assign(new Error(`Expected ${what}`), { status });
  }
  const verify = async (jwt, audience) =>
    (await jwtVerify(jwt, createRemoteJWKSet(new URL(lms.tool.jwks_uri)), { issuer: lms.clientId, audience })).payload;
  const needScope = ({ headers }, scope) =>
    need(lms.tokens.get(headers.authorization)?.endsWith(scope), "a token", 401);

  const routes = {
    "/configuration": () => ({
      issuer: url,
      authorization_endpoint: `${url}/auth`,
      token_endpoint: `${url}/token`,
      jwks_uri: `${url}/jwks`,
      registration_endpoint: `${url}/register`,
    }),
    "/register"({ request, body }) {
      need(request.headers.authorization === "Bearer registering", "the registration token", 401);
      lms.tool = JSON.parse(body);
      return { client_id: lms.clientId, [`${LTI}-tool-configuration`]: { deployment_id: "3" } };
    },
    "/jwks": async () => ({ keys: [{ ...(await exportJWK(lms.key.publicKey)), kid: lms.key.kid }] }),
    "/course": ({ query }) =>
      `<!doctype html><title>Course</title><iframe name="tool" title="Tool" style="width:98%;height:760px" src="/start?${query}"></iframe>`,
    "/start": ({ query }) =>
      formTo(lms.tool.initiate_login_uri, {
        iss: url,
        login_hint: query.get("user"),
        lti_message_hint: query.get("hint") ?? "link",
      }),
    async "/auth"({ query }) {
      need(
        lms.tool.redirect_uris.includes(query.get("redirect_uri")) && query.get("response_mode") === "form_post",
        "a registered redirect",
      );
      const claims = lms.claimsOf(
        query.get("login_hint"),
        query.get("nonce"),
        query.get("lti_message_hint") === "linking",
      );
      return formTo(query.get("redirect_uri"), { id_token: await lms.sign(claims), state: query.get("state") });
    },
    async "/linked"({ body }) {
      const claims = await verify(new URLSearchParams(body).get("JWT"), url);
      need(claims[`${LTI}-dl/claim/data`] === "echo" && claims[`${LTI}/claim/deployment_id`] === "3", "our data back");
      [lms.item] = claims[`${LTI}-dl/claim/content_items`];
      return "Added";
    },
    async "/token"({ body }) {
      const form = new URLSearchParams(body);
      const { sub, jti } = await verify(form.get("client_assertion"), `${url}/token`);
      need(sub === lms.clientId && jti && form.get("grant_type") === "client_credentials", "an assertion");
      lms.tokens.set(`Bearer ${jti}`, form.get("scope"));
      return { access_token: jti, token_type: "Bearer", expires_in: 3600 };
    },
    "/items/7/scores"({ request, query, body }) {
      needScope(request, "/score");
      need(
        query.get("type_id") === "3" && request.headers["content-type"] === "application/vnd.ims.lis.v1.score+json",
        "a score",
      );
      const score = JSON.parse(body);
      const secondOf = ({ timestamp }) => Math.floor(Date.parse(timestamp) / 1000);
      need(
        lms.scores.every((other) => other.userId !== score.userId || secondOf(other) < secondOf(score)),
        "a later time",
        409,
      );
      lms.scores.push(score);
    },
    "/members"({ request, response, query }) {
      needScope(request, "/contextmembership.readonly");
      const from = Number(query.get("from"));
      if (from + 2 < lms.members.length)
        response.setHeader("Link", `<${url}/members>; rel="first", <${url}/members?from=${from + 2}>; rel="next"`);
      return { members: lms.members.slice(from, from + 2) };
    },
  };
  return lms;
}
