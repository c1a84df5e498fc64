-- Listing and sampling: A shuffled deck as one number
-- Each order of 52 cards has a rank below 52!, exact
-- to its last digit. The rank gives the deck back.
WITH dealt AS (
  SELECT value AS deck, perm_lex_rank(52, value) AS number
  FROM permutations(52, 'shuffle', 7, top(1)))
SELECT 'deck' AS step, deck AS result FROM dealt
UNION ALL SELECT 'rank', number FROM dealt
UNION ALL SELECT 'unranked', perm_lex_unrank(52, number) FROM dealt
UNION ALL SELECT '52!', factorial(52);
