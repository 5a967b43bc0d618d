import type { ComponentChildren } from "preact";
import type { QuestionType } from "../../questions/question.js";
import { formatNumber } from "../../wording.js";

export const QUESTION_TYPE_NAMES: Record<QuestionType, string> = {
  single: "Single choice",
  multiple: "Multiple answer",
  "true-false": "True or false",
  "short-answer": "Short answer",
  numerical: "Numerical",
  matching: "Matching",
  essay: "Essay",
  "fill-in-blanks": "Fill in the blanks",
};

/** Renders a time in UTC. In the browser, app.js converts it to the reader's time zone. */
export function Time({ at }: { at: Date | string }) {
  const iso = new Date(at).toISOString();
  return <time datetime={iso}>{iso.slice(0, 16).replace("T", " ")} UTC</time>;
}

const COMPACT_WORDS_FORMAT = new Intl.NumberFormat("en-US", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 3,
});

/** Shows up to 9 digits in full (184,756), up to 14 digits in words (75.4 billion), and more as a power of ten. */
export function BigNumber({ value }: { value: bigint | string }) {
  const [number, digits] = [BigInt(value), String(value)];
  if (digits.length <= 9) return <>{formatNumber(number)}</>;
  return (
    <span title={formatNumber(number)}>
      {digits.length <= 14 ? (
        COMPACT_WORDS_FORMAT.format(number)
      ) : (
        <>
          {digits[0]}.{digits[1]} × 10<span class="visually-hidden"> to the power </span>
          <sup>{digits.length - 1}</sup>
        </>
      )}
    </span>
  );
}

/** Shows values with their labels. A value that is null, undefined or false is left out. */
export function DescriptionList({ items, large }: { items: Record<string, ComponentChildren>; large?: boolean }) {
  return (
    <dl class={large ? "figures" : "facts"}>
      {Object.entries(items).map(
        ([label, value]) =>
          value !== null &&
          value !== undefined &&
          value !== false && (
            <div>
              <dt>{label}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** A heading that starts with "-" is hidden, and only screen readers announce it. */
export function Table({
  label,
  headings,
  rows,
  empty,
}: {
  label: string;
  headings: string[];
  rows: ComponentChildren[][];
  empty?: string;
}) {
  if (rows.length === 0) return <p class="muted">{empty}</p>;
  return (
    <div class="overflow-auto" role="region" aria-label={label} tabindex={0}>
      <table>
        <thead>
          <tr>
            {headings.map((heading) => (
              <th scope="col">
                {heading.startsWith("-") ? <span class="visually-hidden">{heading.slice(1)}</span> : heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell) => (
                <td>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function LinkButton({
  href,
  isSecondary = true,
  children,
}: {
  href: string;
  isSecondary?: boolean;
  children: ComponentChildren;
}) {
  return (
    <a class={isSecondary ? "button quiet" : "button"} href={href}>
      {children}
    </a>
  );
}

export function Pager({
  previous,
  next,
  children,
}: {
  previous?: string | false;
  next?: string | false | null;
  children?: ComponentChildren;
}) {
  return (
    <div class="pager">
      <span class="muted">{children}</span>
      {previous && <LinkButton href={previous}>Previous</LinkButton>}
      {next && <LinkButton href={next}>Next</LinkButton>}
    </div>
  );
}
