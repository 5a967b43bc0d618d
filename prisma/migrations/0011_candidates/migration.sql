-- Like the name, these columns are outside the trigger ledger_only_grows, because an erasure must be able to clear them.
ALTER TABLE questionnaires ADD candidate_id TEXT COLLATE "C", ADD candidate_email TEXT COLLATE "C";

-- The indexes are partial, so a paper without an id or an email does not pay for them.
CREATE INDEX questionnaires_by_candidate_id ON questionnaires (bank_id, candidate_id, position) WHERE candidate_id IS NOT NULL;
CREATE INDEX questionnaires_by_candidate_email ON questionnaires (bank_id, lower(candidate_email)) WHERE candidate_email IS NOT NULL;

ALTER TABLE students ADD candidate_id TEXT COLLATE "C", ADD candidate_email TEXT COLLATE "C";
