-- The queue library keeps its own tables in this database (Jobs, Workers, _sqlx_migrations), so
-- ours have a prefix. Times are milliseconds since the Unix epoch.

-- The cache: what became of a canonical problem. Either an answer, or a refusal that the
-- mathematics dictates. Both are JSON.
CREATE TABLE locoh_results (
    key TEXT NOT NULL,
    proved BOOLEAN NOT NULL,
    created_at INTEGER NOT NULL,
    error TEXT,
    answer TEXT,
    PRIMARY KEY (key, proved),
    CHECK ((answer IS NULL) <> (error IS NULL))
);

-- Computations that are queued or running. Each has the id of the job that started it.
CREATE TABLE locoh_flights (
    id TEXT NOT NULL PRIMARY KEY,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    prove BOOLEAN NOT NULL,
    started BOOLEAN NOT NULL DEFAULT FALSE,
    problem TEXT NOT NULL
);
CREATE INDEX locoh_flights_by_key ON locoh_flights (key);

CREATE TABLE locoh_jobs (
    sequence INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    cached BOOLEAN NOT NULL,
    -- Set exactly while the job is queued or running.
    flight TEXT,
    -- Once the job has succeeded, these two name its row in locoh_results.
    key TEXT NOT NULL,
    proved BOOLEAN,
    timeout_millis INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    started_at INTEGER,
    finished_at INTEGER,
    error TEXT,
    input TEXT NOT NULL
);
CREATE INDEX locoh_jobs_by_flight ON locoh_jobs (flight) WHERE flight IS NOT NULL;
CREATE INDEX locoh_jobs_by_status ON locoh_jobs (status, sequence);
CREATE INDEX locoh_jobs_by_kind ON locoh_jobs (kind, sequence);
