-- The name of the API key that submitted the job, or '' without one.
ALTER TABLE locoh_jobs ADD COLUMN owner TEXT NOT NULL DEFAULT '';
-- What a row counts for against the size settings.
ALTER TABLE locoh_jobs ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE locoh_results ADD COLUMN bytes INTEGER NOT NULL DEFAULT 0;
UPDATE locoh_jobs SET bytes = 600 + octet_length(input);
UPDATE locoh_results SET bytes = 200 + octet_length(COALESCE(answer, error));

DROP INDEX locoh_jobs_by_flight;
DROP INDEX locoh_jobs_by_status;
DROP INDEX locoh_jobs_by_kind;
CREATE INDEX locoh_jobs_by_flight ON locoh_jobs (flight, owner) WHERE flight IS NOT NULL;
CREATE INDEX locoh_jobs_by_owner ON locoh_jobs (owner, sequence);
CREATE INDEX locoh_jobs_by_status ON locoh_jobs (owner, status, sequence);
CREATE INDEX locoh_jobs_by_kind ON locoh_jobs (owner, kind, sequence);
CREATE INDEX locoh_jobs_by_result ON locoh_jobs (key, proved, finished_at);
CREATE INDEX locoh_jobs_by_age ON locoh_jobs (finished_at, bytes);
CREATE INDEX locoh_results_by_age ON locoh_results (created_at, bytes, key, proved);

-- The table is made anew to keep the long column last, where reading the others need not pass it.
ALTER TABLE locoh_flights RENAME TO locoh_old_flights;
CREATE TABLE locoh_flights (
    id TEXT NOT NULL PRIMARY KEY,
    -- Its place in the queue: the sequence of the job that started it.
    sequence INTEGER NOT NULL,
    key TEXT NOT NULL,
    kind TEXT NOT NULL,
    prove BOOLEAN NOT NULL,
    memory_mib INTEGER NOT NULL,
    created_at INTEGER NOT NULL,
    -- Set while a worker has it. Only the holder of this random number may end it.
    lease INTEGER,
    -- Whether that is in the express lane, where its jobs still count as queued.
    on_trial BOOLEAN NOT NULL DEFAULT FALSE,
    -- Whether it has been begun before, so that it is not worth a trial.
    tried BOOLEAN NOT NULL DEFAULT FALSE,
    -- How many workers have vanished while they had it.
    losses INTEGER NOT NULL DEFAULT 0,
    progress TEXT,
    problem TEXT NOT NULL
);
INSERT INTO locoh_flights (id, sequence, key, kind, prove, memory_mib, created_at, problem)
SELECT flight.id, job.sequence, flight.key, flight.kind, flight.prove, 4294967295, job.created_at, flight.problem
FROM locoh_old_flights flight JOIN locoh_jobs job USING (id)
WHERE EXISTS (SELECT 1 FROM locoh_jobs waiting WHERE waiting.flight = flight.id);
DROP TABLE locoh_old_flights;
CREATE INDEX locoh_flights_by_key ON locoh_flights (key);
CREATE INDEX locoh_flights_by_lease ON locoh_flights (lease) WHERE lease IS NOT NULL;
CREATE INDEX locoh_flights_untried ON locoh_flights (sequence) WHERE NOT tried;
