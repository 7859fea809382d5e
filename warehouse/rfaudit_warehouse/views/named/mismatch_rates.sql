-- Share of filings whose documents disagree, for each kind of mismatch.
-- `compared` counts the filings that had the documents for that check. `flagged` ones have an error
-- of that kind, and `asked` ones only an open question. Dismissed findings are left out.
WITH standing AS (
    SELECT
        filing_key, kind,
        bool_or(severity != 'note') AS is_flagged,
        bool_or(severity = 'critical') AS is_critical,
        bool_or(is_question) AS is_asked
    FROM filing_findings
    WHERE kind != 'exposure' AND decision IS DISTINCT FROM 'dismiss'
    GROUP BY ALL
)
SELECT
    kind,
    count(*) AS compared,
    count(*) FILTER (is_flagged) AS flagged,
    count(*) FILTER (is_critical) AS critical,
    count(*) FILTER (is_asked AND NOT is_flagged) AS asked,
    count(*) FILTER (is_flagged) / count(*) AS mismatch_rate
FROM (SELECT filing_key, unnest(compared) AS kind FROM filings)
FULL JOIN standing USING (filing_key, kind)
GROUP BY kind
ORDER BY flagged DESC, kind
