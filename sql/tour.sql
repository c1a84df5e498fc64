-- The shortest round trip through every city.
-- With up to 12 cities, ties are all listed, and so a route and its reverse if the roads are the
-- same both ways. With more it gives one route, and a note if a shorter one may exist.
-- Size: 100 cities with a proof, or 500 without.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["tour_input", "tour_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.tour_input; DROP VIEW IF EXISTS recipe_sample.tour_settings;

-- A row per road. It serves both ways unless the way back has a row of its own.
--   origin TEXT NOT NULL, destination TEXT NOT NULL, distance NUMERIC NOT NULL
CREATE VIEW recipe_sample.tour_input(origin, destination, distance) AS
VALUES ('Ash', 'Bay', 12), ('Ash', 'Cove', 29), ('Ash', 'Dale', 22), ('Ash', 'Elm', 13),
       ('Ash', 'Ford', 24), ('Bay', 'Cove', 19), ('Bay', 'Dale', 3), ('Bay', 'Elm', 25),
       ('Bay', 'Ford', 6), ('Cove', 'Dale', 21), ('Cove', 'Elm', 23), ('Cove', 'Ford', 28),
       ('Dale', 'Elm', 4), ('Dale', 'Ford', 5), ('Elm', 'Ford', 16);

--   effort NUMERIC  -- about how many seconds to search for; 10 if not set
CREATE VIEW recipe_sample.tour_settings(effort) AS VALUES (NULL);

SELECT 'No table or view is named tour_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('tour_input')) = 'recipe_sample';
SELECT 'tour_input needs origin, destination and distance, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has,
             total(lower(name) IN ('origin', 'destination', 'distance')) AS n
      FROM pragma_table_xinfo('tour_input'))
WHERE n < 3;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.tour_roads; DROP VIEW IF EXISTS temp.tour_problems;
DROP VIEW IF EXISTS temp.tour_result; DROP TABLE IF EXISTS temp.tour_found;
DROP TABLE IF EXISTS temp.tour_cities; DROP TABLE IF EXISTS temp.tour_plan;

CREATE TEMP TABLE tour_roads(origin TEXT, destination TEXT, distance NUMERIC);
INSERT INTO tour_roads SELECT DISTINCT trim(origin), trim(destination), distance FROM tour_input;

CREATE TEMP TABLE tour_cities(id INTEGER PRIMARY KEY, city TEXT UNIQUE);
INSERT INTO tour_cities(city)
SELECT origin FROM tour_roads UNION SELECT destination FROM tour_roads ORDER BY 1;

CREATE TEMP TABLE tour_plan(n, effort NUMERIC);
INSERT INTO tour_plan
SELECT count(*), coalesce((SELECT nullif(effort, '') FROM tour_settings), 10) FROM tour_cities;

CREATE TEMP VIEW tour_problems(problem) AS
SELECT printf('effort must be a number of seconds, not %Q', effort) FROM tour_plan
WHERE typeof(effort) = 'text' OR effort <= 0 UNION ALL
SELECT DISTINCT 'a city is blank, or a row is empty' FROM tour_roads
WHERE origin IS NULL OR destination IS NULL UNION ALL
SELECT printf('%s to %s: a distance must be a number, not %Q', origin, destination, distance)
FROM tour_roads WHERE typeof(distance) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%s to %s has the distances %s', origin, destination,
              group_concat(distance, ' and '))
FROM tour_roads GROUP BY origin, destination HAVING count(*) > 1;
SELECT * FROM tour_problems LIMIT 20;
CREATE UNIQUE INDEX temp.tour_ends ON tour_roads(origin, destination);
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM tour_problems;

INSERT OR IGNORE INTO tour_roads SELECT destination, origin, distance FROM tour_roads;

SELECT printf('With so few different distances, to list every tie among %d cities may take minutes.', n)
       AS warning
FROM tour_plan WHERE n IN (11, 12) AND (SELECT count(DISTINCT distance) FROM tour_roads) < 4;

-- Searching for the shortest route.
-- The second search lists the routes that tie with the first, to 6 decimals.
CREATE TEMP TABLE tour_found AS
WITH map AS MATERIALIZED (
    SELECT steps(json_group_array(json_array(a.id, b.id, distance))) AS roads FROM tour_roads
    CROSS JOIN tour_cities AS a ON a.city = origin CROSS JOIN tour_cities AS b ON b.city = destination
    WHERE a.id <> b.id HAVING count(*)),
shortest AS MATERIALIZED (
    SELECT n, value, step_total, best_possible FROM tour_plan CROSS JOIN map
    CROSS JOIN circular_permutations(n, roads, 'lowest', top(1), effort(effort)))
SELECT value, step_total, best_possible FROM shortest WHERE n > 12
UNION ALL
SELECT tie.value, tie.step_total, tie.step_total
FROM shortest CROSS JOIN map CROSS JOIN circular_permutations(n, roads) AS tie
WHERE n <= 12 AND tie.step_total <= shortest.step_total + 1e-6
  AND round(tie.step_total, 6) <= round(shortest.step_total, 6);

SELECT printf('These roads allow no round trip through the cities %.500s.',
              (SELECT group_concat(city) FROM tour_cities)) AS note
WHERE NOT EXISTS (SELECT 1 FROM tour_found);
SELECT printf('A shorter route may exist, but none is below %.10g, which is %.2g%% less. To search '
              || 'for longer, raise effort.', best_possible,
              100.0 * (step_total - best_possible) / abs(step_total)) AS note
FROM tour_found WHERE round(best_possible, 6) < round(step_total, 6);

CREATE TEMP VIEW tour_result AS
SELECT (SELECT min(city) FROM tour_cities) AS home,
       (SELECT json_group_array(city) FROM json_each(found.value) AS stop
        CROSS JOIN tour_cities AS place ON place.id = stop.value WHERE stop.key > 0) AS route,
       round(step_total, 6) AS distance
FROM tour_found AS found;

.mode box
SELECT * FROM tour_result ORDER BY route;
