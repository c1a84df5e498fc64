-- An exact permutation test for paired data. If the treatment does nothing, each difference is as
-- likely to have the other sign. How many ways of assigning signs give as large a sum?
.bail on

-- Input: a row per pair. Round differences that you compute, or ties are lost in the last digit.
-- These are Darwin's, between cross- and self-fertilised maize, in eighths of an inch.
CREATE TEMP VIEW IF NOT EXISTS exact_test_input(difference) AS
VALUES (49), (-67), (8), (16), (6), (23), (28), (41), (14), (29), (56), (24), (75), (60), (-48);

CREATE TEMP TABLE exact_test_data(
    difference NUMERIC
    CONSTRAINT "a difference must be a number" CHECK (typeof(difference) IN ('integer', 'real')));
INSERT INTO exact_test_data
SELECT difference FROM exact_test_input WHERE trim(difference) <> '';  -- leaves out missing ones

-- Each subset is a choice of signs to flip. The sum grows if what is flipped totals below zero.
CREATE TEMP VIEW exact_test_result AS
WITH sample AS (
    SELECT count(*) AS pairs, sum(difference) AS sum, json_group_array(difference) AS differences
    FROM exact_test_data),
tally AS (
    SELECT pairs, sum, count(*) AS ways, sum(total < 0) AS larger, sum(total = 0) AS equal
    FROM sample, subsets(differences))
SELECT *,
       round(1.0 * (larger + equal) / ways, 8) AS p_greater,
       round(min(1.0, 2.0 * min(larger + equal, ways - larger) / ways), 8) AS p_two_sided
FROM tally;

.mode box
SELECT * FROM exact_test_result;
