-- Choosing the best: The shortest tour
-- A round trip through every town, along a street grid.
CREATE TEMP TABLE towns(name, x, y);
INSERT INTO towns VALUES
  ('Ash', 0, 0), ('Bay', 9, 1), ('Cove', 2, 7), ('Dale', 12, 6),
  ('Elm', 5, 3), ('Ford', 7, 10), ('Glen', 1, 12);

WITH map AS (
  SELECT (SELECT json_group_array(name) FROM towns) AS names,
         json_group_array(json_array(a.name, b.name,
           abs(a.x - b.x) + abs(a.y - b.y))) AS roads
  FROM towns a JOIN towns b ON a.name <> b.name)
SELECT value AS tour, step_total AS distance
FROM map, circular_permutations(names, steps(roads),
                                'lowest', top(150));
