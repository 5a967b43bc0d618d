import { once } from "node:events";
import { get } from "node:http";
import express from "express";
import { sendDownload } from "../../src/http/download.js";

/** Serves an endless download to a client, and gives the number of chunks that were made before it ended. */
async function countChunks(maxStallMs, onReply) {
  let made = 0;
  async function* endless() {
    for (;;) yield String(++made).padEnd(65_536);
  }
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const server = express()
    .get("/", (_, response) =>
      finish(sendDownload(response, { mediaType: "text/plain", content: endless() }, maxStallMs)),
    )
    .listen(0, "127.0.0.1");
  await once(server, "listening");
  const request = get({ host: "127.0.0.1", port: server.address().port }, onReply).on("error", () => undefined);
  await finished;
  request.destroy();
  server.close();
  return made;
}

test("a download stops being made when its client leaves", async () => {
  expect(await countChunks(60_000, (reply) => reply.destroy())).toBeLessThan(1000);
});

test("a download waits for a client that does not read, and then disconnects it", async () => {
  expect(await countChunks(100, (reply) => reply.pause())).toBeLessThan(1000);
});
