-- Listing and sampling: Orders of tasks
-- Every order in which each task follows the one it needs.
CREATE TEMP TABLE tasks(name, need);
INSERT INTO tasks VALUES
  ('shop', NULL), ('chop', 'shop'), ('fry', 'chop'),
  ('boil', NULL), ('drain', 'boil');

WITH plan AS (
  SELECT json_group_array(name) AS names,
         json_group_array(need) AS needs
  FROM tasks)
SELECT value AS tasks
FROM plan, permutations(names, requires(needs, names));
