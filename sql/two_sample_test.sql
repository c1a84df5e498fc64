-- An exact permutation test for two independent samples, on values or on ranks.
-- If the treatment does nothing, any k of the measurements could have been the first sample. How
-- many of those choices have as extreme a sum? On ranks this is the Wilcoxon-Mann-Whitney test,
-- and tied measurements share their average rank.
-- Size: 100 measurements in each sample if they have 3 digits, 12 with any, and 150 on ranks.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["two_sample_test_input", "two_sample_test_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.two_sample_test_input;
DROP VIEW IF EXISTS recipe_sample.two_sample_test_settings;

-- A row per measurement, with the name of its sample. Missing measurements are left out.
--   sample TEXT COLLATE NOCASE NOT NULL, measurement NUMERIC
-- Dried plant weights: two groups of the PlantGrowth data in R (from Dobson, An Introduction to
-- Statistical Modelling).
CREATE VIEW recipe_sample.two_sample_test_input(sample, measurement) AS
SELECT 'trt2', value FROM json_each('[6.31, 5.12, 5.54, 5.5, 5.37, 5.29, 4.92, 6.15, 5.8, 5.26]')
UNION ALL
SELECT 'ctrl', value FROM json_each('[4.17, 5.58, 5.18, 6.11, 4.5, 4.61, 5.17, 4.53, 5.33, 5.14]');

--   ranks BOOLEAN NOT NULL,  -- 1 to test the ranks, 0 the values
--   first TEXT,              -- with second, the two samples to compare, if there are more
--   second TEXT              -- the sample to compare the first with
CREATE VIEW recipe_sample.two_sample_test_settings(ranks) AS VALUES (0);

SELECT 'No table or view is named two_sample_test_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('two_sample_test_input')) = 'recipe_sample';
SELECT 'two_sample_test_input needs sample and measurement, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('sample', 'measurement')) AS n
      FROM pragma_table_xinfo('two_sample_test_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.two_sample_test_data; DROP TABLE IF EXISTS temp.two_sample_test_rules;
DROP TABLE IF EXISTS temp.two_sample_test_scores; DROP TABLE IF EXISTS temp.two_sample_test_scale;
DROP VIEW IF EXISTS temp.two_sample_test_problems;
DROP TABLE IF EXISTS temp.two_sample_test_observed; DROP TABLE IF EXISTS temp.two_sample_test_tails;
DROP VIEW IF EXISTS temp.two_sample_test_result;
DROP TABLE IF EXISTS temp.two_sample_test_fractions;

CREATE TEMP TABLE two_sample_test_data(sample TEXT COLLATE NOCASE, measurement NUMERIC);
INSERT INTO two_sample_test_data
SELECT trim(sample), measurement FROM two_sample_test_input WHERE trim(measurement) <> '';

CREATE TEMP TABLE two_sample_test_rules(ranks NUMERIC, first TEXT, second TEXT, samples);
INSERT INTO two_sample_test_rules
SELECT ranks, nullif(trim(first), ''), nullif(trim(second), ''),
       (SELECT group_concat(DISTINCT sample) FROM two_sample_test_data)
FROM (SELECT 1) LEFT JOIN (SELECT * FROM two_sample_test_settings
                           NATURAL LEFT JOIN (SELECT NULL AS first, NULL AS second)) LIMIT 1;
DELETE FROM two_sample_test_data
WHERE sample <> (SELECT first FROM two_sample_test_rules)
  AND sample <> (SELECT second FROM two_sample_test_rules) AND sample <> '';

-- Ranks are taken at 12 digits, so that noise in computed measurements breaks no tie.
CREATE TEMP TABLE two_sample_test_scores AS
SELECT sample, sample = coalesce(first, (SELECT max(sample) FROM two_sample_test_data
                                         WHERE sample IS NOT second)) AS is_first,
       iif(ranks, (rank() OVER by_size + count(*) OVER by_size) / 2.0, measurement) AS score
FROM two_sample_test_data, two_sample_test_rules
WINDOW by_size AS (ORDER BY iif(typeof(measurement) = 'real',
                                printf('%.12g', measurement) + 0, measurement));

-- Means of three, however they were rounded, are thirds, and tie only as thirds. `denominator` is
-- the least that gives every score to its last decimal, if that is too small to be chance and
-- the fractions are no plain decimals. `power` is ten to the number of decimals.
CREATE TEMP TABLE two_sample_test_fractions AS
WITH spelled AS MATERIALIZED (
    SELECT x, coalesce((
        SELECT min(value) FROM json_each('[1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8]')
        WHERE abs(x - round(x * value) / value) <= 1e-11), 1e9) AS power
    FROM (SELECT DISTINCT score AS x FROM two_sample_test_scores))
SELECT iif(1000000000 % e1, e1, NULL) AS denominator FROM (SELECT (
    SELECT e1 FROM ksubsets(10000, 1)
    WHERE 9 * e1 * e1 <= (SELECT max(power) FROM spelled) AND NOT EXISTS (
        SELECT 1 FROM spelled WHERE abs(x * 1.0 * e1) > 1e12
        OR abs(x * e1 - round(x * e1)) > min(0.01, e1 * iif(power < 1000, 1e-9, 1.01 / power)))
    ) AS e1);

-- Otherwise, the least power of ten that makes every score whole. If none does, and the ways are
-- few, scores are taken to 14 digits. Sums that this rounding may have parted, by `slack`, tie.
CREATE TEMP TABLE two_sample_test_scale AS
WITH short AS (
    SELECT min(value) AS scale FROM json_each('[1, 10, 100, 1000, 10000, 100000, 1000000]')
    WHERE (SELECT max(abs(score - round(score * value) / value))
                  <= min(1e-9, 1e-11 * max(abs(score)))
                  AND max(abs(score)) * value < 1e15 FROM two_sample_test_scores)),
sizes AS (
    SELECT count(*) AS n, sum(is_first) AS k,
           '1e' || min(300, 13 - substr(printf('%e', total(abs(score))), 10)) AS fine
    FROM two_sample_test_scores)
SELECT coalesce(denominator, scale,
                CASE WHEN n <= 1000 AND binomial(n, k) + 0 < 3e6 THEN fine + 0.0 END) AS scale,
       iif(denominator OR scale, 0, 2 * min(k, n - k)) AS slack
FROM two_sample_test_fractions, short, sizes;

CREATE TEMP VIEW two_sample_test_problems(problem) AS
SELECT printf('ranks must be 1 or 0, not %Q', ranks) FROM two_sample_test_rules
WHERE ranks IS NULL OR ranks NOT IN (0, 1) UNION ALL
SELECT printf('a measurement must be a number, not %Q', measurement) FROM two_sample_test_data
WHERE typeof(measurement) NOT IN ('integer', 'real') UNION ALL
SELECT printf('the measurement %s has no sample', measurement) FROM two_sample_test_data
WHERE coalesce(sample, '') = '' UNION ALL
SELECT printf('there is no sample %Q among %.200s', value, samples)
FROM two_sample_test_rules, json_each(json_array(first, second))
WHERE value IS NOT NULL AND NOT EXISTS (SELECT 1 FROM two_sample_test_data WHERE sample = value)
UNION ALL
SELECT printf('there must be 2 samples, not %d: %.200s', n, names)
       || iif(n > 2, '. Choose two with the settings first and second, as in --set first=NAME', '')
FROM (SELECT count(DISTINCT sample) AS n, group_concat(DISTINCT sample) AS names
      FROM two_sample_test_data)
WHERE n <> 2 UNION ALL
SELECT 'round the measurements to the digits that were measured, and to at most 6 decimals; or set '
       || 'ranks to 1; or use the recipe monte_carlo_test'
FROM two_sample_test_scale WHERE scale IS NULL AND EXISTS (SELECT 1 FROM two_sample_test_data);
SELECT * FROM two_sample_test_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM two_sample_test_problems;
SELECT printf('The measurements are read as multiples of 1/%d.', denominator) AS note
FROM two_sample_test_fractions WHERE denominator;

-- In whole numbers, a total's distance from the expected one, k * everything / n, is exact.
CREATE TEMP TABLE two_sample_test_observed AS
SELECT max(sample) FILTER (WHERE is_first) AS first,
       max(sample) FILTER (WHERE NOT is_first) AS second,
       count(*) AS n, sum(is_first) AS k, json_group_array(whole) AS scores,
       sum(whole) AS everything, sum(whole * is_first) AS seen, scale, slack
FROM (SELECT *, CAST(round(score * scale) AS INTEGER) AS whole
      FROM two_sample_test_scores, two_sample_test_scale);

-- Counting the ways.
CREATE TEMP TABLE two_sample_test_tails AS
SELECT max(p_at_least) FILTER (WHERE total >= seen - slack) AS p_greater,
       max(p_at_most) FILTER (WHERE total <= seen + slack) AS p_less,
       min(1.0, coalesce(max(p_at_least) FILTER (WHERE n * total - k * everything >= far), 0)
              + coalesce(max(p_at_most) FILTER (WHERE k * everything - n * total >= far), 0))
       AS p_two_sided
FROM (SELECT *, abs(n * seen - k * everything) - n * slack AS far FROM two_sample_test_observed),
     ksubset_totals(scores, k);

CREATE TEMP VIEW two_sample_test_result AS
SELECT first, second, k AS n_first, n - k AS n_second, 1.0 * seen / scale AS sum,
       iif(slack, 1.0 * k * everything / n / scale, round(1.0 * k * everything / n / scale, 6))
       AS expected,
       printf('%.8g', p_greater) + 0.0 AS p_greater, printf('%.8g', p_less) + 0.0 AS p_less,
       printf('%.8g', p_two_sided) + 0.0 AS p_two_sided
FROM two_sample_test_observed, two_sample_test_tails;

.mode box
SELECT * FROM two_sample_test_result;
