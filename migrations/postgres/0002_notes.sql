-- As in ../sqlite/0003_notes.sql.
ALTER TABLE locoh_jobs ADD COLUMN notes TEXT;
