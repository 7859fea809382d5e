-- Devices that pass KDB 447498 v06 but would fail 47 CFR 1.1307(b)(3), worst first.
-- Every KDB row of the exhibit passes when recomputed, and the row shown misses tests A, B and C:
-- `exemption_ratio` is its share of the most lenient one. Sources are judged one at a time.
-- Missing an exemption calls for an evaluation; it does not mean that a limit is exceeded.
WITH devices AS (
    SELECT
        sha256,
        arg_max(judged, (exemption_ratio, -evaluation_index))
            FILTER (exemption_ratio IS NOT NULL) AS worst
    FROM kdb_against_exemptions AS judged
    GROUP BY sha256
    -- Equality complies; 1e-9 absorbs binary rounding.
    HAVING bool_and(coalesce(kdb_ratio <= 1 + 1e-9, false)) AND max(exemption_ratio) > 1 + 1e-9
)
SELECT
    worst.fcc_id, worst.label, worst.frequency_mhz, worst.distance_cm, worst.power_mw,
    worst.erp_mw, worst.kdb_ratio, worst.pth_mw, worst.exemption_ratio, worst.page, sha256
FROM devices
ORDER BY worst.exemption_ratio DESC, sha256
