-- Power, gain and distance by band.
-- An exhibit counts once in a band, with its highest power and gain and its shortest distance.
-- Power is conducted and time-averaged. A gain counts only where it enters the rule's formula.
WITH per_exhibit AS (
    SELECT
        band,
        min(coalesce(frequency_mhz, band_low_mhz)) AS lowest_mhz,
        10 * log10(max(power_mw) FILTER (power_mw > 0)) AS power_dbm,
        max(gain_dbi) AS gain_dbi,
        min(distance_cm) AS distance_cm
    FROM evaluations
    WHERE band IS NOT NULL
    GROUP BY row_key, part_index, band
)
SELECT
    band,
    count(*) AS exhibits,
    median(power_dbm) AS median_power_dbm,
    max(power_dbm) AS max_power_dbm,
    median(gain_dbi) AS median_gain_dbi,
    max(gain_dbi) AS max_gain_dbi,
    min(distance_cm) AS min_distance_cm,
    median(distance_cm) AS median_distance_cm
FROM per_exhibit
GROUP BY band
ORDER BY max(lowest_mhz), band
