import type { ComponentChildren } from "preact";
import type { QuestionType } from "../../questions/question.js";
import { formatNumber } from "../../wording.js";

export const TYPE_NAMES: Record<QuestionType, string> = {
  single: "Single choice",
  multiple: "Multiple answer",
  "true-false": "True or false",
  "short-answer": "Short answer",
  numerical: "Numerical",
  matching: "Matching",
  essay: "Essay",
  "fill-in-blanks": "Fill in the blanks",
};

/** In UTC, until the script has put it in the reader's own time. */
export function Time({ at }: { at: Date | string }) {
  const iso = new Date(at).toISOString();
  return <time datetime={iso}>{iso.slice(0, 16).replace("T", " ")} UTC</time>;
}

const IN_WORDS = new Intl.NumberFormat("en-US", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 3,
});

/** 184,756, then "75.4 billion", then a power of ten. */
export function BigNumber({ value }: { value: bigint | string }) {
  const [number, digits] = [BigInt(value), String(value)];
  if (digits.length <= 9) return <>{formatNumber(number)}</>;
  return (
    <span title={formatNumber(number)}>
      {digits.length <= 14 ? (
        IN_WORDS.format(number)
      ) : (
        <>
          {digits[0]}.{digits[1]} × 10<span class="unseen"> to the power </span>
          <sup>{digits.length - 1}</sup>
        </>
      )}
    </span>
  );
}

/** Labelled values. Those that are missing are left out. */
export function Facts({ facts, large }: { facts: Record<string, ComponentChildren>; large?: boolean }) {
  return (
    <dl class={large ? "figures" : "facts"}>
      {Object.entries(facts).map(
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

/** A heading that starts with "-" is only read out. */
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
              <th scope="col">{heading.startsWith("-") ? <span class="unseen">{heading.slice(1)}</span> : heading}</th>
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
  quiet = true,
  children,
}: {
  href: string;
  quiet?: boolean;
  children: ComponentChildren;
}) {
  return (
    <a class={quiet ? "button quiet" : "button"} href={href}>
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
