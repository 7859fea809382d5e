-- The documents that are assessed for Europe alone, by the rules that they cite or by their rows.
SELECT row_key, part_index
FROM documents
WHERE list_bool_and([regexp_matches(rule, '^(EN |1999/519)') FOR rule IN rules_cited])
UNION
SELECT row_key, part_index
FROM evaluations
GROUP BY ALL
HAVING bool_and(starts_with(method, 'eu_'))
