-- The exact p, from every way to trade some of the treated for as many controls. A full run must
-- equal it, and a sample must come within four standard errors.
CREATE TEMP TABLE truth AS
WITH RECURSIVE data AS MATERIALIZED (
    SELECT row_number() OVER () AS i, treated + 0 AS side, round(100 * measurement) AS x
    FROM monte_carlo_input WHERE measurement IS NOT NULL AND measurement <> ''),
picks(side, last, k, s) AS (
    VALUES (0, 0, 0, 0), (1, 0, 0, 0)
    UNION ALL
    SELECT p.side, i, k + 1, s + x FROM picks p JOIN data d ON d.side = p.side AND i > last)
SELECT count(*) AS splits, avg(joining.s >= leaving.s) AS p
FROM picks joining JOIN picks leaving USING (k) WHERE joining.side = 0 AND leaving.side = 1;

CREATE TEMP VIEW actual AS
SELECT ways, draws,
       iif(draws = splits, p_greater = round(p, 8),
           (p_greater - p) * (p_greater - p) < 16 * p * (1 - p) / draws)
FROM monte_carlo_result, truth;
CREATE TEMP VIEW expected AS
SELECT splits, min(draws, splits), 1 FROM truth, monte_carlo_settings;
