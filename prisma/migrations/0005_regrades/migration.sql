CREATE TABLE regrades (
  bank_id    INTEGER NOT NULL,
  slot       INTEGER NOT NULL,
  version    INTEGER NOT NULL,
  number     INTEGER NOT NULL,
  kind       TEXT NOT NULL,
  content    JSONB NOT NULL,
  reason     TEXT NOT NULL,
  created_at TIMESTAMP(3) NOT NULL,
  created_by TEXT NOT NULL,
  PRIMARY KEY (bank_id, slot, version, number),
  FOREIGN KEY (bank_id, slot, version) REFERENCES revisions ON DELETE RESTRICT ON UPDATE RESTRICT
);

CREATE TABLE drops (
  bank_id       INTEGER NOT NULL,
  slot          INTEGER NOT NULL,
  until_version INTEGER NOT NULL,
  mode          TEXT NOT NULL CHECK (mode IN ('remove', 'credit')),
  PRIMARY KEY (bank_id, slot, until_version),
  FOREIGN KEY (bank_id, slot) REFERENCES questions ON DELETE RESTRICT ON UPDATE RESTRICT
);

INSERT INTO drops SELECT bank_id, slot, dropped_until, dropped FROM questions WHERE dropped IS NOT NULL;
ALTER TABLE questions DROP COLUMN dropped, DROP COLUMN dropped_until;

ALTER TABLE responses ADD COLUMN shares JSONB;

CREATE TABLE mark_history (
  bank_id    INTEGER NOT NULL,
  number     INTEGER NOT NULL,
  position   BIGINT NOT NULL,
  created_at TIMESTAMP(3) NOT NULL,
  score      DOUBLE PRECISION,
  max_score  DOUBLE PRECISION,
  created_by TEXT NOT NULL,
  reason     TEXT NOT NULL,
  PRIMARY KEY (bank_id, position, number),
  FOREIGN KEY (bank_id, position) REFERENCES questionnaires ON DELETE RESTRICT ON UPDATE RESTRICT
);

-- SQL cannot mark an answer, so src/upgrades finishes this migration for each bank before the database is used.
CREATE TABLE pending_upgrades (
  bank_id INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  name    TEXT COLLATE "C" NOT NULL,
  PRIMARY KEY (bank_id, name)
);

INSERT INTO pending_upgrades SELECT id, '0005_regrades' FROM banks WHERE issued_count > 0;
