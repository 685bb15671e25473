-- Sentences for a person about how the job was read, as a JSON array, or NULL if there are none.
-- They depend on the request's text, so they belong to the job and not to its result.
ALTER TABLE locoh_jobs ADD COLUMN notes TEXT;
