-- Devices that pass KDB 447498 v06 but would fail 47 CFR 1.1307(b)(3), worst first.
-- Every KDB row of the exhibit passes when recomputed, and the row shown misses tests A, B and C:
-- `exemption_ratio` is its share of the most lenient one. Sources are judged one at a time.
-- Missing an exemption calls for an evaluation; it does not mean that a limit is exceeded.
WITH devices AS (
    SELECT
        row_key,
        arg_max(
            struct_pack(
                frequency_mhz, distance_cm, power_mw, erp_mw, kdb_ratio, pth_mw, exemption_ratio,
                evaluation_index
            ),
            (coalesce(exemption_ratio, 0), -evaluation_index)
        ) AS worst
    FROM kdb_against_exemptions
    GROUP BY row_key, part_index
    -- Equality complies; 1e-9 absorbs binary rounding.
    HAVING bool_and(coalesce(kdb_ratio <= 1 + 1e-9, false)) AND max(exemption_ratio) > 1 + 1e-9
)
SELECT
    fcc_id, label, worst.frequency_mhz, worst.distance_cm, worst.power_mw,
    worst.erp_mw, worst.kdb_ratio, worst.pth_mw, worst.exemption_ratio, page, sha256
FROM devices
JOIN evaluations AS e
    ON e.row_key = devices.row_key AND e.evaluation_index = worst.evaluation_index
ORDER BY worst.exemption_ratio DESC, sha256
