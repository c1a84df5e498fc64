-- Distributions: The sum of a lottery draw
-- Six balls from 49: how many draws have each sum?
SELECT total, ways, p_at_most
FROM ksubset_totals(49, 6);
