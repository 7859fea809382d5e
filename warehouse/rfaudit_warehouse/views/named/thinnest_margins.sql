-- Each exhibit's row that comes closest to its limit, thinnest first.
-- The margin is recomputed against the rule's own limit, and is negative above it. Left out are
-- maximum-gain rows, which sit at the limit by design, minimum-distance rows that declare no
-- separation, and rows that the exhibit itself fails. Simultaneous sums do not enter.
WITH thinnest AS (
    SELECT row_key, arg_max(evaluation_index, (ratio, -evaluation_index)) AS evaluation_index
    FROM evaluations
    WHERE ratio > 0 AND method != 'fcc_max_gain' AND claims_pass IS NOT false
    GROUP BY row_key, part_index
)
SELECT
    e.fcc_id, label, method, frequency_mhz, ratio,
    -10 * log10(ratio) AS margin_db,
    status, page, e.sha256
FROM thinnest
JOIN evaluations AS e USING (row_key, evaluation_index)
JOIN documents USING (row_key, part_index)
ORDER BY ratio DESC, e.sha256
