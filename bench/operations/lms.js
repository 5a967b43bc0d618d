// The least of an LMS, on loopback, that can register Quizmint, launch it and give it a roster.
import { once } from "node:events";
import { createServer } from "node:http";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { newName } from "./entry.js";

const LTI = "https://purl.imsglobal.org/spec/lti";
const ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership";
const MEMBERS_PER_PAGE = 1000;

export async function startLms({ api, browser, size }) {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const keys = [{ ...(await exportJWK(publicKey)), kid: "1" }];
  const clientId = newName("client");
  const routes = {
    "/configuration": () => ({
      ...{ issuer: url, authorization_endpoint: `${url}/auth`, token_endpoint: `${url}/token` },
      ...{ jwks_uri: `${url}/jwks`, registration_endpoint: `${url}/register` },
    }),
    "/register": () => ({ client_id: clientId, deployment_id: "1" }),
    "/jwks": () => ({ keys }),
    "/token": () => ({ access_token: "token", token_type: "Bearer", expires_in: 3600 }),
    "/members"(query, response) {
      const from = Number(query.get("from"));
      const to = Math.min(size.papers, from + MEMBERS_PER_PAGE);
      if (to < size.papers) response.setHeader("Link", `<${url}/members?from=${to}>; rel="next"`);
      const toMember = (_, n) => ({ user_id: `s${from + n}`, name: `Student ${from + n}`, roles: [`${ROLE}#Learner`] });
      return { members: Array.from({ length: to - from }, toMember) };
    },
  };
  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, url);
    response.end(JSON.stringify(routes[pathname](searchParams, response)));
  }).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const invitation = await api.post("/platform-invitations", { name: "Campus", address: url, banks: ["main"] });

  async function logIn() {
    const { to } = await browser.get(`/lti/login?iss=${url}&login_hint=hint&client_id=${clientId}`);
    return Object.fromEntries(new URL(to).searchParams);
  }

  /** Gives the path of the page that the launch leads to. Without an exam, the launch asks to add one to the course. */
  async function launch(role, exam) {
    const { state, nonce } = await logIn();
    const link = {
      [`${LTI}/claim/message_type`]: "LtiResourceLinkRequest",
      [`${LTI}/claim/resource_link`]: { id: exam },
      [`${LTI}/claim/custom`]: { bank: "main", exam },
      [`${LTI}-nrps/claim/namesroleservice`]: { context_memberships_url: `${url}/members` },
    };
    const linking = {
      [`${LTI}/claim/message_type`]: "LtiDeepLinkingRequest",
      [`${LTI}-dl/claim/deep_linking_settings`]: { deep_link_return_url: url, accept_types: ["ltiResourceLink"] },
    };
    const claims = {
      ...{ iss: url, aud: clientId, sub: newName("user"), name: role, nonce },
      [`${LTI}/claim/version`]: "1.3.0",
      [`${LTI}/claim/deployment_id`]: "1",
      [`${LTI}/claim/roles`]: [`${ROLE}#${role}`],
      ...(exam ? link : linking),
    };
    const token = new SignJWT(claims).setProtectedHeader({ alg: "RS256", kid: "1" }).setIssuedAt();
    const idToken = await token.setExpirationTime("5m").sign(privateKey);
    return (await browser.postWithoutToken("/lti/launch", { state, id_token: idToken })).to;
  }

  const register = () => browser.get(`${new URL(invitation.url).pathname}?openid_configuration=${url}/configuration`);
  return { url, register, logIn, launch };
}
