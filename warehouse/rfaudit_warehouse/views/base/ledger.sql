-- Every number on the exposure pages, in reading order, and how it is accounted for.
-- `text` is as printed; `value` and `unit` are set where it was read as a quantity. `label` is its
-- header or the words before it, and `place` what it is printed in. `account` is `used`, `repeat`,
-- `declared`, `rule_text`, `not_a_quantity` or `unexplained`, for the `reason` given.
-- `evaluation_indexes` are the rows beside which an unexplained number stands.
WITH listed AS (SELECT row_key, sha256, from_json(entries, '["JSON"]') AS list FROM ledgers),
numbered AS (
    SELECT row_key, sha256, unnest(range(len(list))) AS entry_index, unnest(list) AS entry
    FROM listed
)
SELECT
    row_key, sha256, entry_index,
    (entry ->> 0)::INTEGER AS page,
    (entry ->> '$[1][0]')::DOUBLE AS box_x0,
    (entry ->> '$[1][1]')::DOUBLE AS box_top,
    (entry ->> '$[1][2]')::DOUBLE AS box_x1,
    (entry ->> '$[1][3]')::DOUBLE AS box_bottom,
    entry ->> 2 AS text,
    entry ->> 3 AS label,
    entry ->> 4 AS place,
    entry ->> 5 AS account,
    entry ->> 6 AS reason,
    (entry -> 7)::INTEGER[] AS evaluation_indexes,
    (entry ->> 8)::DOUBLE AS value,
    entry ->> 9 AS unit,
    (entry ->> 10)::INTEGER AS part_index
FROM numbered
