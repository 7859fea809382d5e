-- Every place where each content was seen, with the columns of `run_files` from the last time.
SELECT *
FROM run_files
QUALIFY row_number() OVER (PARTITION BY sha256, path, member ORDER BY run_id DESC) = 1
