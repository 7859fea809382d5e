-- Each host's evaluated power beside the highest line of its module's grant in that band.
-- The host's is conducted, before the duty cycle. Lines that are granted as ERP or EIRP are left
-- out. `shortfall_db` is positive where the host evaluates less; a grant often gives the peak, and
-- a host may turn its module down, so that is a lead and no finding.
WITH grant_lines AS (
    SELECT
        upper(fcc_id) AS module_fcc_id, technology, band_low_mhz, band_high_mhz,
        10 * log10(max(value * if(unit = 'W', 1000, 1))) AS granted_dbm
    FROM declared
    JOIN documents USING (row_key, part_index)
    WHERE kind = 'grant' AND quantity = 'power' AND unit IN ('W', 'mW') AND value > 0
        AND coalesce(basis, 'conducted') = 'conducted'
    GROUP BY ALL
),
hosts AS (
    SELECT row_key, part_index, upper(unnest(module_fcc_ids)) AS module_fcc_id FROM documents
    UNION
    -- A host's exhibit need not be the document that names its module.
    SELECT own.row_key, own.part_index, upper(documents.fcc_id)
    FROM filing_documents AS module
    JOIN documents USING (row_key, part_index)
    JOIN filing_documents AS own USING (filing_key)
    WHERE module.tie = 'module' AND own.tie IN ('fcc_id', 'folder')
)
SELECT
    fcc_id AS host_fcc_id, module_fcc_id, e.technology, band,
    10 * log10(max(power_mw / coalesce(nullif(duty_fraction, 0), 1))) AS evaluated_dbm,
    max(g.granted_dbm) AS granted_dbm,
    max(g.granted_dbm) - evaluated_dbm AS shortfall_db
FROM hosts
JOIN evaluations AS e USING (row_key, part_index)
JOIN grant_lines AS g USING (module_fcc_id)
WHERE power_mw > 0 AND upper(fcc_id) IS DISTINCT FROM module_fcc_id
    AND NOT regexp_matches(method, '^(ised|eu)_')
    AND coalesce(e.technology = g.technology, true)
    AND coalesce(e.band_low_mhz, frequency_mhz) <= g.band_high_mhz
    AND coalesce(e.band_high_mhz, frequency_mhz) >= g.band_low_mhz
    AND (row_key, part_index) NOT IN (
        SELECT (row_key, part_index) FROM filing_documents WHERE is_replaced
    )
GROUP BY fcc_id, module_fcc_id, e.technology, band
ORDER BY shortfall_db DESC, host_fcc_id, module_fcc_id, e.technology, band
