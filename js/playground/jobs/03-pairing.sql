-- Choosing the best: Pair a tournament round
-- Pair players of like scores, with no rematch.
-- The items are games, each labelled with its players.
CREATE TEMP TABLE players(name, score, met);
INSERT INTO players VALUES
  ('Ana', 6, 'Bo'), ('Bo', 5, 'Ana'),
  ('Cy', 5, 'Ed'), ('Di', 4, 'Flo'),
  ('Ed', 3, 'Cy'), ('Flo', 3, 'Di'),
  ('Gil', 1, 'Hal'), ('Hal', 0, 'Gil');

WITH allowed AS (
  SELECT json_group_array(json_array(a.name, b.name)) AS games,
         json_group_array(abs(a.score - b.score)) AS gaps
  FROM players a JOIN players b
    ON a.name < b.name AND a.met <> b.name)
SELECT value AS round, total AS score_gaps
FROM allowed,
  ksubsets(games, 4, gaps, exactly(1, games),
           'lowest', top(150));
