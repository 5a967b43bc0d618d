// The client's behaviour. Its operations and their types are generated from the OpenAPI document at each build.
export interface ClientOptions {
  /** Where Quizmint is, such as "https://quiz.example.org". */
  url: string;
  key: string;
  /** How often to try again when the service cannot be reached, or asks for a pause. 6 if unset. */
  retries?: number;
  /** For each try. 120,000 if unset. */
  timeoutMs?: number;
}

export interface CallOptions {
  /** Made up if unset. Give your own to be safe across your own restarts too. */
  idempotencyKey?: string;
  signal?: AbortSignal;
}

/** A refusal. Branch on `code`; `problem` has the rest, such as `remaining`. */
export class QuizmintApiError extends Error {
  override readonly name = "QuizmintApiError";
  readonly code: string;
  constructor(
    readonly status: number,
    readonly problem: { code?: string; detail?: string; [member: string]: unknown },
  ) {
    super(problem.detail ?? `Quizmint answered ${status}.`);
    this.code = problem.code ?? "unknown";
  }
}

type Shapes = Record<string, { input: object; output: unknown }>;
type Call<Input, Output> = object extends Input
  ? (input?: Input, options?: CallOptions) => Output
  : (input: Input, options?: CallOptions) => Output;
type ItemOf<Output> = Output extends { data: (infer Item)[]; nextCursor: unknown } ? Item : never;

export type ClientOf<Of extends Shapes> = {
  [Name in keyof Of]: Call<Of[Name]["input"], Promise<Of[Name]["output"]>>;
} & {
  /** Every item of a list, from as many pages as it takes. */
  all: {
    [Name in keyof Of as [ItemOf<Of[Name]["output"]>] extends [never] ? never : Name]: Call<
      Of[Name]["input"],
      AsyncGenerator<ItemOf<Of[Name]["output"]>>
    >;
  };
};

export interface Operation {
  method: string;
  path: string;
  takesKey: boolean;
  answersJson: boolean;
}

interface Input {
  query?: Record<string, string | number | boolean | null | undefined>;
  body?: unknown;
  [parameter: string]: unknown;
}

const PASSING = [429, 502, 503, 504];

function urlOf(base: string, { path }: Operation, input: Input): string {
  const query = Object.entries(input.query ?? {}).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === null ? [] : [[name, String(value)]],
  );
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => {
    if (typeof input[name] !== "string") throw new TypeError(`Expected ${name} to be a string, for ${path}.`);
    return encodeURIComponent(input[name]);
  });
  return `${base.replace(/\/+$/, "")}${filled}?${new URLSearchParams(query).toString()}`;
}

function pause(ms: number, signal: AbortSignal | undefined): Promise<void> {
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

function problemIn(text: string): QuizmintApiError["problem"] {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

/** Every call can be repeated: those that create carry one key through all their tries. */
async function call(
  { url, key, retries = 6, timeoutMs = 120_000 }: ClientOptions,
  operation: Operation,
  input: Input = {},
  { idempotencyKey, signal }: CallOptions = {},
): Promise<unknown> {
  const isFile = ArrayBuffer.isView(input.body);
  const headers = new Headers({
    Authorization: `Bearer ${key}`,
    "Content-Type": isFile ? "application/octet-stream" : "application/json",
  });
  if (operation.takesKey) headers.set("Idempotency-Key", idempotencyKey ?? crypto.randomUUID());
  const target = new URL(urlOf(url, operation, input));
  const request = {
    method: operation.method,
    headers,
    body: isFile ? (input.body as Uint8Array<ArrayBuffer>) : JSON.stringify(input.body),
  };

  for (let tried = 0; ; tried++) {
    let waitMs = Math.min(10_000, 250 * 2 ** tried) * (0.5 + Math.random());
    try {
      const response = await fetch(target, {
        ...request,
        signal: AbortSignal.any([AbortSignal.timeout(timeoutMs), ...(signal ? [signal] : [])]),
      });
      if (response.ok)
        return operation.answersJson ? await response.json() : new Uint8Array(await response.arrayBuffer());
      waitMs = Math.max(waitMs, 1000 * (Number(response.headers.get("Retry-After")) || 0));
      throw new QuizmintApiError(response.status, problemIn(await response.text()));
    } catch (error) {
      if (tried >= retries || signal?.aborted || (error instanceof QuizmintApiError && !PASSING.includes(error.status)))
        throw error;
    }
    await pause(waitMs, signal);
  }
}

export function bindClient(operations: Record<string, Operation>, client: ClientOptions): object {
  async function* all(operation: Operation, input: Input = {}, options?: CallOptions): AsyncGenerator {
    for (let cursor: Input["query"] = {}; cursor;) {
      const page = (await call(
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
    ...bindAll((operation) => call.bind(undefined, client, operation)),
    all: bindAll((operation) => all.bind(undefined, operation)),
  };
}
