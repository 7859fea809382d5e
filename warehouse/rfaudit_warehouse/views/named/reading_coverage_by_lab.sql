-- How much of each lab's exhibits could be read and recomputed, least first.
-- An exhibit is `fully_read` if no gap remains in it. Unreadable files have no known lab.
WITH open_gaps AS (
    SELECT row_key, count(*) AS gap_count FROM gaps WHERE open_index IS NOT NULL GROUP BY row_key
),
result_rows AS (
    SELECT row_key, count(*) AS row_count, count(recomputed) AS recomputed_count
    FROM evaluations
    GROUP BY row_key
)
SELECT
    lab,
    count(*) AS exhibits,
    count(*) FILTER (status IN ('flagged', 'consistent') AND gap_count IS NULL) AS fully_read,
    fully_read / count(*) AS coverage,
    coalesce(sum(gap_count), 0)::BIGINT AS gaps,
    coalesce(sum(row_count), 0)::BIGINT AS evaluations,
    coalesce(sum(recomputed_count), 0)::BIGINT AS recomputed
FROM exhibits
LEFT JOIN open_gaps USING (row_key)
LEFT JOIN result_rows USING (row_key)
WHERE status != 'not_applicable'
GROUP BY lab
ORDER BY coverage, count(*) DESC, lab
