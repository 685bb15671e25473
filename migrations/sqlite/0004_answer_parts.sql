-- A long answer is stored a part at a time, so that other writers get their turns in between.
CREATE TABLE locoh_answer_parts (
    -- The lease of the worker that wrote it.
    lease INTEGER NOT NULL,
    number INTEGER NOT NULL,
    part TEXT NOT NULL,
    PRIMARY KEY (lease, number)
);

-- The lease under which a result's parts are found. It is set exactly if `answer` is ''.
ALTER TABLE locoh_results ADD COLUMN parts INTEGER;
CREATE INDEX locoh_results_by_parts ON locoh_results (parts) WHERE parts IS NOT NULL;
