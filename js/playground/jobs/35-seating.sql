-- Listing and sampling: A fair seating
-- Five random seatings round a table, in which nobody
-- sits next to someone from their own home.
CREATE TEMP TABLE guests(name, home);
INSERT INTO guests VALUES
  ('Ana', 1), ('Bo', 1), ('Cy', 1), ('Di', 2),
  ('Ed', 2), ('Flo', 3), ('Gil', 3), ('Hal', 4);

WITH party AS (
  SELECT json_group_array(name) AS names,
         json_group_array(home) AS homes
  FROM guests)
SELECT value AS seating
FROM party, circular_permutations(names, apart(homes),
                                  'sample', 7, top(5));
