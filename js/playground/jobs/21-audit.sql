-- Distributions: What might a sample add up to?
-- An auditor draws 8 of these 20 claims at random.
-- What might they add up to, and how likely is a total
-- at least that large?
CREATE TEMP TABLE claims(amount);
INSERT INTO claims VALUES
  (5), (10), (10), (15), (15), (20), (20),
  (25), (25), (30), (35), (35), (40), (45),
  (50), (60), (70), (85), (160), (240);

WITH listed AS (
  SELECT json_group_array(amount) AS amounts
  FROM claims)
SELECT total, ways, round(p_at_least, 6) AS p_at_least
FROM listed, ksubset_totals(amounts, 8);
