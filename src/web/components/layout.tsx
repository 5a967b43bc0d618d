import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import type { Bank } from "../../banks/banks.js";
import type { QuizmintError } from "../../errors.js";
import type { Problem } from "../../formats/conversion/reading.js";
import { useWords } from "../../formats/print/words-context.js";
import { describeFieldErrors, type FieldError } from "../../validation.js";
import { bankPath } from "../paths.js";
import { RenderContext } from "../render-context.js";
import { wordForPage } from "../wording.js";
import { ProblemList } from "./problem-list.js";

export function HtmlDocument({
  title,
  script,
  children,
}: {
  title: string;
  script: string;
  children: ComponentChildren;
}) {
  const { tag, direction } = useWords();
  return (
    <html lang={tag} dir={direction} data-theme="light">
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

/** Marks as current the link with the longest path that the page's URL starts with. */
function NavLinks({ links }: { links: [href: string, text: string][] }) {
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

export function PageMessages() {
  const { notice, posted, fieldsShowingErrors } = useContext(RenderContext);
  const error = posted?.error;
  const {
    errors,
    field,
    problems = [],
  } = (error?.details ?? {}) as { errors?: FieldError[]; field?: string; problems?: Problem[] };
  const remainingErrors = errors?.filter((item) => !fieldsShowingErrors.has(item.field)) ?? [];
  const isShownAtField = field === undefined ? errors && remainingErrors.length === 0 : fieldsShowingErrors.has(field);
  return (
    <>
      {notice && (
        <div class="notice good" role="status">
          {notice.text}
          {notice.secret && <code class="secret">{notice.secret}</code>}
        </div>
      )}
      {error && (
        <div class="notice bad" role="alert">
          {isShownAtField
            ? "Nothing was changed. Correct the highlighted field below, and try again."
            : remainingErrors.length > 0
              ? describeFieldErrors(remainingErrors, "The form")
              : problems.length > 0
                ? "Nothing was stored, because of these problems:"
                : wordForPage(error)}
          <ProblemList problems={problems} />
        </div>
      )}
    </>
  );
}

interface LayoutProps {
  title: string;
  /** The page's main heading. The default is the title. */
  heading?: string;
  subtitle?: ComponentChildren;
  toolbar?: ComponentChildren;
  tabs?: [href: string, text: string][];
  narrow?: boolean;
  children?: ComponentChildren;
}

export function Layout({ title, heading = title, subtitle, toolbar, tabs, narrow, children }: LayoutProps) {
  const { user } = useContext(RenderContext);
  const admin: [string, string][] = user?.role === "admin" ? [["/admin", "Admin"]] : [];
  return (
    <HtmlDocument title={title} script="app">
      <a class="skip" href="#main">
        Skip to the content
      </a>
      <header class="top">
        <nav class="container" aria-label="Main">
          <a class="brand" href="/">
            <img src="/assets/logo.svg" alt="" /> Quizmint
          </a>
          {user && <NavLinks links={[["/", "Banks"], ["/check", "Check"], ...admin, ["/account", "Account"]]} />}
        </nav>
      </header>
      <main id="main" class={narrow ? "container narrow" : "container"}>
        <div class="heading">
          <div>
            <h1 dir="auto">{heading}</h1>
            {subtitle && <p class="muted">{subtitle}</p>}
          </div>
          {toolbar && <div class="buttons">{toolbar}</div>}
        </div>
        {tabs && (
          <nav class="tabs" aria-label="Sections">
            <NavLinks links={tabs} />
          </nav>
        )}
        <PageMessages />
        {children}
        <div id="busy" role="status" hidden>
          <span />
          <progress aria-label="Progress" />
        </div>
      </main>
    </HtmlDocument>
  );
}

export function BankLayout({ bank, title, children }: { bank: Bank; title: string; children: ComponentChildren }) {
  const tabs = Object.entries({
    "": "Papers",
    "/questions": "Questions",
    "/passages": "Passages",
    "/exams": "Exams",
    "/ledger": "Ledger",
    "/marks": "Marks",
    "/settings": "Settings",
  });
  return (
    <Layout
      title={`${title} · ${bank.title}`}
      heading={bank.title}
      subtitle={bank.archivedAt && "This bank is archived. You can read it and check papers, but you cannot change it."}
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
  toolbar,
  id,
  children,
}: {
  title: string;
  toolbar?: ComponentChildren;
  id?: string;
  children: ComponentChildren;
}) {
  return (
    <article id={id}>
      <div class="heading">
        <h2 dir="auto">{title}</h2>
        {toolbar && <div class="buttons">{toolbar}</div>}
      </div>
      {children}
    </article>
  );
}

export function ErrorPage({ error }: { error: QuizmintError }) {
  return (
    <Layout title={error.code === "not-found" ? "Not found" : "Quizmint could not do this"} narrow>
      <article>
        <p>{wordForPage(error)}</p>
        <a href="/">Go to your banks</a>
      </article>
    </Layout>
  );
}
