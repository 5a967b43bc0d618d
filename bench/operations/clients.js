// Clients for the API and the pages. They use node:http, because fetch gives up on a reply after five minutes.
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { finished } from "node:stream/promises";
import { KEY } from "./service.js";

/** Throws unless the reply is complete and is a success or a redirect. With `discard`, the body is not kept. */
async function send(url, { method = "GET", headers, body, discard }) {
  const reply = await new Promise((resolve, reject) => {
    request(url, { method, headers, agent: false }, resolve).on("error", reject).end(body);
  });
  if (reply.statusCode >= 400) {
    const text = String(await buffer(reply));
    const reason = /"detail":"([^]{0,300})/.exec(text) ?? /(?:role="alert"|<main)[^>]*>([^]{0,400})/.exec(text);
    throw new Error(
      `${method} ${url.pathname.slice(0, 80)} gave ${reply.statusCode}: ${reason?.[1] ?? text.slice(-400)}`,
    );
  }
  const bytes = discard ? await finished(reply.resume()) : await buffer(reply);
  return { bytes, to: reply.headers.location, cookies: reply.headers["set-cookie"] ?? [] };
}

export function createApiClient(service) {
  const call = (method, path, given, discard) => {
    const body = given === undefined || given instanceof Uint8Array ? given : JSON.stringify(given);
    const headers = { Authorization: `Bearer ${KEY}`, "Content-Type": "application/json" };
    return send(new URL(`/v1${path}`, service.url), { method, headers, body, discard });
  };
  const json = (method) => async (path, body) => JSON.parse((await call(method, path, body)).bytes);
  return {
    ...{ get: json("GET"), post: json("POST"), put: json("PUT"), patch: json("PATCH"), delete: json("DELETE") },
    bytes: async (path) => (await call("GET", path)).bytes,
    /** Reads the whole reply without keeping it, so that the work on it does not delay the clients that issue. */
    download: (path, body) => call(body ? "POST" : "GET", path, body, true),
  };
}

/** It keeps cookies, and follows no redirect. */
export function createBrowser(service) {
  const cookies = new Map();
  async function visit(path, options = {}) {
    const Cookie = [...cookies.values()].join("; ");
    const reply = await send(new URL(path, service.url), {
      ...options,
      headers: { Accept: "text/html", Cookie, ...options.headers },
    });
    for (const line of reply.cookies) cookies.set(line.split("=")[0], line.split(";")[0]);
    if (reply.to?.startsWith("/sign-in")) throw new Error(`${path} asked the benchmark to sign in.`);
    return { to: reply.to, html: String(reply.bytes ?? "") };
  }
  /** `fields` is an object or a list of pairs. A value may be a File. */
  async function postWithoutToken(path, fields) {
    const form = new FormData();
    for (const [name, value] of Array.isArray(fields) ? fields : Object.entries(fields)) form.append(name, value);
    const encoded = new Response(form);
    const headers = { "Content-Type": encoded.headers.get("Content-Type") };
    return visit(path, { method: "POST", headers, body: Buffer.from(await encoded.arrayBuffer()) });
  }
  return {
    get: (path) => visit(path),
    download: (path) => visit(path, { discard: true }),
    postWithoutToken,
    async post(path, fields) {
      const [, csrf] = /name="csrf" value="(\w+)"/.exec(
        (await visit(path.startsWith("/setup") ? path : "/sign-in")).html,
      );
      return postWithoutToken(path, { csrf, once: String(Math.random()), ...fields });
    },
  };
}
