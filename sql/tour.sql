-- The shortest round trip through every city.
-- Ties are all listed, and so a route and its reverse if the roads are the same both ways.
-- Size: 10 cities. It tries all (n - 1)! routes.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["tour_input"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.tour_input;

-- A row per road. It serves both ways unless the way back has a row of its own.
--   origin TEXT NOT NULL, destination TEXT NOT NULL, distance NUMERIC NOT NULL
CREATE VIEW recipe_sample.tour_input(origin, destination, distance) AS
VALUES ('Ash', 'Bay', 12), ('Ash', 'Cove', 29), ('Ash', 'Dale', 22), ('Ash', 'Elm', 13),
       ('Ash', 'Ford', 24), ('Bay', 'Cove', 19), ('Bay', 'Dale', 3), ('Bay', 'Elm', 25),
       ('Bay', 'Ford', 6), ('Cove', 'Dale', 21), ('Cove', 'Elm', 23), ('Cove', 'Ford', 28),
       ('Dale', 'Elm', 4), ('Dale', 'Ford', 5), ('Elm', 'Ford', 16);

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

CREATE TEMP TABLE tour_roads(origin TEXT, destination TEXT, distance NUMERIC);
INSERT INTO tour_roads SELECT DISTINCT trim(origin), trim(destination), distance FROM tour_input;

CREATE TEMP VIEW tour_problems(problem) AS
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

-- A loop is as long from any start, so fix the first city and permute the others.
CREATE TEMP VIEW tour_result AS
WITH start AS (SELECT min(origin) AS home FROM tour_roads),
cities AS (
    SELECT home, json_group_array(DISTINCT origin) AS others
    FROM start, tour_roads WHERE origin <> home),
tours AS (
    SELECT home, route.value AS route,
           (SELECT iif(count(*) > route.size, round(sum(distance), 6), NULL)  -- needs every road
            FROM json_each(json_insert(route.value, '$[#]', home)) AS stop
            CROSS JOIN tour_roads ON destination = stop.value
             AND origin = iif(stop.key = 0, home, route.value ->> (stop.key - 1))) AS distance
    FROM cities, permutations(others) AS route)
SELECT * FROM tours WHERE distance = (SELECT min(distance) FROM tours);

SELECT printf('%d cities have %d! routes. Trying them all will %s.', n, n - 1,
              iif(n > 13, 'never end', 'take from minutes to hours')) AS warning
FROM (SELECT count(DISTINCT origin) AS n FROM tour_roads) WHERE n > 10;

-- Trying every route.
CREATE TEMP TABLE tour_found AS SELECT * FROM tour_result;
SELECT printf('These roads allow no round trip through the cities %s.',
              (SELECT group_concat(DISTINCT origin) FROM tour_roads)) AS note
WHERE NOT EXISTS (SELECT 1 FROM tour_found);

.mode box
SELECT * FROM tour_found ORDER BY route;
