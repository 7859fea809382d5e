-- Share of checked exhibits with an error in a row of each method.
-- An exhibit counts under each method that it uses. An error that belongs to no row, such as a
-- wrong sum, counts under none. European rows and assessments are left out.
WITH faulty_rows AS (
    SELECT row_key, evaluation_index, bool_or(severity = 'critical') AS is_critical
    FROM findings
    WHERE severity != 'note' AND decision IS DISTINCT FROM 'dismiss'
    GROUP BY ALL
),
uses AS (
    SELECT
        row_key,
        part_index,
        method,
        count(is_critical) > 0 AS is_flagged,
        bool_or(is_critical) AS is_critical,
        count(recomputed) = count(*) AS is_recomputed
    FROM evaluations
    LEFT JOIN faulty_rows USING (row_key, evaluation_index)
    WHERE NOT starts_with(method, 'eu_')
    GROUP BY row_key, part_index, method
)
SELECT
    method,
    count(*) FILTER (
        is_flagged OR status = 'consistent' OR (status = 'flagged' AND is_recomputed)
    ) AS checked,
    count(*) FILTER (is_flagged) AS flagged,
    count(*) FILTER (is_critical) AS critical,
    flagged / nullif(checked, 0) AS error_rate,
    count(*) - checked AS not_read
FROM uses
JOIN documents USING (row_key, part_index)
ANTI JOIN european_documents USING (row_key, part_index)
GROUP BY method
ORDER BY flagged DESC, method
