// The runtime of the API client. Its operations and their types are generated from the OpenAPI document at each build.
export interface ClientOptions {
  /** The address of the Quizmint service, such as "https://quiz.example.org". */
  url: string;
  /** An API key. */
  key: string;
  /** How many times to retry when the service cannot be reached or asks the client to wait. The default is 6. */
  retries?: number;
  /** The time limit for each attempt, in milliseconds. The default is 120,000. */
  timeoutMs?: number;
}

export interface CallOptions {
  /** If you leave this out, a random key is used. Give your own to repeat a call safely after your program restarts. */
  idempotencyKey?: string;
  signal?: AbortSignal;
  /** Receives each warning about a downloaded file, such as who is left out of a gradebook. */
  onWarning?: (warning: string) => void;
}

/** An error response from the API. Use `code` to tell errors apart. `problem` has the details, such as `remaining`. */
export class QuizmintApiError extends Error {
  override readonly name = "QuizmintApiError";
  readonly code: string;
  constructor(
    readonly status: number,
    readonly problem: { code?: string; detail?: string; [member: string]: unknown },
  ) {
    super(problem.detail ?? `Quizmint answered with the HTTP status ${status}.`);
    this.code = problem.code ?? "unknown";
  }
}

type OperationTypes = Record<string, { input: object; output: unknown }>;
type Call<Input, Output> = object extends Input
  ? (input?: Input, options?: CallOptions) => Output
  : (input: Input, options?: CallOptions) => Output;
type ItemOf<Output> = Output extends { data: (infer Item)[]; nextCursor: unknown } ? Item : never;

export type ClientOf<Operations extends OperationTypes> = {
  [Name in keyof Operations]: Call<Operations[Name]["input"], Promise<Operations[Name]["output"]>>;
} & {
  /** Iterates over every item of a list, and fetches each page when it is needed. */
  all: {
    [Name in keyof Operations as [ItemOf<Operations[Name]["output"]>] extends [never] ? never : Name]: Call<
      Operations[Name]["input"],
      AsyncGenerator<ItemOf<Operations[Name]["output"]>>
    >;
  };
};

export interface Operation {
  method: string;
  path: string;
  /** Whether the operation accepts an Idempotency-Key header. */
  takesKey: boolean;
  answersJson: boolean;
}

interface Input {
  query?: Record<string, string | number | boolean | null | undefined>;
  body?: unknown;
  [parameter: string]: unknown;
}

const RETRYABLE_STATUSES = [429, 502, 503, 504];

function buildUrl(base: string, { path }: Operation, input: Input): string {
  const query = Object.entries(input.query ?? {}).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === null ? [] : [[name, String(value)]],
  );
  const filledPath = path.replace(/\{(\w+)\}/g, (_, name: string) => {
    if (typeof input[name] !== "string") throw new TypeError(`Expected ${name} to be a string, for ${path}.`);
    return encodeURIComponent(input[name]);
  });
  return `${base.replace(/(?<!\/)\/+$/, "")}${filledPath}?${new URLSearchParams(query).toString()}`;
}

function sleep(ms: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve) => {
    const end = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener("abort", end);
  });
}

function parseProblem(text: string): QuizmintApiError["problem"] {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

async function readDownload(response: Response, onWarning: CallOptions["onWarning"]): Promise<Uint8Array> {
  const bytes = new Uint8Array(await response.arrayBuffer());
  for (const warning of JSON.parse(response.headers.get("Quizmint-Warnings") ?? "[]") as string[]) onWarning?.(warning);
  return bytes;
}

/**
 * Sends a request, with retries. Retrying is safe, because a call that creates something sends the same idempotency key
 * with every attempt.
 */
async function sendRequest(
  { url, key, retries = 6, timeoutMs = 120_000 }: ClientOptions,
  operation: Operation,
  input: Input = {},
  { idempotencyKey, signal, onWarning }: CallOptions = {},
): Promise<unknown> {
  const isFile = ArrayBuffer.isView(input.body);
  const headers = new Headers({
    Authorization: `Bearer ${key}`,
    "Content-Type": isFile ? "application/octet-stream" : "application/json",
  });
  if (operation.takesKey) headers.set("Idempotency-Key", idempotencyKey ?? crypto.randomUUID());
  const target = new URL(buildUrl(url, operation, input));
  const request = {
    method: operation.method,
    headers,
    body: isFile ? (input.body as Uint8Array<ArrayBuffer>) : JSON.stringify(input.body),
  };

  for (let attempt = 0; ; attempt++) {
    let waitMs = Math.min(10_000, 250 * 2 ** attempt) * (0.5 + Math.random());
    try {
      const response = await fetch(target, {
        ...request,
        signal: AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]),
      });
      if (response.ok) return operation.answersJson ? await response.json() : await readDownload(response, onWarning);
      waitMs = Math.max(waitMs, 1000 * (Number(response.headers.get("Retry-After")) || 0));
      throw new QuizmintApiError(response.status, parseProblem(await response.text()));
    } catch (error) {
      if (
        attempt >= retries ||
        signal?.aborted ||
        (error instanceof QuizmintApiError && !RETRYABLE_STATUSES.includes(error.status))
      )
        throw error;
    }
    await sleep(waitMs, signal);
  }
}

export function bindClient(operations: Record<string, Operation>, client: ClientOptions): object {
  async function* all(operation: Operation, input: Input = {}, options?: CallOptions): AsyncGenerator {
    for (let cursor: Input["query"] = {}; cursor;) {
      const page = (await sendRequest(
        client,
        operation,
        { ...input, query: { limit: 1000, ...input.query, ...cursor } },
        options,
      )) as { data: unknown[]; nextCursor?: string | null };
      yield* page.data;
      cursor = page.nextCursor ? { cursor: page.nextCursor } : undefined;
    }
  }
  const bindAll = (bind: (operation: Operation) => unknown) =>
    Object.fromEntries(Object.entries(operations).map(([name, operation]) => [name, bind(operation)]));
  return {
    ...bindAll((operation) => sendRequest.bind(undefined, client, operation)),
    all: bindAll((operation) => all.bind(undefined, operation)),
  };
}
