import { pino } from "pino";
import { createApp } from "../../src/server/app.js";
import { listen } from "../../src/server/listen.js";

export const ADMIN_KEY = "an-admin-key-for-the-tests";

/** Calls a server's /v1. A string or bytes are sent as they are, and anything else as JSON. */
export function clientOf(server, key = ADMIN_KEY) {
  const send = async (method, path, body?, headers = {}) => {
    const response = await fetch(`${server.url}/v1${path}`, {
      method,
      headers: { ...(key && { Authorization: `Bearer ${key}` }), ...headers },
      body: typeof body === "string" || ArrayBuffer.isView(body) ? body : JSON.stringify(body),
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const isJson =
      /[/+]json/.test(response.headers.get("Content-Type")) && !response.headers.has("Content-Disposition");
    return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(bytes.toString()) : bytes };
  };
  return {
    send,
    get: (path) => send("GET", path),
    post: (path, body?, headers?) => send("POST", path, body, headers),
    patch: (path, body) => send("PATCH", path, body),
    async createBank(slug, file) {
      expect((await send("POST", "/banks", { slug })).status).toBe(201);
      expect((await send("POST", `/banks/${slug}/imports?filename=bank.csv`, file)).status).toBe(200);
    },
  };
}

/** Serves the API from this process to the enclosing tests. */
export function useServer(db, settings = {}) {
  const server = { url: "", logs: [], stop: undefined };
  beforeAll(async () => {
    const log = pino({}, { write: (line) => server.logs.push(line) });
    const app = createApp(db, { adminKey: ADMIN_KEY, rateLimit: 0, proxies: 0, ...settings }, log);
    Object.assign(server, await listen(app, { host: "127.0.0.1", port: 0 }));
  });
  afterAll(() => server.stop());
  return server;
}
