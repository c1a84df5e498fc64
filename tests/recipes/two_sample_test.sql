-- Counts the sums of every choice of k, one measurement at a time, in whole hundredths.
CREATE TEMP VIEW actual AS
SELECT n_first, round(p_greater, 6), round(p_less, 6), round(p_two_sided, 6)
FROM two_sample_test_result;
CREATE TEMP TABLE scored AS
WITH given AS (
    SELECT lower(sample) AS sample, round(100 * measurement) AS x FROM two_sample_test_input
    WHERE measurement IS NOT NULL)
SELECT sample = (SELECT max(sample) FROM given) AS is_first,
       iif(ranks, (SELECT sum(o.x < g.x) + sum(o.x <= g.x) FROM given o), x) AS x
FROM given g, two_sample_test_settings;
CREATE TEMP VIEW expected AS
WITH RECURSIVE picks(side, last, size, s) AS (
    VALUES (0, 0, 0, 0), (1, 0, 0, 0)
    UNION ALL
    SELECT side, d.rowid, size + 1, s + x FROM picks JOIN scored d ON is_first = side
    WHERE d.rowid > last),
sums AS MATERIALIZED (SELECT side, size, s, count(*) AS ways FROM picks GROUP BY 1, 2, 3),
observed(n, k, seen, whole) AS (
    SELECT count(*), sum(is_first), sum(is_first * x), sum(x) FROM scored),
splits AS (
    SELECT observed.*, a.s + b.s AS s, 1.0 * a.ways * b.ways AS ways
    FROM observed, sums a, sums b WHERE a.side = 0 AND b.side = 1 AND a.size + b.size = k)
SELECT k, round(sum(ways * (s >= seen)) / sum(ways), 6),
       round(sum(ways * (s <= seen)) / sum(ways), 6),
       round(sum(ways * (abs(n * s - k * whole) >= abs(n * seen - k * whole))) / sum(ways), 6)
FROM splits;
