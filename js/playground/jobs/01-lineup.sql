-- Choosing the best: The best lineups under a budget
-- The best five-a-side teams that cost at most 330:
-- in formation, with no more than two from a club.
CREATE TEMP TABLE players(name, role, club, cost, points);
INSERT INTO players VALUES
  ('Ana', 'GK', 'Ash', 55, 48), ('Bo', 'GK', 'Bay', 45, 39),
  ('Cy', 'GK', 'Elm', 40, 31), ('Di', 'DEF', 'Ash', 70, 66),
  ('Ed', 'DEF', 'Ash', 60, 58), ('Flo', 'DEF', 'Bay', 55, 47),
  ('Gil', 'DEF', 'Elm', 45, 41), ('Hal', 'DEF', 'Elm', 40, 28),
  ('Ivy', 'MID', 'Ash', 105, 97), ('Jo', 'MID', 'Bay', 80, 76),
  ('Kit', 'MID', 'Elm', 65, 54), ('Lu', 'MID', 'Bay', 50, 44),
  ('Max', 'FWD', 'Bay', 120, 108), ('Nia', 'FWD', 'Ash', 90, 85),
  ('Oz', 'FWD', 'Elm', 70, 62), ('Pia', 'FWD', 'Elm', 55, 43);

WITH pool AS (
  SELECT json_group_array(name) AS names,
         json_group_array(points) AS scores,
         json_group_array(cost) AS costs,
         json_group_array(role) AS roles,
         json_group_array(club) AS clubs
  FROM players)
SELECT value AS team, total AS points, total2 AS cost
FROM pool, ksubsets(names, 5, scores, costs,
  exactly('{"GK":1, "DEF":2, "MID":1, "FWD":1}', roles),
  at_most(2, clubs), sum_at_most(330, costs),
  'highest', top(150));
