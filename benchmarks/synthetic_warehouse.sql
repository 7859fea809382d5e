-- Fills an empty warehouse with invented exhibits, given the variables `exhibits` and `rows_each`.
-- A third are portable devices under KDB 447498; the others compute a power density. One in five
-- prints a wrong result, one in ten has a gap, one in four cites a module, and one in a hundred
-- repeats the table of the exhibit before it.

CREATE TEMP MACRO pick(seed, purpose, choices) AS (hash(hash(seed, purpose), seed) % choices)::INT;

CREATE TEMP TABLE devices AS
SELECT
    n AS row_key,
    sha256(n::VARCHAR) AS sha256,
    printf('2Z%03X', pick(n, 'grantee', 4096)) AS grantee_code,
    printf('%s-%d', grantee_code, n) AS fcc_id,
    'LAB ' || pick(n, 'lab', 300) AS lab,
    2010 + pick(n, 'year', 16) AS year,
    if(n % 100 = 0, n - 1, n) AS seed,
    pick(seed, 'portable', 3) = 0 AS is_portable,
    pick(seed, 'fault', 5) = 0 AS is_faulty,
    pick(n, 'gap', 10) = 0 AS has_gap,
    if(pick(n, 'host', 4) = 0, ['ZZM-' || pick(n, 'module', 2000)], []) AS module_fcc_ids
FROM range(1, getvariable('exhibits') + 1) AS numbers(n);

CREATE TEMP TABLE result_rows AS
SELECT
    row_key, sha256, fcc_id, grantee_code, lab, year, is_portable,
    i AS evaluation_index,
    pick(hash(seed, i), 'radio', 4) + 1 AS radio,
    ['bluetooth', 'wifi', 'wifi', 'cellular'][radio] AS technology,
    ['2.4 GHz', '2.4 GHz', '5 GHz', '1.7-2.7 GHz'][radio] AS band,
    [2480, 2437, 5785, 1880][radio] AS frequency_mhz,
    pick(hash(seed, i), 'power', if(is_portable, 700, 2500)) / 100 AS power_dbm,
    pow(10, power_dbm / 10) AS power_mw,
    pick(hash(seed, radio), 'gain', 500) / 100 AS antenna_dbi,
    if(is_portable, 0.5, 20) AS distance_cm,
    if(is_portable, NULL, power_mw * pow(10, antenna_dbi / 10)) AS eirp_mw,
    coalesce(eirp_mw / (4 * pi() * 400), power_mw / 5 * sqrt(frequency_mhz / 1000)) AS recomputed,
    is_faulty AND i = 0 AS is_wrong,
    round(recomputed * if(is_wrong, 0.1, 1), 5) AS stated,
    if(is_portable, NULL, 'mW/cm2') AS stated_unit,
    if(is_portable, 3, 1) AS engine_limit
FROM devices, range(getvariable('rows_each')) AS indexes(i)
ORDER BY row_key, i;

INSERT INTO exhibits BY NAME
SELECT
    row_key, sha256, fcc_id, grantee_code, lab, year, module_fcc_ids,
    fcc_id AS printed_fcc_id, lab AS printed_lab, make_date(year, 6, 1) AS report_date,
    CASE WHEN is_faulty THEN 'flagged' WHEN has_gap THEN 'incomplete' ELSE 'consistent' END AS status,
    false AS is_fcc_id_from_path, false AS hit_limit, false AS rules_out_simultaneous,
    3 AS page_count, [] AS other_fcc_ids, [] AS rules_cited,
    1 AS run_id, 0 AS reader_version, 0 AS rules_version, '' AS vocabulary_sha256
FROM devices;

INSERT INTO run_files BY NAME
SELECT
    1 AS run_id, sha256, 'corpus/' || fcc_id || '/exposure.pdf' AS path, '' AS member,
    100000 AS size_bytes, 0 AS mtime_ns, fcc_id AS folder_fcc_id
FROM devices;

INSERT INTO gaps BY NAME
SELECT
    row_key, sha256, 0 AS read_index, 0 AS open_index, 3 AS page, 'unread' AS reason, '' AS text,
    0 AS part_index
FROM devices
WHERE has_gap;

INSERT INTO evaluations BY NAME
SELECT
    * EXCLUDE (is_portable, radio, power_dbm, antenna_dbi, is_wrong),
    if(is_portable, 'kdb_sar_exclusion', 'fcc_mpe') AS method,
    if(is_portable, NULL, antenna_dbi) AS gain_dbi,
    2 AS page, 'mode ' || evaluation_index AS label, false AS is_extremity, true AS claims_pass,
    'general' AS tier, engine_limit AS stated_limit, stated_unit AS limit_unit,
    recomputed / engine_limit AS ratio, 0 AS part_index
FROM result_rows;

INSERT INTO findings BY NAME
SELECT
    row_key, sha256, fcc_id, grantee_code, lab, year, evaluation_index, stated, stated_unit,
    0 AS part_index, 0 AS finding_index, left(sha256, 12) AS finding_id, 'XX01' AS code, 'result' AS name,
    'error' AS severity, 2 AS page, recomputed AS expected,
    printf('The result is printed as %f but works out to %f.', stated, recomputed) AS message,
    '' AS citation, '' AS working, false AS changes_outcome, false AS rests_on_unconfirmed_rule
FROM result_rows
WHERE is_wrong;

INSERT INTO figures BY NAME
SELECT
    row_key, sha256, 'evaluation' AS part, evaluation_index AS owner_index, n - 1 AS figure_index,
    ['frequency', 'power', 'gain', 'distance', 'result', 'limit'][n] AS role,
    [frequency_mhz, power_dbm, antenna_dbi, distance_cm, stated, engine_limit][n] AS value,
    coalesce(['MHz', 'dBm', 'dBi', 'cm', stated_unit, stated_unit][n], '') AS unit,
    value::VARCHAR AS text, [1, 0.01, 0.01, 0.1, 0.00001, 0.1][n] AS step, 2 AS page,
    70 * n AS box_x0, 200 + 14 * evaluation_index AS box_top,
    box_x0 + 40 AS box_x1, box_top + 10 AS box_bottom,
    role AS label, 'row' AS origin, false AS is_ocr, false AS is_doubtful, 'label' AS binding,
    [] AS qualifiers
FROM (SELECT *, unnest(range(1, 7)) AS n FROM result_rows);
