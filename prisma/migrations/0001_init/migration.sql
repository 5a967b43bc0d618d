-- Keys use the "C" collation: it is the fastest, and no upgrade of the system's locales can corrupt their indexes.
-- Times are in UTC without a zone, because Prisma's adapter misreads TIMESTAMPTZ in a session that is not in UTC.

CREATE TABLE banks (
  id           SERIAL PRIMARY KEY,
  slug         TEXT COLLATE "C" NOT NULL UNIQUE,
  title        TEXT NOT NULL,
  version      INTEGER NOT NULL DEFAULT 0,
  slot_count   INTEGER NOT NULL DEFAULT 0,
  issued_count BIGINT NOT NULL DEFAULT 0,
  created_at   TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC'),
  archived_at  TIMESTAMP(3)
) WITH (fillfactor = 50); -- Each issue updates a row here.

CREATE TABLE questions (
  bank_id       INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  slot          INTEGER NOT NULL CHECK (slot >= 0),
  id            TEXT COLLATE "C" NOT NULL,
  source        TEXT,
  digest        TEXT,
  dropped       TEXT CHECK (dropped IN ('remove', 'credit')),
  dropped_until INTEGER CHECK ((dropped IS NULL) = (dropped_until IS NULL)),
  PRIMARY KEY (bank_id, slot),
  UNIQUE (bank_id, id)
);

CREATE TABLE revisions (
  bank_id       INTEGER NOT NULL,
  slot          INTEGER NOT NULL,
  from_version  INTEGER NOT NULL,
  until_version INTEGER CHECK (until_version > from_version),
  content       JSONB NOT NULL,
  remarks       BOOLEAN,
  created_at    TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC'),
  PRIMARY KEY (bank_id, slot, from_version),
  FOREIGN KEY (bank_id, slot) REFERENCES questions ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE fingerprints (
  bank_id     INTEGER NOT NULL,
  fingerprint TEXT COLLATE "C" NOT NULL,
  slot        INTEGER NOT NULL,
  PRIMARY KEY (bank_id, fingerprint),
  FOREIGN KEY (bank_id, slot) REFERENCES questions ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE images (
  bank_id      INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  name         TEXT COLLATE "C" NOT NULL,
  from_version INTEGER NOT NULL,
  media_type   TEXT NOT NULL,
  sha256       TEXT NOT NULL,
  bytes        BYTEA NOT NULL,
  PRIMARY KEY (bank_id, name, from_version)
);

CREATE TABLE exams (
  bank_id    INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  slug       TEXT COLLATE "C" NOT NULL,
  title      TEXT NOT NULL,
  blueprint  JSONB NOT NULL,
  design     JSONB,
  created_at TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC'),
  PRIMARY KEY (bank_id, slug)
);

CREATE TABLE questionnaires (
  bank_id      INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  bank_version INTEGER NOT NULL,
  position     BIGINT NOT NULL,
  batch        BIGINT NOT NULL,
  issued_at    TIMESTAMP(3) NOT NULL,
  voided_at    TIMESTAMP(3),
  registered   BOOLEAN NOT NULL,
  index        NUMERIC NOT NULL,
  arrangement  NUMERIC NOT NULL,
  slots        INTEGER[] NOT NULL,
  code         TEXT COLLATE "C" NOT NULL,
  exam         TEXT COLLATE "C",
  candidate    TEXT COLLATE "C",
  issued_by    TEXT NOT NULL,
  voided_by    TEXT,
  void_reason  TEXT,
  PRIMARY KEY (bank_id, position),
  CONSTRAINT questionnaires_bank_id_index_key UNIQUE (bank_id, index), -- The guarantee.
  CONSTRAINT questionnaires_bank_id_code_key UNIQUE (bank_id, code)
);

CREATE INDEX questionnaires_by_exam ON questionnaires (bank_id, exam, position) WHERE exam IS NOT NULL;
CREATE INDEX questionnaires_by_candidate ON questionnaires (bank_id, candidate, position) WHERE candidate IS NOT NULL;

CREATE FUNCTION refuse_ledger_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'The ledger only grows: a questionnaire can be voided, but not deleted or changed.';
END
$$;

CREATE TRIGGER ledger_only_grows
  BEFORE DELETE OR TRUNCATE OR UPDATE OF bank_id, bank_version, position, index, arrangement, slots, code
  ON questionnaires FOR EACH STATEMENT EXECUTE FUNCTION refuse_ledger_change();

CREATE TABLE responses (
  bank_id     INTEGER NOT NULL,
  number      INTEGER NOT NULL,
  position    BIGINT NOT NULL,
  received_at TIMESTAMP(3) NOT NULL,
  received_by TEXT NOT NULL,
  answers     JSONB NOT NULL,
  marks       JSONB NOT NULL,
  PRIMARY KEY (bank_id, position, number),
  FOREIGN KEY (bank_id, position) REFERENCES questionnaires ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE api_keys (
  id         SERIAL PRIMARY KEY,
  name       TEXT NOT NULL,
  role       TEXT NOT NULL CHECK (role IN ('admin', 'author', 'platform')),
  banks      TEXT[] NOT NULL,
  hash       TEXT COLLATE "C" NOT NULL UNIQUE,
  prefix     TEXT NOT NULL,
  created_at TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC'),
  revoked_at TIMESTAMP(3)
);

CREATE TABLE idempotency_keys (
  bank_id      INTEGER NOT NULL,
  caller       TEXT COLLATE "C" NOT NULL,
  key          TEXT COLLATE "C" NOT NULL,
  request_hash TEXT NOT NULL,
  answer       TEXT,
  created_at   TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC'),
  PRIMARY KEY (bank_id, caller, key)
);
