-- How many exhibits use each method, by year of the report.
-- `share` is of that year's exhibits from which a row was read. One exhibit can use several methods.
WITH uses AS (SELECT DISTINCT year, method, row_key, part_index FROM evaluations),
years AS (SELECT year, count(DISTINCT (row_key, part_index)) AS total FROM uses GROUP BY year)
SELECT uses.year, method, count(*) AS exhibits, count(*) / total AS share
FROM uses
JOIN years ON uses.year IS NOT DISTINCT FROM years.year
GROUP BY uses.year, method, total
ORDER BY uses.year, exhibits DESC, method
