-- A permutation test for two groups, by sampling.
-- If the treatment does nothing, any k of the measurements could have been the treated ones. How
-- often does a random k sum to as much as the real k? Draws never repeat, so with enough of them
-- the test is exact.
-- Size: 1,000 measurements and 9,999 draws.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["monte_carlo_input", "monte_carlo_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.monte_carlo_input;
DROP VIEW IF EXISTS recipe_sample.monte_carlo_settings;

-- A row per measurement, with treated 1 or 0. Missing measurements are left out.
--   treated BOOLEAN NOT NULL, measurement NUMERIC
-- Dried plant weights: groups trt2 and ctrl of the PlantGrowth data in R (from Dobson, An
-- Introduction to Statistical Modelling).
CREATE VIEW recipe_sample.monte_carlo_input(treated, measurement) AS
VALUES (1, 6.31), (1, 5.12), (1, 5.54), (1, 5.50), (1, 5.37),
       (1, 5.29), (1, 4.92), (1, 6.15), (1, 5.80), (1, 5.26),
       (0, 4.17), (0, 5.58), (0, 5.18), (0, 6.11), (0, 4.50),
       (0, 4.61), (0, 5.17), (0, 4.53), (0, 5.33), (0, 5.14);

--   draws INTEGER NOT NULL,  -- how many splits to try
--   seed INTEGER NOT NULL    -- another seed tries others
CREATE VIEW recipe_sample.monte_carlo_settings(draws, seed) AS VALUES (9999, 1);

SELECT 'No table or view is named monte_carlo_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('monte_carlo_input')) = 'recipe_sample';
SELECT 'monte_carlo_input needs treated and measurement, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('treated', 'measurement')) AS n
      FROM pragma_table_xinfo('monte_carlo_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.monte_carlo_data; DROP VIEW IF EXISTS temp.monte_carlo_result;
DROP VIEW IF EXISTS temp.monte_carlo_problems; DROP TABLE IF EXISTS temp.monte_carlo_fractions;

CREATE TEMP TABLE monte_carlo_data(treated INTEGER, measurement NUMERIC);
INSERT INTO monte_carlo_data
SELECT treated, measurement FROM monte_carlo_input
WHERE trim(measurement) <> ''  -- leaves out missing ones
ORDER BY CAST(treated AS INTEGER) DESC;

CREATE TEMP VIEW monte_carlo_problems(problem) AS
SELECT printf('treated must be 1 or 0, not %Q', treated) FROM monte_carlo_data
WHERE treated IS NULL OR treated NOT IN (0, 1) UNION ALL
SELECT printf('a measurement must be a number, not %Q', measurement) FROM monte_carlo_data
WHERE typeof(measurement) NOT IN ('integer', 'real');
SELECT * FROM monte_carlo_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM monte_carlo_problems;
SELECT 'There is nothing to test: it needs both treated and controls, and at least 1 draw.' AS note
FROM monte_carlo_settings
WHERE draws + 0 < 1 OR (SELECT count(DISTINCT treated) FROM monte_carlo_data) < 2;

-- Means of three, however they were rounded, are thirds, and tie only as thirds. `denominator` is
-- the least that gives every measurement to its last decimal, if that is too small to be chance and
-- the fractions are no plain decimals. `power` is ten to the number of decimals.
CREATE TEMP TABLE monte_carlo_fractions AS
WITH spelled AS MATERIALIZED (
    SELECT x, coalesce((
        SELECT min(value) FROM json_each('[1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8]')
        WHERE abs(x - round(x * value) / value) <= 1e-11), 1e9) AS power
    FROM (SELECT DISTINCT measurement AS x FROM monte_carlo_data))
SELECT iif(1000000000 % e1, e1, NULL) AS denominator FROM (SELECT (
    SELECT e1 FROM ksubsets(10000, 1)
    WHERE 9 * e1 * e1 <= (SELECT max(power) FROM spelled) AND NOT EXISTS (
        SELECT 1 FROM spelled WHERE abs(x * 1.0 * e1) > 1e12
        OR abs(x * e1 - round(x * e1)) > min(0.01, e1 * iif(power < 1000, 1e-9, 1.01 / power)))
    ) AS e1);
SELECT printf('The measurements are read as multiples of 1/%d.', denominator) AS note
FROM monte_carlo_fractions WHERE denominator;
SELECT printf('%,d draws from %,d measurements will take minutes or more.', draws, n) AS warning
FROM monte_carlo_settings, (SELECT count(*) AS n, total(treated) AS k FROM monte_carlo_data)
WHERE min(draws + 0, iif(n < 60, binomial(n, CAST(k AS INTEGER)), 9e999)) * n > 5e8;

-- Measurements of more than 6 decimals are summed in floating point, where `slack` keeps the ties.
CREATE TEMP VIEW monte_carlo_result AS
WITH sample AS (
    SELECT count(*) AS n, sum(treated) AS k,
           json_group_array(coalesce(round(measurement * denominator), measurement))
           AS measurements,
           iif(denominator IS NULL AND max(measurement <> round(measurement, 6)),
               1e-14 * total(abs(measurement)), 0) AS slack
    FROM monte_carlo_data, monte_carlo_fractions),
-- The treated come first, so they are rank 0. Unlike sum(), its total adds decimals exactly.
observed AS MATERIALIZED (
    SELECT sample.*, total AS treated_sum FROM sample, ksubsets(measurements, k, top(1))),
tally AS (
    SELECT k AS treated, n - k AS controls, binomial(n, k) AS ways,
           count(*) AS draws, sum(total >= treated_sum - slack) AS as_large
    FROM observed, monte_carlo_settings AS settings,
         ksubsets(measurements, k, 'shuffle', seed, top(max(0, settings.draws + 0))))
-- A sample counts the observed split as one more draw, so that p is never 0.
SELECT *, round(iif(draws = ways, 1.0 * as_large / draws, (as_large + 1.0) / (draws + 1)), 8)
          AS p_greater
FROM tally;

.mode box
SELECT * FROM monte_carlo_result;
