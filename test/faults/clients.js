// Clients that keep every answer, and repeat each request with its key until it has a final one.
import { randomInt, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { KEY } from "./rig.js";

const PATIENCE_MS = 40_000;

async function sendUntilFinal(services, request) {
  const { bank, key, order, answers } = request;
  const init = {
    method: "POST",
    body: JSON.stringify(order),
    headers: { Authorization: `Bearer ${KEY}`, "Idempotency-Key": key },
  };
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(100)) {
    try {
      const url = `${services[randomInt(services.length)].url}/v1/banks/${bank}/questionnaires`;
      const response = await fetch(url, { ...init, signal: AbortSignal.timeout(PATIENCE_MS) });
      const { status, headers } = response;
      answers.push({
        status,
        body: await response.json(),
        retryAfter: headers.get("Retry-After"),
        replayed: headers.has("Idempotent-Replayed"),
        at: Date.now(),
      });
      if (status !== 503) return;
    } catch {
      answers.push({ status: "lost" });
    }
  }
  answers.push({ status: "never answered" });
}

/** Each workload fills one bank after another. Gives a function that stops the clients, and gives their requests. */
export function startClients(services, workloads) {
  const requests = [];
  let isRunning = true;
  async function work({ banks, target, most }) {
    for (let place = 0; isRunning && place < banks.length; await sleep(randomInt(30))) {
      const key = randomUUID();
      const count = randomInt(20) === 0 ? most : randomInt(1, 4);
      const order = { ...target, candidates: Array.from({ length: count }, (_, seat) => `${key} ${seat}`) };
      const request = { bank: banks[place], key, order, answers: [] };
      requests.push(request);
      // Some are sent twice at once, as by a client that gave up too soon.
      await Promise.all(Array.from({ length: randomInt(8) === 0 ? 2 : 1 }, () => sendUntilFinal(services, request)));
      if (count === 1 && request.answers.at(-1).status === 409) place++;
    }
  }
  const running = workloads.flatMap((workload) => Array.from({ length: workload.clients }, () => work(workload)));
  return async () => {
    isRunning = false;
    await Promise.all(running);
    return requests;
  };
}
