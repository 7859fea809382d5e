-- How much of each lab's exhibits could be read and recomputed, least first.
-- An exhibit is `fully_read` if it has no gap, open or closed. Unreadable files have no known lab.
WITH open_gaps AS (
    SELECT row_key, part_index, count(*) AS gap_count
    FROM gaps
    WHERE open_index IS NOT NULL OR decision = 'dismiss'
    GROUP BY ALL
),
result_rows AS (
    SELECT row_key, part_index, count(*) AS row_count, count(recomputed) AS recomputed_count
    FROM evaluations
    GROUP BY ALL
)
SELECT
    lab,
    count(*) AS exhibits,
    count(*) FILTER (status IN ('flagged', 'consistent') AND gap_count IS NULL) AS fully_read,
    fully_read / count(*) AS coverage,
    coalesce(sum(gap_count), 0)::BIGINT AS gaps,
    coalesce(sum(row_count), 0)::BIGINT AS evaluations,
    coalesce(sum(recomputed_count), 0)::BIGINT AS recomputed
FROM documents
LEFT JOIN open_gaps USING (row_key, part_index)
LEFT JOIN result_rows USING (row_key, part_index)
WHERE status != 'not_applicable'
GROUP BY lab
ORDER BY coverage, count(*) DESC, lab
