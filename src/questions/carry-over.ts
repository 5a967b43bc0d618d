// A file or a form gives a question's choices and answers afresh. It does not know what Quizmint has added to them.

type Fields = Readonly<Record<string, unknown>>;

const listOf = (value: unknown) => (Array.isArray(value) ? (value as (Fields | null)[]) : []);

/** Gives each item the id of the stored item with the same text, unless it has one. An id equal to the text says nothing. */
function carryIds(stored: unknown, given: unknown, textField: string, idField: string): unknown {
  if (!Array.isArray(given)) return given;
  return listOf(given).map((item) => {
    if (typeof item !== "object" || item === null) return item;
    const { [idField]: givenId, ...rest } = item;
    const id = givenId ?? listOf(stored).find((other) => other?.[textField] === item[textField])?.[idField];
    return id === undefined || id === item[textField] ? rest : { ...rest, [idField]: id };
  });
}

const listValues = (answers: unknown) => JSON.stringify(listOf(answers).map((answer) => answer?.value));

/**
 * Completes an edit with the ids of the choices whose text is unchanged. The texts that were accepted for a numerical
 * question stay only while its numbers do: "thirty-six" must not earn points after the key has become 48.
 */
export function carryOver(stored: Fields, edit: Fields): Fields {
  const carried: Record<string, unknown> = { ...edit };
  if (edit.choices !== undefined) carried.choices = carryIds(stored.choices, edit.choices, "text", "id");
  if (edit.pairs !== undefined)
    carried.pairs = carryIds(stored.pairs, carryIds(stored.pairs, edit.pairs, "prompt", "id"), "match", "matchId");
  if (stored.acceptedTexts !== undefined && edit.answers !== undefined && edit.acceptedTexts === undefined)
    carried.acceptedTexts = listValues(stored.answers) === listValues(edit.answers) ? stored.acceptedTexts : undefined;
  // The multipliers of the other units are true only for the unit that they were given with.
  if (edit.unit !== undefined && edit.unit !== stored.unit && stored.otherUnits) carried.otherUnits ??= null;
  if (edit.unit === null && stored.unitPenalty) carried.unitPenalty ??= null;
  // An empty list means the same as no list, and must not look like a different key.
  if (Array.isArray(edit.acceptedTexts) && edit.acceptedTexts.length === 0) carried.acceptedTexts = undefined;
  if (Array.isArray(edit.blanks)) {
    carried.blanks = listOf(edit.blanks).map((blank, position) => {
      const storedBlank = listOf(stored.blanks)[position];
      return storedBlank && blank?.type === storedBlank.type ? carryOver(storedBlank, blank!) : blank;
    });
  }
  return carried;
}
