-- Choosing the best: Cutting stock
-- Cut these pieces from as few bars of 6,000 as possible.
-- No answer can have fewer bars than best_possible.
CREATE TEMP TABLE pieces(length);
INSERT INTO pieces VALUES
  (3000), (3000), (2400), (2400), (2400), (1800),
  (1200), (1000), (800);

WITH job AS (
  SELECT json_group_array(length) AS lengths FROM pieces)
SELECT value AS bars, size, best_possible
FROM job, bin_packings(lengths, sum_at_most(6000, lengths),
                       'fewest', top(1), effort(1));
