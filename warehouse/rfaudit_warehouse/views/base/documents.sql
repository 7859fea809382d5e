-- One row for each exhibit or other document: a file, or each of its parts if it has some.
-- It has the columns of `parts`. Join it on `row_key` and `part_index`.
SELECT
    * EXCLUDE (hit_limit, run_id, reader_version, rules_version, vocabulary_sha256),
    0 AS part_index, '' AS name, '' AS attachment, 1 AS first_page
FROM exhibits
WHERE row_key NOT IN (SELECT row_key FROM parts)
UNION ALL BY NAME
SELECT * FROM parts
