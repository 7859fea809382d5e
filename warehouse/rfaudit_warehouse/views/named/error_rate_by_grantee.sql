-- Share of checked exhibits that are flagged, by grantee code.
-- `checked` counts flagged and consistent exhibits; incomplete and unreadable ones are `not_read`.
SELECT
    grantee_code,
    count(*) FILTER (is_checked) AS checked,
    count(*) FILTER (status = 'flagged') AS flagged,
    count(*) FILTER (is_critical) AS critical,
    flagged / nullif(checked, 0) AS error_rate,
    count(*) FILTER (NOT is_checked) AS not_read
FROM exhibit_outcomes
GROUP BY grantee_code
ORDER BY flagged DESC, grantee_code
