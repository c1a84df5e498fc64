-- Choosing the best: Fair teams
-- Three teams as even as can be, each with a keeper.
-- The spread is the strongest total less the weakest.
CREATE TEMP TABLE players(name, rating, role);
INSERT INTO players VALUES
  ('Ana', 91, NULL), ('Bo', 84, 'keeper'), ('Cy', 80, NULL),
  ('Di', 77, NULL), ('Ed', 73, NULL), ('Flo', 68, 'keeper'),
  ('Gil', 66, NULL), ('Hal', 59, NULL), ('Ivy', 55, NULL),
  ('Jo', 52, NULL), ('Kit', 47, 'keeper'), ('Lu', 38, NULL);

WITH squad AS (
  SELECT json_group_array(name) AS names,
         json_group_array(rating) AS ratings,
         json_group_array(role) AS roles
  FROM players)
SELECT value AS teams, totals, spread
FROM squad,
  groupings(names, 3, ratings, at_least(1, roles),
            'balanced', top(150));
