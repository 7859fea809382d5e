-- Hosts that give one module powers more than 0.5 dB apart, for one technology and band.
-- A host's power is its highest before the duty cycle. A module is taken to have the radios seen
-- in its own exhibit or in a host that cites no other module; `own_dbm` is from its own exhibit.
-- Rows that name no technology are compared only with each other.
WITH citations AS (
    SELECT
        row_key, part_index, fcc_id,
        unnest(module_fcc_ids) AS module_fcc_id, len(module_fcc_ids) AS cited
    FROM documents
),
users AS (
    SELECT row_key, part_index, fcc_id, module_fcc_id, cited = 1 AS is_sole, false AS is_own
    FROM citations
    WHERE fcc_id IS DISTINCT FROM module_fcc_id
    UNION ALL
    SELECT row_key, part_index, fcc_id, fcc_id, true, true
    FROM documents
    WHERE fcc_id IN (SELECT module_fcc_id FROM citations)
),
powers AS (
    SELECT
        module_fcc_id, technology, band, is_sole, is_own,
        coalesce(users.fcc_id, sha256) AS host,
        10 * log10(max(power_mw / coalesce(nullif(duty_fraction, 0), 1))) AS power_dbm
    FROM users
    JOIN evaluations USING (row_key, part_index)
    WHERE power_mw > 0 AND band IS NOT NULL
    GROUP BY ALL
)
SELECT
    module_fcc_id, technology, band,
    count(DISTINCT host) FILTER (NOT is_own) AS hosts,
    max(power_dbm) - min(power_dbm) AS spread_db,
    max(power_dbm) FILTER (is_own) AS own_dbm,
    min(power_dbm) AS lowest_dbm,
    arg_min(host, (power_dbm, host)) AS lowest_in,
    max(power_dbm) AS highest_dbm,
    arg_max(host, (power_dbm, host)) AS highest_in
FROM powers
GROUP BY module_fcc_id, technology, band
HAVING bool_or(is_sole) AND hosts > 0 AND round(spread_db, 2) > 0.5
ORDER BY spread_db DESC, module_fcc_id, technology, band
