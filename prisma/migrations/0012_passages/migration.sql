CREATE TABLE passages (
  bank_id      INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  id           TEXT COLLATE "C" NOT NULL,
  from_version INTEGER NOT NULL,
  fingerprint  TEXT COLLATE "C" NOT NULL,
  content      JSONB NOT NULL,
  PRIMARY KEY (bank_id, id, from_version)
);
