/** A browser without a window: it keeps cookies, follows no redirect, and posts forms with its token. */
export function visitorOf(server, headers = {}) {
  const cookies = new Map();
  async function send(path, init = {}, more = {}) {
    const Cookie = [...cookies].map((pair) => pair.join("=")).join("; ");
    const response = await fetch(new URL(path, server.url), {
      ...init,
      redirect: "manual",
      headers: { Accept: "text/html", Cookie, ...headers, ...more },
    });
    for (const line of response.headers.getSetCookie())
      cookies.set(...(/^([^=]+)=([^;]*)/.exec(line).slice(1) as [string, string]));
    return {
      status: response.status,
      headers: response.headers,
      to: response.headers.get("Location"),
      html: await response.text(),
    };
  }
  async function post(path, values, more = {}) {
    const csrf = /name="csrf" value="(\w+)"/.exec((await send("/sign-in")).html)[1];
    const body = new FormData();
    for (const [name, value] of Object.entries({ csrf, once: String(Math.random()), ...values }))
      body.append(name, value as string);
    return send(path, { method: "POST", body }, more);
  }
  return {
    cookies,
    send,
    get: (path) => send(path),
    post,
    signIn: (name, password, next = "") => post(`/sign-in${next}`, { form: "enter", name, password }),
  };
}
