-- Distributions: The odds of a hand
-- A deck of 60 has 24 lands. How many hands of 7
-- have two, three or four of them?
WITH deck AS (
  SELECT json_group_array(iif(e1 <= 24, 'land', NULL)) AS kinds
  FROM ksubsets(60, 1))
SELECT ksubset_count(60, 7, at_least(2, kinds),
                     at_most(4, kinds)) AS hands,
       binomial(60, 7) AS all_hands
FROM deck;
