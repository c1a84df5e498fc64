-- Adds and subtracts each difference in turn, in whole hundredths.
CREATE TEMP VIEW actual AS
SELECT pairs, ways, larger, equal, p_greater, p_two_sided FROM exact_test_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE data AS MATERIALIZED (
    SELECT row_number() OVER () AS i, round(100 * difference) AS d FROM exact_test_input
    WHERE difference IS NOT NULL AND difference <> ''),
observed(n, seen) AS (SELECT count(*), sum(d) FROM data),
signed(used, s) AS (
    VALUES (0, 0)
    UNION ALL SELECT i, s + d FROM signed JOIN data ON i = used + 1
    UNION ALL SELECT i, s - d FROM signed JOIN data ON i = used + 1)
SELECT n, count(*), sum(s > seen), sum(s = seen), round(avg(s >= seen), 8),
       round(avg(abs(s) >= abs(seen)), 8)
FROM observed JOIN signed ON used = n;
