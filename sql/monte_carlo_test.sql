-- A permutation test for two groups. If the treatment does nothing, any k of the measurements
-- could have been the treated ones. How often does a random k sum to as much as the real k?
-- Draws never repeat, so with enough of them the test is exact.
.bail on

-- Input: a row per measurement, with treated 1 or 0. These are dried plant weights, groups trt2
-- and ctrl of the PlantGrowth data in R (from Dobson, An Introduction to Statistical Modelling).
CREATE TEMP VIEW IF NOT EXISTS monte_carlo_input(treated, measurement) AS
VALUES (1, 6.31), (1, 5.12), (1, 5.54), (1, 5.50), (1, 5.37),
       (1, 5.29), (1, 4.92), (1, 6.15), (1, 5.80), (1, 5.26),
       (0, 4.17), (0, 5.58), (0, 5.18), (0, 6.11), (0, 4.50),
       (0, 4.61), (0, 5.17), (0, 4.53), (0, 5.33), (0, 5.14);
CREATE TEMP VIEW IF NOT EXISTS monte_carlo_settings(draws, seed) AS VALUES (9999, 1);

CREATE TEMP TABLE monte_carlo_data(
    treated INTEGER NOT NULL CONSTRAINT "treated must be 1 or 0" CHECK (treated IN (0, 1)),
    measurement NUMERIC
    CONSTRAINT "a measurement must be a number" CHECK (typeof(measurement) IN ('integer', 'real')));
INSERT INTO monte_carlo_data
SELECT treated, measurement FROM monte_carlo_input
WHERE trim(measurement) <> ''  -- leaves out missing ones
ORDER BY CAST(treated AS INTEGER) DESC;

CREATE TEMP VIEW monte_carlo_result AS
WITH sample AS (
    SELECT count(*) AS n, sum(treated) AS k, json_group_array(measurement) AS measurements
    FROM monte_carlo_data),
-- The treated come first, so they are rank 0. Unlike sum(), its total adds decimals exactly.
observed AS MATERIALIZED (
    SELECT sample.*, total AS treated_sum FROM sample, ksubsets(measurements, k) WHERE rank = 0),
tally AS (
    SELECT k AS treated, n - k AS controls, binomial(n, k) AS ways,
           count(*) AS draws, sum(total >= treated_sum) AS as_large
    FROM observed, monte_carlo_settings AS settings, ksubsets(measurements, k, 'shuffle', seed)
    WHERE rank < settings.draws)
-- A sample counts the observed split as one more draw, so that p is never 0.
SELECT *, round(iif(draws = ways, 1.0 * as_large / draws, (as_large + 1.0) / (draws + 1)), 8)
          AS p_greater
FROM tally;

.mode box
SELECT * FROM monte_carlo_result;
