-- The same distinctive result table under unrelated FCC IDs.
-- Tables are the same if their frequencies, powers and printed results are, in any order. Round
-- inputs coincide by chance, so a table needs three different results, or two and a power off the
-- half-dB steps. Exhibits are related if all share a grantee, or are or cite one module.
WITH result_rows AS (
    SELECT
        row_key, part_index, frequency_mhz, stated,
        10 * log10(coalesce(power_mw, eirp_mw)) AS level_db
    FROM evaluations
    WHERE stated IS NOT NULL AND fcc_id IS NOT NULL AND coalesce(power_mw, eirp_mw) > 0
),
result_tables AS (
    SELECT
        row_key, part_index,
        sum(hash(frequency_mhz, round(level_db, 2), stated)) AS fingerprint,
        count(*) AS row_count,
        bool_or(abs(level_db - round(2 * level_db) / 2) > 0.02) AS has_odd_power
    FROM result_rows
    GROUP BY row_key, part_index
    QUALIFY count(*) OVER (PARTITION BY fingerprint) > 1
),
copies AS (
    SELECT
        fingerprint, row_count, sha256, fcc_id, grantee_code, lab,
        list_distinct([grantee_code, fcc_id] || module_fcc_ids) AS ties
    FROM result_tables
    JOIN (
        SELECT row_key, part_index, count(DISTINCT stated) AS result_count
        FROM evaluations SEMI JOIN result_tables USING (row_key, part_index)
        GROUP BY row_key, part_index
    ) USING (row_key, part_index)
    JOIN documents USING (row_key, part_index)
    WHERE result_count >= CASE WHEN has_odd_power THEN 2 ELSE 3 END
)
SELECT
    count(DISTINCT grantee_code) AS grantees,
    any_value(row_count) AS evaluations,
    list_sort(list_distinct(list(fcc_id))) AS fcc_ids,
    list_sort(list_distinct(list(lab))) AS labs,
    list_sort(list(sha256)) AS sha256s
FROM copies
GROUP BY fingerprint
HAVING len(list_reduce(list(ties), lambda common, next: list_intersect(common, next))) = 0
ORDER BY grantees DESC, evaluations DESC, sha256s
