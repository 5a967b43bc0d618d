CREATE TABLE postings (
  bank_id INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  key     INTEGER NOT NULL,
  block   INTEGER NOT NULL,
  places  BYTEA NOT NULL,
  PRIMARY KEY (bank_id, key, block)
);

ALTER TABLE postings ALTER places SET STORAGE EXTERNAL; -- They do not compress.
