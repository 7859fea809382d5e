-- Share of checked exhibits that are flagged, by lab.
-- `checked` counts flagged and consistent exhibits; incomplete and unreadable ones are `not_read`.
SELECT
    lab,
    count(*) FILTER (is_checked) AS checked,
    count(*) FILTER (status = 'flagged') AS flagged,
    count(*) FILTER (is_critical) AS critical,
    flagged / nullif(checked, 0) AS error_rate,
    count(*) FILTER (NOT is_checked) AS not_read
FROM exhibit_outcomes
GROUP BY lab
ORDER BY flagged DESC, lab
