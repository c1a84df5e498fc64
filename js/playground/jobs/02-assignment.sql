-- Choosing the best: Assign people to tasks
-- Give each person one task and each task one person,
-- in the fewest hours. The items are the allowed pairs.
CREATE TEMP TABLE offers(person, task, hours);
INSERT INTO offers VALUES
  ('Ana', 'design', 9), ('Ana', 'build', 12), ('Ana', 'test', 7),
  ('Bo', 'design', 6), ('Bo', 'build', 14), ('Bo', 'ship', 7),
  ('Cy', 'build', 8), ('Cy', 'test', 4), ('Cy', 'ship', 8),
  ('Di', 'design', 7), ('Di', 'test', 9), ('Di', 'ship', 4);

WITH lists AS (
  SELECT json_group_array(person || ': ' || task) AS pairs,
         json_group_array(hours) AS times,
         json_group_array(person) AS people,
         json_group_array(task) AS tasks
  FROM offers)
SELECT value AS plan, total AS hours
FROM lists, ksubsets(pairs, 4, times,
  exactly(1, people), exactly(1, tasks), 'lowest', top(150));
