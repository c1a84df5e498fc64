-- Listing and sampling: A gift exchange
-- Everyone gives a gift, and nobody to themselves.
-- Change the seed, 2024, for another draw.
WITH party(people) AS (
  VALUES ('["Ana", "Bo", "Cy", "Di", "Ed", "Flo"]')),
draw AS (
  SELECT people, value AS receivers
  FROM party, derangements(people, 'shuffle', 2024, top(1)))
SELECT giver.value AS giver, receivers ->> key AS receiver
FROM draw, json_each(people) AS giver;
