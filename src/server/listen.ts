import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, QuizmintError, systemCode } from "../errors.js";

/** Under the 30 s after which Kubernetes kills a process, with time left to stop the database. */
const GRACE_MS = 25_000;
/** Longer than the 60 s for which most proxies reuse a connection, so that they never send on one that is closing. */
const KEEP_ALIVE_MS = 65_000;

export interface Listening {
  url: string;
  /** Takes no more requests, and waits for those under way. */
  stop: () => Promise<void>;
}

export async function listen(app: RequestListener, { host, port }: { host: string; port: number }): Promise<Listening> {
  const underWay = new Set<ServerResponse>();
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    underWay.add(response);
    response.on("close", () => {
      underWay.delete(response);
      if (!server.listening && underWay.size === 0) server.closeAllConnections();
    });
    if (!server.listening) response.shouldKeepAlive = false;
    app(request, response);
  });
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (error) {
    const reason = systemCode(error) === "EADDRINUSE" ? "another program uses that port" : messageOf(error);
    throw new QuizmintError("invalid-setting", `Cannot listen on ${host}, port ${port}: ${reason}. Set PORT or HOST.`);
  }
  const shownHost = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${shownHost}:${(server.address() as AddressInfo).port}`,
    async stop() {
      const deadline = setTimeout(() => server.closeAllConnections(), GRACE_MS);
      const closed = once(server.close(), "close");
      for (const response of underWay) response.shouldKeepAlive = false;
      if (underWay.size === 0) server.closeAllConnections();
      await closed;
      clearTimeout(deadline);
    },
  };
}
