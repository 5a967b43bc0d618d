import { createHash } from "node:crypto";
import { parse } from "csv-parse/sync";

/** Gives JSON as its value, CSV as rows of cells, and any other file as its hash. */
async function readBody(response) {
  const type = response.headers.get("Content-Type") ?? "";
  const bytes = Buffer.from(await response.arrayBuffer());
  if (/[/+]json/.test(type)) return JSON.parse(bytes.toString());
  if (type.startsWith("text/csv")) return { rows: parse(bytes, { bom: true, relax_column_count: true }) };
  return { type, sha256: createHash("sha256").update(bytes).digest("hex") };
}

/** Calls a server's /v1. `send` gives any answer, and the other methods give the body of a success or throw. */
export function apiOf(server, key) {
  async function send(method, path, body = undefined, headers = {}) {
    const response = await fetch(`${server.url}/v1${path}`, {
      method,
      headers: { Authorization: `Bearer ${key}`, ...headers },
      body: typeof body === "string" ? body : JSON.stringify(body),
    });
    return { status: response.status, headers: response.headers, body: await readBody(response) };
  }
  const succeeding = (method) => async (path, body, headers) => {
    const answer = await send(method, path, body, headers);
    if (answer.status < 300) return answer.body;
    throw new Error(`${method} ${path} answered ${answer.status}: ${JSON.stringify(answer.body)}`);
  };
  const [get, post, put, patch, remove] = ["GET", "POST", "PUT", "PATCH", "DELETE"].map(succeeding);
  return { send, get, post, put, patch, remove };
}
