CREATE TABLE users (
  id            SERIAL PRIMARY KEY,
  name          TEXT COLLATE "C" NOT NULL UNIQUE,
  role          TEXT NOT NULL CHECK (role IN ('admin', 'author')),
  banks         TEXT[] NOT NULL,
  password_hash TEXT NOT NULL,
  disabled      BOOLEAN NOT NULL DEFAULT false,
  created_at    TIMESTAMP(3) NOT NULL DEFAULT (now() AT TIME ZONE 'UTC')
);

CREATE TABLE sessions (
  hash       TEXT COLLATE "C" PRIMARY KEY,
  user_id    INTEGER NOT NULL REFERENCES users ON DELETE CASCADE ON UPDATE RESTRICT,
  expires_at TIMESTAMP(3) NOT NULL
);

CREATE TABLE scratch (
  kind       TEXT COLLATE "C" NOT NULL,
  key        TEXT COLLATE "C" NOT NULL,
  value      JSONB NOT NULL,
  bytes      BYTEA,
  expires_at TIMESTAMP(3) NOT NULL,
  PRIMARY KEY (kind, key)
);

CREATE TABLE distinct_pairs (
  bank_id INTEGER NOT NULL REFERENCES banks ON DELETE RESTRICT ON UPDATE RESTRICT,
  earlier TEXT COLLATE "C" NOT NULL,
  later   TEXT COLLATE "C" NOT NULL,
  PRIMARY KEY (bank_id, earlier, later)
);
