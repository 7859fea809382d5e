-- The hosts that cite each module, most cited first.
-- A host without an FCC ID of its own counts in `exhibits` only.
WITH citations AS (
    SELECT fcc_id, status, unnest(list_distinct(module_fcc_ids)) AS module_fcc_id FROM documents
)
SELECT
    module_fcc_id,
    count(*) AS exhibits,
    count(*) FILTER (status = 'flagged') AS flagged,
    count(DISTINCT fcc_id) AS hosts,
    list_sort(list_distinct(list(fcc_id))) AS host_fcc_ids
FROM citations
WHERE fcc_id IS DISTINCT FROM module_fcc_id
GROUP BY module_fcc_id
ORDER BY exhibits DESC, module_fcc_id
