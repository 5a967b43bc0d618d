import { formatNumber } from "../../wording.js";
import { BigNumber, Facts } from "./values.js";

const MOST_BARS = 14;

/** Counts of values, in ranges of one width where there are too many for a bar each. */
export function binned(counts: readonly (readonly [value: number, count: number])[]): [label: string, count: number][] {
  const values = counts.map(([value]) => value);
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const areWhole = values.every(Number.isInteger);
  const width = areWhole ? Math.ceil((most - least + 1) / MOST_BARS) : (most - least) / (MOST_BARS - 1) || 1;
  const binOf = (value: number) => Math.floor((value - least) / width + 1e-9);
  const bars = Array.from({ length: binOf(most) + 1 }, (_, bin): [string, number] => [
    `${Number((least + bin * width).toFixed(2))}${width === 1 ? "" : "+"}`,
    0,
  ]);
  for (const [value, count] of counts) bars[binOf(value)]![1] += count;
  return bars;
}

const SHORT = new Intl.NumberFormat("en-US", { notation: "compact" });

export function BarChart({
  title,
  note,
  axis,
  bars,
}: {
  title: string;
  note: string;
  axis: string;
  bars: readonly (readonly [string, number])[];
}) {
  const tallest = Math.max(1, ...bars.map(([, count]) => count));
  const spoken = bars.map(([label, count]) => `${label}: ${formatNumber(count)}`).join("; ");
  return (
    <figure class="chart">
      <figcaption>
        <strong>{title}</strong>
        <small>{note}</small>
      </figcaption>
      <div class="bars" role="img" aria-label={`${axis}. ${spoken}`}>
        {bars.map(([label, count]) => (
          <div>
            <span>{count > 0 && SHORT.format(count)}</span>
            <i style={`height:${(7 * count) / tallest}rem`} />
            <span>{label}</span>
          </div>
        ))}
      </div>
      <small class="axis" aria-hidden="true">
        {axis}
      </small>
    </figure>
  );
}

/** The counts of a space and, once any of it can be seen to be used, a bar. */
export function Capacity({
  total,
  issued,
  remaining,
  upperBound,
}: {
  total: string;
  issued: string;
  remaining: string;
  upperBound?: boolean;
}) {
  const share = Number((1000n * BigInt(issued)) / (BigInt(issued) + BigInt(remaining) || 1n)) / 10;
  return (
    <>
      <Facts
        large
        facts={{
          "Different sets": <BigNumber value={total} />,
          Issued: <BigNumber value={issued} />,
          [upperBound ? "Left, at most" : "Left"]: <BigNumber value={remaining} />,
        }}
      />
      {share > 0 && (
        <label class="muted">
          {share}% is used{upperBound && ", at least"}
          <progress max={100} value={share} />
        </label>
      )}
    </>
  );
}
