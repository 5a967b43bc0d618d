CREATE INDEX fingerprints_fingerprint_idx ON fingerprints (fingerprint);

CREATE TABLE file_banks (
  bank_id INTEGER PRIMARY KEY REFERENCES banks ON DELETE CASCADE ON UPDATE RESTRICT
);

-- Nothing recorded how an older bank got its name, so every bank that the command line has issued from is included.
INSERT INTO file_banks
SELECT id FROM banks
WHERE EXISTS (SELECT FROM questionnaires WHERE bank_id = banks.id AND issued_by LIKE '%command line%');

CREATE TABLE takeovers (
  bank_id   INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  source_id INTEGER NOT NULL,
  position  BIGINT NOT NULL,
  digest    TEXT NOT NULL,
  PRIMARY KEY (bank_id, source_id)
);

CREATE TABLE code_prefixes (
  bank_id INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  prefix  INTEGER NOT NULL,
  PRIMARY KEY (bank_id, prefix)
);
