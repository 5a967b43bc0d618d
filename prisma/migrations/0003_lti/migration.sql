CREATE TABLE platforms (
  id             SERIAL PRIMARY KEY,
  name           TEXT NOT NULL,
  issuer         TEXT COLLATE "C" NOT NULL,
  client_id      TEXT COLLATE "C" NOT NULL,
  auth_url       TEXT NOT NULL,
  token_url      TEXT NOT NULL,
  jwks_url       TEXT NOT NULL,
  token_audience TEXT,
  deployments    TEXT[] NOT NULL,
  origins        TEXT[] NOT NULL,
  banks          TEXT[] NOT NULL,
  disabled       BOOLEAN NOT NULL DEFAULT false,
  UNIQUE (issuer, client_id)
);

CREATE TABLE signing_keys (
  kid        TEXT COLLATE "C" PRIMARY KEY,
  jwk        JSONB NOT NULL,
  retired_at TIMESTAMP(3)
);

CREATE UNIQUE INDEX signing_keys_one_in_use ON signing_keys ((true)) WHERE retired_at IS NULL;

CREATE TABLE activities (
  bank_id     INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  id          SERIAL,
  platform_id INTEGER NOT NULL REFERENCES platforms ON DELETE RESTRICT ON UPDATE RESTRICT,
  resource    TEXT COLLATE "C" NOT NULL,
  exam        TEXT COLLATE "C" NOT NULL,
  attempts    INTEGER NOT NULL,
  title       TEXT,
  line_item   TEXT,
  roster_url  TEXT,
  fault       TEXT,
  PRIMARY KEY (bank_id, id),
  UNIQUE (bank_id, platform_id, resource, exam)
);

CREATE TABLE students (
  bank_id      INTEGER NOT NULL,
  activity_id  INTEGER NOT NULL,
  sub          TEXT COLLATE "C" NOT NULL,
  name         TEXT NOT NULL,
  candidate    TEXT COLLATE "C" NOT NULL,
  changes      INTEGER NOT NULL DEFAULT 0,
  due_at       TIMESTAMP(3),
  leased_until TIMESTAMP(3),
  tries        INTEGER NOT NULL DEFAULT 0,
  sent         TEXT,
  sent_at      TIMESTAMP(3),
  fault        TEXT,
  PRIMARY KEY (bank_id, activity_id, sub),
  FOREIGN KEY (bank_id, activity_id) REFERENCES activities ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE INDEX students_due ON students (due_at) WHERE due_at IS NOT NULL;
CREATE INDEX students_by_sub ON students (bank_id, sub);

CREATE TABLE attempts (
  bank_id          INTEGER NOT NULL,
  activity_id      INTEGER NOT NULL,
  sub              TEXT COLLATE "C" NOT NULL,
  number           INTEGER NOT NULL,
  position         BIGINT NOT NULL,
  responses_before INTEGER NOT NULL,
  draft            JSONB NOT NULL,
  PRIMARY KEY (bank_id, activity_id, sub, number),
  FOREIGN KEY (bank_id, activity_id, sub) REFERENCES students ON DELETE CASCADE ON UPDATE RESTRICT,
  FOREIGN KEY (bank_id, position) REFERENCES questionnaires ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE INDEX attempts_by_position ON attempts (bank_id, position);
