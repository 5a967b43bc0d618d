import { once } from "node:events";
import { createServer, type RequestListener, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { messageOf, QuizmintError, systemErrorCode } from "../errors.js";

/**
 * Kubernetes kills a process 30 s after asking it to stop. This is shorter, to leave time for stopping the database.
 */
const SHUTDOWN_GRACE_MS = 25_000;
/**
 * Most proxies reuse an idle connection for 60 s. This is longer, so that they never use a connection that is closing.
 */
const KEEP_ALIVE_MS = 65_000;

export interface RunningServer {
  url: string;
  /** Stops accepting requests, and waits for the requests that are running. */
  stop: () => Promise<void>;
}

export async function listen(
  app: RequestListener,
  { host, port }: { host: string; port: number },
): Promise<RunningServer> {
  const inFlight = new Set<ServerResponse>();
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, (request, response) => {
    inFlight.add(response);
    response.on("close", () => {
      inFlight.delete(response);
      if (!server.listening && inFlight.size === 0) server.closeAllConnections();
    });
    if (!server.listening) response.shouldKeepAlive = false;
    app(request, response);
  });
  try {
    await once(server.listen({ host, port, backlog: 4096 }), "listening");
  } catch (error) {
    const reason = systemErrorCode(error) === "EADDRINUSE" ? "another program uses that port" : messageOf(error);
    throw new QuizmintError(
      "invalid-setting",
      `Cannot listen on ${host}, port ${port}: ${reason}. Set PORT or HOST to a different value.`,
    );
  }
  const shownHost = host === "0.0.0.0" || host === "::" ? "localhost" : host.includes(":") ? `[${host}]` : host;
  return {
    url: `http://${shownHost}:${(server.address() as AddressInfo).port}`,
    async stop() {
      const deadline = setTimeout(() => server.closeAllConnections(), SHUTDOWN_GRACE_MS);
      const closed = once(server.close(), "close");
      for (const response of inFlight) response.shouldKeepAlive = false;
      if (inFlight.size === 0) server.closeAllConnections();
      await closed;
      clearTimeout(deadline);
    },
  };
}
