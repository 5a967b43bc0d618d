// Tells an author which choices will not be shuffled, and where keeping them in place is not enough.
import { quote } from "../wording.js";
import { findChoiceOrders, type ChoiceOrder } from "./choice-order.js";
import type { Reference } from "./choice-references/find.js";
import { hasRole, tokenize } from "./choice-references/tokens.js";
import { choiceLabel, type Question } from "./question.js";

export interface ChoiceOrderReview {
  /** What the question's wording keeps in place, and why. */
  keptInPlace: string | undefined;
  warnings: string[];
}

function describeReference({ by, place }: Reference, { choices }: ChoiceOrder): string {
  if (by === "own-label") return "they carry labels of their own";
  if (place === undefined) return `the ${by === "text" ? "question" : "feedback"} names a choice`;
  return `${quote(choices[place]!.text)} ${by === "group" ? "is not the last choice" : "names other choices"}`;
}

function describeKept(order: ChoiceOrder, shuffleChoices: boolean | null): string | undefined {
  const { choices, references, stays, blocker } = order;
  if (blocker && !shuffleChoices) {
    const kept = `the choices keep their order, because ${describeReference(blocker, order)}.`;
    const labels = (blocker.labels ?? []).filter(({ label }) => label!.kind !== "ordinal");
    if (labels.every(({ text }) => /^[a-h]$/i.test(text))) return kept;
    const readings = labels
      .slice(0, choices.length)
      .map(({ text, label }) => `${text} as ${choiceLabel(label!.place)}`);
    return `${kept} A paper labels its choices A, B, C, so candidates must read ${readings.join(", ")}.`;
  }
  const texts = references
    .filter(({ by, place }) => by === "group" && stays[place!])
    .map(({ place }) => quote(choices[place!]!.text));
  return texts.length > 0
    ? `${texts.join(" and ")} ${texts.length > 1 ? "keep their places" : "keeps its place"}.`
    : undefined;
}

function warnAboutReference(
  { by, place, labels = [] }: Reference,
  { choices }: ChoiceOrder,
  hasFigure: boolean,
): string[] {
  if (place === undefined) return [];
  const { text } = choices[place]!;
  if (by === "group")
    return place === 0 &&
      tokenize(text).some((token) => hasRole(token, "above") && !/^(?:below|dessous)$/i.test(token.text))
      ? [`${quote(text)} is the first choice, so nothing stands above it. Move it to the end.`]
      : [];
  // The labels may be those of the figure, and then there is nothing to correct.
  if (hasFigure) return [];
  if (labels.some((label) => /^в$/i.test(label.text)))
    return [
      `${quote(text)} names a choice by the Cyrillic letter В, the third of its alphabet, but on a paper B is the second choice. Write the Latin letters A, B, C.`,
    ];
  return labels.length > 1 && labels.some(({ label }) => label!.place === place)
    ? [
        `${quote(text)} is choice ${choiceLabel(place)}, so it seems to name itself. Check that the choices are in the order that their author meant.`,
      ]
    : [];
}

export function reviewChoiceOrder(question: Question): ChoiceOrderReview {
  const { shuffleChoices, type } = question;
  const orders = type === "true-false" ? [] : findChoiceOrders(question);
  const warnings = orders.flatMap((order) => [
    ...(shuffleChoices && order.blocker
      ? [
          `the question asks for its choices to be shuffled, but ${describeReference(order.blocker, order)}. Shuffling may make the key false. Turn it off for this question.`,
        ]
      : []),
    ...order.references
      .flatMap((reference) => warnAboutReference(reference, order, question.images.length > 0))
      .slice(0, 1),
  ]);
  const kept = shuffleChoices === false ? [] : orders.map((order) => describeKept(order, shuffleChoices));
  return { keptInPlace: kept.find(Boolean), warnings };
}
