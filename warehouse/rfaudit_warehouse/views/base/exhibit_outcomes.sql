-- Each exhibit that may hold a calculation, with whether it was checked and how badly it failed.
SELECT
    sha256, fcc_id, grantee_code, lab, year, status,
    status IN ('flagged', 'consistent') AS is_checked,
    EXISTS (
        SELECT 1 FROM findings AS f
        WHERE f.row_key = d.row_key AND f.part_index = d.part_index
            AND severity = 'critical' AND decision IS DISTINCT FROM 'dismiss'
    ) AS is_critical,
    part_index
FROM documents AS d
WHERE status != 'not_applicable'
