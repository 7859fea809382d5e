-- Each exhibit that may hold a calculation, with whether it was checked and how badly it failed.
-- European assessments are left out, and an error in a European row flags no exhibit here.
WITH faults AS (
    SELECT
        row_key, f.part_index,
        bool_and(coalesce(starts_with(method, 'eu_'), false)) AS is_european,
        bool_or(severity = 'critical' AND NOT coalesce(starts_with(method, 'eu_'), false))
            AS is_critical
    FROM findings AS f
    LEFT JOIN evaluations USING (row_key, evaluation_index)
    WHERE severity != 'note' AND decision IS DISTINCT FROM 'dismiss'
    GROUP BY ALL
),
outcomes AS (
    SELECT
        d.* REPLACE (
            CASE
                WHEN is_european IS NOT true THEN status
                WHEN (row_key, part_index) IN (
                    SELECT (row_key, part_index) FROM gaps WHERE open_index IS NOT NULL
                ) THEN 'incomplete'
                ELSE 'consistent'
            END AS status
        ),
        coalesce(is_critical, false) AS is_critical
    FROM documents AS d
    LEFT JOIN faults USING (row_key, part_index)
    ANTI JOIN european_documents USING (row_key, part_index)
)
SELECT
    sha256, fcc_id, grantee_code, lab, year, status,
    status IN ('flagged', 'consistent') AS is_checked,
    is_critical, part_index
FROM outcomes
WHERE status != 'not_applicable'
