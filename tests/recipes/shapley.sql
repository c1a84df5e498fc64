-- The definition: walks every order of joining and averages what each newcomer adds.
CREATE TEMP VIEW actual AS SELECT * FROM shapley_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE members AS MATERIALIZED (
    SELECT name, 1 << row_number() OVER () AS bit
    FROM (SELECT DISTINCT value AS name FROM shapley_input, json_each(coalition))),
worths AS MATERIALIZED (
    SELECT (SELECT total(bit) FROM json_each(coalition) JOIN members ON name = value) AS bits, worth
    FROM shapley_input),
orders(present, worth, gains) AS (
    SELECT 0, total(worth), '{}' FROM worths WHERE bits = 0
    UNION ALL
    SELECT present | bit, w.worth, json_insert(gains, '$.' || name, w.worth - o.worth)
    FROM orders o JOIN members ON present & bit = 0 JOIN worths w ON bits = present | bit)
SELECT key, round(avg(value), 6) FROM orders, json_each(gains)
WHERE present = (SELECT sum(bit) FROM members) GROUP BY key;
