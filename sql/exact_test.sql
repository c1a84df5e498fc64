-- An exact permutation test for paired data.
-- If the treatment does nothing, each difference is as likely to have the other sign. How many
-- ways of assigning signs give as large a sum?
-- Size: 500 pairs, with differences of up to 4 digits, or 40 with any.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["exact_test_input"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.exact_test_input;

-- A row per pair. Missing differences are left out.
--   difference NUMERIC
-- Darwin's, between cross- and self-fertilised maize, in eighths of an inch.
CREATE VIEW recipe_sample.exact_test_input(difference) AS
VALUES (49), (-67), (8), (16), (6), (23), (28), (41), (14), (29), (56), (24), (75), (60), (-48);

SELECT 'No table or view is named exact_test_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('exact_test_input')) = 'recipe_sample';
SELECT 'exact_test_input needs difference, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('difference')) AS n
      FROM pragma_table_xinfo('exact_test_input'))
WHERE n < 1;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.exact_test_data; DROP TABLE IF EXISTS temp.exact_test_sample;
DROP VIEW IF EXISTS temp.exact_test_problems; DROP TABLE IF EXISTS temp.exact_test_tails;
DROP TABLE IF EXISTS temp.exact_test_tally; DROP VIEW IF EXISTS temp.exact_test_result;
DROP TABLE IF EXISTS temp.exact_test_fractions;

CREATE TEMP TABLE exact_test_data(difference NUMERIC);
INSERT INTO exact_test_data
SELECT difference FROM exact_test_input WHERE trim(difference) <> '';

-- Means of three, however they were rounded, are thirds, and tie only as thirds. `denominator` is
-- the least that gives every difference to its last decimal, if that is too small to be chance and
-- the fractions are no plain decimals. `power` is ten to the number of decimals.
CREATE TEMP TABLE exact_test_fractions AS
WITH spelled AS MATERIALIZED (
    SELECT x, coalesce((
        SELECT min(value) FROM json_each('[1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8]')
        WHERE abs(x - round(x * value) / value) <= 1e-11), 1e9) AS power
    FROM (SELECT DISTINCT difference AS x FROM exact_test_data))
SELECT iif(1000000000 % e1, e1, NULL) AS denominator FROM (SELECT (
    SELECT e1 FROM ksubsets(10000, 1)
    WHERE 9 * e1 * e1 <= (SELECT max(power) FROM spelled) AND NOT EXISTS (
        SELECT 1 FROM spelled WHERE abs(x * 1.0 * e1) > 1e12
        OR abs(x * e1 - round(x * e1)) > min(0.01, e1 * iif(power < 1000, 1e-9, 1.01 / power)))
    ) AS e1);

-- Otherwise `scale` is the least power of ten that makes every difference whole, but for the noise
-- of having been computed. Failing that, up to 40 differences are made whole by `fine`, at 15
-- digits. Sums that this rounding may have parted, by `slack`, tie.
CREATE TEMP TABLE exact_test_sample AS
WITH units AS (
    SELECT min(value) AS scale FROM json_each('[1, 10, 100, 1000, 10000, 100000, 1000000]')
    WHERE (SELECT max(abs(difference - round(difference * value) / value))
                  <= min(1e-9, 1e-11 * max(abs(difference)))
                  AND max(abs(difference)) * value < 1e15 FROM exact_test_data)),
finest(fine) AS (
    SELECT CASE WHEN max(typeof(difference) = 'real')
           THEN '1e' || min(300, 14 - substr(printf('%e', total(abs(difference))), 10)) END
    FROM exact_test_data)
SELECT count(*) AS pairs, coalesce(denominator, scale) AS scale, sum(difference) AS sum,
       iif(coalesce(denominator, scale) IS NULL AND fine IS NOT NULL, count(*), 0) AS slack,
       json_group_array(coalesce(
           CAST(round(difference * coalesce(denominator, scale, fine)) AS INTEGER), difference))
       AS differences
FROM exact_test_data, exact_test_fractions, units, finest;

CREATE TEMP VIEW exact_test_problems(problem) AS
SELECT printf('a difference must be a number, not %Q', difference) FROM exact_test_data
WHERE typeof(difference) NOT IN ('integer', 'real') UNION ALL
SELECT 'round the differences to the decimals that were measured, and to at most 6'
FROM exact_test_sample WHERE pairs > 40 AND scale IS NULL;
SELECT * FROM exact_test_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM exact_test_problems;
SELECT printf('The differences are read as multiples of 1/%d.', denominator) AS note
FROM exact_test_fractions WHERE denominator;
SELECT 'There are no differences to test.' AS note FROM exact_test_sample WHERE pairs = 0;

-- Counting the ways.
-- Each subset is a choice of signs to flip. The sum grows if what is flipped totals below zero.
-- Past 62 pairs the counts are text, which SQL cannot subtract, so the total before zero is read.
CREATE TEMP TABLE exact_test_tails AS
SELECT * FROM (
    SELECT total, ways, ways_at_most, p_at_most, p_at_least
    FROM subset_totals((SELECT differences FROM exact_test_sample WHERE pairs > 62))
    WHERE total <= 0 ORDER BY total DESC LIMIT 2);

CREATE TEMP TABLE exact_test_tally AS
SELECT coalesce((SELECT ways_at_most FROM exact_test_tails WHERE total < 0), 0) AS larger,
       ways AS equal, p_at_most AS p_greater, p_at_least AS p_less
FROM exact_test_tails WHERE total = 0
UNION ALL
SELECT ways_at_most - ways, ways, p_at_most, p_at_least
FROM subset_totals((SELECT differences FROM exact_test_sample WHERE pairs <= 62)) WHERE total = 0;

-- Only a single total can be counted for 40 fine differences. So add an item x: the ways to total
-- at most 0 then grow by those in which the differences total at most -x.
UPDATE exact_test_tally
SET larger = below, equal = within - below, p_greater = 1.0 * within / (1 << pairs),
    p_less = 1 - 1.0 * below / (1 << pairs)
FROM (SELECT pairs, min(ways) AS below, max(ways) AS within FROM (
    SELECT pairs, (SELECT ways_at_most FROM subset_totals(json_insert(differences, '$[#]', x.value))
                   WHERE total = 0) - larger - equal AS ways
    FROM exact_test_sample, exact_test_tally, json_each(json_array(slack + 1, -slack)) AS x
    WHERE slack))
WHERE pairs;

-- Beyond 27 pairs, 8 decimals could round a p to 0. There a very small one keeps its digits.
CREATE TEMP VIEW exact_test_result AS
SELECT pairs, iif(scale AND typeof(sum) = 'real', round(sum, 6), sum) AS sum,
       subset_count(pairs) AS ways, larger, equal,
       iif(p_greater < 1e-6 AND pairs > 27, p_greater, round(p_greater, 8)) AS p_greater,
       iif(p_both < 1e-6 AND pairs > 27, p_both, round(p_both, 8)) AS p_two_sided
FROM exact_test_sample,
     (SELECT *, min(1.0, 2 * p_greater, 2 * p_less) AS p_both FROM exact_test_tally);

.mode box
SELECT * FROM exact_test_result;
