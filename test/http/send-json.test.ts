import { once } from "node:events";
import express from "express";
import { sendJson } from "../../src/http/send-json.js";
import { upTo } from "../support/random.js";

test("a reply with a long list has the same text, type and status as any other", async () => {
  const data = [undefined, ...upTo(5000).map((n) => ({ n, text: `é"😀 ${n}`, at: new Date(n), missing: undefined }))];
  const reply = { missing: undefined, data, short: [1], 'ne"xt': null };
  const server = express()
    .get("/", (_, response) => sendJson(response.status(201), reply))
    .listen(0, "127.0.0.1");
  await once(server, "listening");
  const response = await fetch(`http://127.0.0.1:${server.address().port}`);
  const text = await response.text();
  server.close();
  expect(text).toBe(JSON.stringify(reply));
  expect([response.status, response.headers.get("Content-Type")]).toEqual([201, "application/json; charset=utf-8"]);
});
