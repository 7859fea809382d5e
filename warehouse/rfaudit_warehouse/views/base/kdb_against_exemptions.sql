-- Each KDB 447498 v06 row with its share of the thresholds of 47 CFR 1.1307(b)(3)(i) A, B and C.
-- A share is null where the test is out of range. Test B takes 5 mm for a shorter distance and 2.5
-- times the threshold for an extremity, both after KDB 447498 D04. The gain is the one printed
-- for the row; without one, the conducted power stands in for the ERP.
WITH printed_gains AS (
    SELECT
        row_key,
        owner_index AS evaluation_index,
        max(CASE unit WHEN '' THEN 10 * log10(value) WHEN 'dBd' THEN value + 2.15 ELSE value END)
            AS printed_gain_dbi
    FROM figures
    SEMI JOIN (SELECT DISTINCT row_key FROM evaluations WHERE method = 'kdb_sar_exclusion')
        USING (row_key)
    WHERE role IN ('gain', 'declared_gain') AND (unit IN ('dBi', 'dBd', 'dB') OR value > 0)
    GROUP BY ALL
),
sources AS (
    SELECT
        row_key, sha256, fcc_id, evaluation_index, label, page, is_extremity, distance_cm,
        part_index,
        frequency_mhz AS mhz,
        ratio AS kdb_ratio,
        coalesce(gain_dbi, printed_gain_dbi) AS antenna_dbi,
        coalesce(power_mw, eirp_mw / pow(10, coalesce(antenna_dbi, 0) / 10)) AS available_mw,
        coalesce(eirp_mw, power_mw * pow(10, antenna_dbi / 10)) / pow(10, 0.215) AS erp_mw,
        least(2.04 * mhz, 3060) AS pth_at_20_cm_mw
    FROM evaluations
    LEFT JOIN printed_gains USING (row_key, evaluation_index)
    WHERE method = 'kdb_sar_exclusion'
),
thresholds AS (
    SELECT
        *,
        CASE WHEN mhz BETWEEN 300 AND 6000 AND distance_cm BETWEEN 0 AND 40 THEN
            pth_at_20_cm_mw * CASE WHEN is_extremity THEN 2.5 ELSE 1 END * pow(
                least(greatest(distance_cm, 0.5), 20) / 20,
                -log10(60 / (pth_at_20_cm_mw * sqrt(mhz / 1000)))
            )
        END AS pth_mw,
        -- Test C holds from a wavelength over 2 pi. A band edge takes the lower of its two rows.
        CASE WHEN mhz BETWEEN 0.3 AND 100000 AND distance_cm >= 29979.2458 / mhz / (2 * pi()) THEN
            1000 * pow(distance_cm / 100, 2) * CASE
                WHEN mhz <= 1.34 THEN 1920
                WHEN mhz < 30 THEN 3450 / (mhz * mhz)
                WHEN mhz <= 300 THEN 3.83
                ELSE least(0.0128 * mhz, 19.2)
            END
        END AS erp_threshold_mw
    FROM sources
)
SELECT
    row_key, sha256, fcc_id, evaluation_index, label, page,
    mhz AS frequency_mhz,
    distance_cm,
    available_mw AS power_mw,
    erp_mw, kdb_ratio, pth_mw, erp_threshold_mw,
    CASE WHEN mhz BETWEEN 0.1 AND 100000 THEN available_mw END AS test_a_ratio,
    greatest(available_mw, erp_mw) / pth_mw AS test_b_ratio,
    coalesce(erp_mw, available_mw) / erp_threshold_mw AS test_c_ratio,
    CASE WHEN distance_cm IS NOT NULL THEN least(test_a_ratio, test_b_ratio, test_c_ratio) END
        AS exemption_ratio,
    part_index
FROM thresholds
