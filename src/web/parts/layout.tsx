import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import type { Bank } from "../../banks/banks.js";
import type { QuizmintError } from "../../errors.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { explain, type FieldError } from "../../validation.js";
import { bankPath } from "../paths.js";
import { RenderContext } from "../render-context.js";
import { wordForPage } from "../wording.js";
import { Problems } from "./problems.js";

export function Document({ title, script, children }: { title: string; script: string; children: ComponentChildren }) {
  return (
    <html lang="en" data-theme="light">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>{title} · Quizmint</title>
        <link rel="icon" href="/assets/logo.svg" />
        {[...new Set(["pico", "question", "app", script])].map((name) => (
          <link rel="stylesheet" href={`/assets/${name}.css`} />
        ))}
        <script type="module" src={`/assets/${script}.js`} />
      </head>
      <body>{children}</body>
    </html>
  );
}

/** The link with the longest path that the page is under is the current one. */
function Links({ links }: { links: [href: string, text: string][] }) {
  const { url } = useContext(RenderContext);
  const current = links
    .map(([href]) => href)
    .filter((href) => url.startsWith(href))
    .sort((a, b) => b.length - a.length)[0];
  return (
    <ul>
      {links.map(([href, text]) => (
        <li>
          <a href={href} aria-current={href === current ? "page" : undefined}>
            {text}
          </a>
        </li>
      ))}
    </ul>
  );
}

export function Messages() {
  const { notice, posted, placed } = useContext(RenderContext);
  const refusal = posted?.refusal;
  const {
    errors,
    field,
    problems = [],
  } = (refusal?.details ?? {}) as { errors?: FieldError[]; field?: string; problems?: Problem[] };
  const unplaced = errors?.filter((error) => !placed.has(error.field)) ?? [];
  const isPlaced = field === undefined ? errors && unplaced.length === 0 : placed.has(field);
  return (
    <>
      {notice && (
        <div class="notice good" role="status">
          {notice.text}
          {notice.secret && <code class="secret">{notice.secret}</code>}
        </div>
      )}
      {refusal && (
        <div class="notice bad" role="alert">
          {isPlaced
            ? "Nothing was changed. See the marked field."
            : unplaced.length > 0
              ? explain(unplaced, "This")
              : problems.length > 0
                ? "Nothing was stored."
                : wordForPage(refusal)}
          <Problems problems={problems} />
        </div>
      )}
    </>
  );
}

interface Props {
  title: string;
  /** In place of the title. */
  heading?: string;
  lead?: ComponentChildren;
  tools?: ComponentChildren;
  tabs?: [href: string, text: string][];
  narrow?: boolean;
  children?: ComponentChildren;
}

export function Layout({ title, heading = title, lead, tools, tabs, narrow, children }: Props) {
  const { user } = useContext(RenderContext);
  const admin: [string, string][] = user?.role === "admin" ? [["/admin", "Admin"]] : [];
  return (
    <Document title={title} script="app">
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <header class="top">
        <nav class="container" aria-label="Main">
          <a class="brand" href="/">
            <img src="/assets/logo.svg" alt="" /> Quizmint
          </a>
          {user && <Links links={[["/", "Banks"], ["/check", "Check"], ...admin, ["/account", "Account"]]} />}
        </nav>
      </header>
      <main id="main" class={narrow ? "container narrow" : "container"}>
        <div class="heading">
          <div>
            <h1 dir="auto">{heading}</h1>
            {lead && <p class="muted">{lead}</p>}
          </div>
          {tools && <div class="buttons">{tools}</div>}
        </div>
        {tabs && (
          <nav class="tabs" aria-label="Sections">
            <Links links={tabs} />
          </nav>
        )}
        <Messages />
        {children}
        <div id="busy" role="status" hidden>
          <span />
          <progress aria-label="Progress" />
        </div>
      </main>
    </Document>
  );
}

export function BankLayout({ bank, title, children }: { bank: Bank; title: string; children: ComponentChildren }) {
  const tabs = Object.entries({
    "": "Papers",
    "/questions": "Questions",
    "/exams": "Exams",
    "/ledger": "Ledger",
    "/marks": "Marks",
    "/settings": "Settings",
  });
  return (
    <Layout
      title={`${title} · ${bank.title}`}
      heading={bank.title}
      lead={bank.archivedAt && "Archived: it can be read and checked, but not changed."}
      tabs={tabs.map(([rest, text]) => [bankPath(bank, rest), text])}
    >
      {children}
    </Layout>
  );
}

export function AdminLayout({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <Layout
      title={title}
      heading="Admin"
      tabs={[
        ["/admin", "Users"],
        ["/admin/keys", "API keys"],
        ["/admin/platforms", "LMS platforms"],
      ]}
    >
      {children}
    </Layout>
  );
}

export function Card({
  title,
  tools,
  id,
  children,
}: {
  title: string;
  tools?: ComponentChildren;
  id?: string;
  children: ComponentChildren;
}) {
  return (
    <article id={id}>
      <div class="heading">
        <h2 dir="auto">{title}</h2>
        {tools && <div class="buttons">{tools}</div>}
      </div>
      {children}
    </article>
  );
}

export function Failure({ refusal }: { refusal: QuizmintError }) {
  return (
    <Layout title={refusal.code === "not-found" ? "Not found" : "That did not work"} narrow>
      <article>
        <p>{wordForPage(refusal)}</p>
        <a href="/">Go to your banks</a>
      </article>
    </Layout>
  );
}
