-- Distributions: An exact p-value
-- Did the treated plants grow more by chance? Of all
-- the ways to call 8 of the 16 treated, see what share
-- would have as large a total.
CREATE TEMP TABLE plants(treated, growth);
INSERT INTO plants VALUES
  (1, 24.3), (1, 21.8), (1, 26.1), (1, 22.9),
  (1, 25.4), (1, 19.7), (1, 27.2), (1, 23.5),
  (0, 20.6), (0, 22.4), (0, 18.9), (0, 23.1),
  (0, 19.5), (0, 21.2), (0, 24.8), (0, 17.6);

WITH trial AS (
  SELECT json_group_array(growth) AS growths,
         sum(treated) AS k,
         round(sum(treated * growth), 1) AS observed
  FROM plants)
SELECT observed, ways_at_least AS as_large,
       binomial(16, k) AS splits, p_at_least AS p_value
FROM trial, ksubset_totals(growths, k)
WHERE total = observed;
