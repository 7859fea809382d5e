-- Each exhibit that may hold a calculation, with whether it was checked and how badly it failed.
SELECT
    sha256, fcc_id, grantee_code, lab, year, status,
    status IN ('flagged', 'consistent') AS is_checked,
    row_key IN (
        SELECT row_key FROM findings
        WHERE severity = 'critical' AND decision IS DISTINCT FROM 'dismiss'
    ) AS is_critical
FROM exhibits
WHERE status != 'not_applicable'
