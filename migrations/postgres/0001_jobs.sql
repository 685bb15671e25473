-- The same tables as in ../sqlite, whose migrations explain the columns. The queue library keeps its
-- own in the schema `apalis`.

CREATE TABLE locoh_results (
    key TEXT COLLATE "C" NOT NULL,
    proved BOOLEAN NOT NULL,
    created_at BIGINT NOT NULL,
    bytes BIGINT NOT NULL,
    error TEXT,
    answer TEXT,
    PRIMARY KEY (key, proved),
    CHECK ((answer IS NULL) <> (error IS NULL))
);
CREATE INDEX locoh_results_by_age ON locoh_results (created_at, bytes, key, proved);

CREATE TABLE locoh_flights (
    id TEXT COLLATE "C" NOT NULL PRIMARY KEY,
    sequence BIGINT NOT NULL,
    key TEXT COLLATE "C" NOT NULL,
    kind TEXT NOT NULL,
    prove BOOLEAN NOT NULL,
    memory_mib BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    lease BIGINT,
    on_trial BOOLEAN NOT NULL DEFAULT FALSE,
    tried BOOLEAN NOT NULL DEFAULT FALSE,
    losses BIGINT NOT NULL DEFAULT 0,
    progress TEXT,
    problem TEXT NOT NULL
);
CREATE INDEX locoh_flights_by_key ON locoh_flights (key);
CREATE INDEX locoh_flights_by_lease ON locoh_flights (lease) WHERE lease IS NOT NULL;
CREATE INDEX locoh_flights_untried ON locoh_flights (sequence) WHERE NOT tried;

CREATE TABLE locoh_jobs (
    sequence BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    id TEXT COLLATE "C" NOT NULL UNIQUE,
    owner TEXT COLLATE "C" NOT NULL,
    kind TEXT COLLATE "C" NOT NULL,
    status TEXT COLLATE "C" NOT NULL,
    cached BOOLEAN NOT NULL,
    flight TEXT COLLATE "C",
    key TEXT COLLATE "C" NOT NULL,
    proved BOOLEAN,
    timeout_millis BIGINT NOT NULL,
    created_at BIGINT NOT NULL,
    started_at BIGINT,
    finished_at BIGINT,
    bytes BIGINT NOT NULL,
    error TEXT,
    input TEXT NOT NULL
);
CREATE INDEX locoh_jobs_by_flight ON locoh_jobs (flight, owner) WHERE flight IS NOT NULL;
CREATE INDEX locoh_jobs_by_owner ON locoh_jobs (owner, sequence);
CREATE INDEX locoh_jobs_by_status ON locoh_jobs (owner, status, sequence);
CREATE INDEX locoh_jobs_by_kind ON locoh_jobs (owner, kind, sequence);
CREATE INDEX locoh_jobs_by_result ON locoh_jobs (key, proved, finished_at);
CREATE INDEX locoh_jobs_by_age ON locoh_jobs (finished_at, bytes);
