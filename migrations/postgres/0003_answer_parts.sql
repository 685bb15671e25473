-- As in ../sqlite/0004_answer_parts.sql.
CREATE TABLE locoh_answer_parts (
    lease BIGINT NOT NULL,
    number BIGINT NOT NULL,
    part TEXT NOT NULL,
    PRIMARY KEY (lease, number)
);

ALTER TABLE locoh_results ADD COLUMN parts BIGINT;
CREATE INDEX locoh_results_by_parts ON locoh_results (parts) WHERE parts IS NOT NULL;
