-- A gift exchange, in which nobody draws themselves or their own household.
-- Everyone gives once and receives once. Pairs may be excluded, and the gifts may go round in one
-- loop. Whoever knows the seed can repeat the draw, so choose a new one.
-- Size: 100 people, in households of any size.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["gifts_input", "gifts_exclusions", "gifts_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.gifts_input; DROP VIEW IF EXISTS recipe_sample.gifts_settings;
DROP VIEW IF EXISTS recipe_sample.gifts_exclusions;

-- A row per person. The household may be blank.
--   person TEXT COLLATE NOCASE NOT NULL UNIQUE, household TEXT COLLATE NOCASE DEFAULT NULL
CREATE VIEW recipe_sample.gifts_input(person, household) AS
VALUES ('Ana', 'north'), ('Bo', 'north'), ('Cy', 'south'), ('Di', 'south'),
       ('Ed', NULL), ('Flo', NULL);

-- A row per gift that must not be given, such as last year's draw. It bars only that direction.
--   giver TEXT COLLATE NOCASE NOT NULL, receiver TEXT COLLATE NOCASE NOT NULL
-- For example: ('Ana', 'Flo'), ('Bo', 'Di')
CREATE VIEW recipe_sample.gifts_exclusions(giver, receiver) AS SELECT NULL, NULL WHERE 0;

--   seed INTEGER NOT NULL,  -- another seed gives another draw
--   max_tries INTEGER,      -- random draws to try, before one is built instead
--   single_loop BOOLEAN     -- 1 to make the gifts go round in one loop
CREATE VIEW recipe_sample.gifts_settings(seed, max_tries) AS VALUES (2024, 100000);

SELECT 'No table or view is named gifts_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('gifts_input')) = 'recipe_sample';
SELECT 'gifts_input needs person, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('person')) AS n
      FROM pragma_table_xinfo('gifts_input'))
WHERE n < 1;
SELECT printf('gifts_input has no column household, but has %s. If one is that, rename it, or use '
              || 'the command sqlite-combinatorics.', has) AS note
FROM (SELECT group_concat(quote(name)) AS has, total(lower(name) = 'household') AS n,
             count(*) AS width FROM pragma_table_xinfo('gifts_input'))
WHERE n = 0 AND width > 1;
SELECT 'No table or view is named gifts_settings, so the seed is 2024.' AS note
WHERE (SELECT schema FROM pragma_table_list('gifts_settings')) = 'recipe_sample';

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.gifts_people; DROP TABLE IF EXISTS temp.gifts_plan;
DROP VIEW IF EXISTS temp.gifts_problems; DROP TABLE IF EXISTS temp.gifts_tried;
DROP TABLE IF EXISTS temp.gifts_built; DROP VIEW IF EXISTS temp.gifts_result;
DROP TABLE IF EXISTS temp.gifts_excluded; DROP TABLE IF EXISTS temp.gifts_sampled;

-- `home` is the first id in the household.
CREATE TEMP TABLE gifts_people(
    id INTEGER PRIMARY KEY, person TEXT COLLATE NOCASE, household TEXT COLLATE NOCASE, home);
INSERT INTO gifts_people(person, household)
SELECT trim(person), nullif(trim(household), '')
FROM gifts_input NATURAL LEFT JOIN (SELECT NULL AS household)  -- the column is optional
ORDER BY 1;
UPDATE gifts_people AS p
SET home = coalesce((SELECT min(id) FROM gifts_people WHERE household = p.household), id);

CREATE TEMP TABLE gifts_excluded AS
SELECT DISTINCT a.id AS giver, b.id AS receiver FROM gifts_exclusions
JOIN gifts_people AS a ON a.person = trim(giver) JOIN gifts_people AS b ON b.person = trim(receiver);

CREATE TEMP TABLE gifts_plan AS
SELECT *, single_loop + 0 OR EXISTS (SELECT 1 FROM gifts_excluded) AS is_sampled FROM (
    SELECT seed, coalesce(max_tries, 100000) AS max_tries,
           coalesce(nullif(single_loop, ''), 0) AS single_loop
    FROM gifts_settings NATURAL LEFT JOIN (SELECT NULL AS max_tries, NULL AS single_loop)), (
    SELECT coalesce(sum(size), 0) AS n, max(size) AS largest, sum(size * (size - 1)) AS barred
    FROM (SELECT count(*) AS size FROM gifts_people GROUP BY home));

-- Without exclusions, a draw exists exactly when no household holds more than half of the people.
CREATE TEMP VIEW gifts_problems(problem) AS
SELECT DISTINCT 'a name is blank, or a row is empty' FROM gifts_people
WHERE coalesce(person, '') = '' UNION ALL
SELECT printf('%s is listed twice', person) FROM gifts_people
WHERE person <> '' GROUP BY person HAVING count(*) > 1 UNION ALL
SELECT 'gifts_settings must have one row, with a seed'
WHERE (SELECT count(seed) FROM gifts_plan) <> 1 UNION ALL
SELECT printf('single_loop must be 1 or 0, not %Q', single_loop) FROM gifts_plan
WHERE single_loop NOT IN (0, 1, '0', '1') UNION ALL
SELECT 'no draw found: there are fewer than 2 people' FROM gifts_plan WHERE n < 2 UNION ALL
SELECT printf('no draw found, and none exists: the household %s holds %d of the %d people, '
              || 'which is more than half', household, count(*), n)
FROM gifts_plan, gifts_people WHERE n >= 2 GROUP BY home HAVING 2 * count(*) > n;
SELECT * FROM gifts_problems LIMIT 20;
CREATE UNIQUE INDEX temp.gifts_names ON gifts_people(person) WHERE person <> '';
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM gifts_problems;
SELECT printf('The household %Q is read as a name, not as a blank.', household) AS note
FROM gifts_people WHERE lower(household) IN ('na', 'n/a', '#n/a', 'nan', 'null', '-') LIMIT 1;
SELECT printf('A draw for %,d people in these households may take minutes or more.', n) AS warning
FROM gifts_plan WHERE n > 1000 AND (barred > 4 * n OR is_sampled);
SELECT DISTINCT printf('%s is in an exclusion, but not in the draw.', trim(value)) AS note
FROM gifts_exclusions, json_each(json_array(giver, receiver))
WHERE NOT EXISTS (SELECT 1 FROM gifts_people WHERE person = trim(value)) LIMIT 20;
SELECT printf('The accents of %Q are separate characters, so it differs from the same name as '
              || 'usually typed. The command sqlite-combinatorics joins them.', name) AS note
FROM (SELECT household AS name FROM gifts_people)
WHERE name GLOB printf('*[%s-%s]*', char(768), char(879)) LIMIT 1;

-- Drawing among all that fit.
-- A draw lists whom each person gives to. A loop lists the people in the order of giving.
CREATE TEMP TABLE gifts_sampled AS
WITH allowed AS MATERIALIZED (
    SELECT a.id AS giver, b.id AS receiver
    FROM gifts_plan CROSS JOIN gifts_people AS a CROSS JOIN gifts_people AS b
    WHERE is_sampled AND a.home <> b.home
    EXCEPT SELECT * FROM gifts_excluded),
lists AS MATERIALIZED (
    SELECT (SELECT json_group_array(json_array(giver, receiver)) FROM allowed) AS gifts,
           json_group_array(json(givers)) AS givers
    FROM (SELECT json_group_array(giver) AS givers FROM allowed GROUP BY receiver))
SELECT place.key + 1 AS giver, place.value AS receiver
FROM (SELECT * FROM gifts_plan, lists
      WHERE NOT single_loop + 0 AND json_array_length(givers) = n LIMIT 1)
CROSS JOIN permutations(n, only_at(givers), 'sample', seed, top(1)) AS draw
CROSS JOIN json_each(draw.value) AS place
UNION ALL
SELECT place.value, loop.value ->> ((place.key + 1) % n)
FROM (SELECT * FROM gifts_plan, lists WHERE single_loop + 0 LIMIT 1)
CROSS JOIN circular_permutations(n, steps(gifts), 'sample', seed, top(1)) AS loop
CROSS JOIN json_each(loop.value) AS place;
SELECT printf('No draw exists: the households and exclusions allow no %s.',
              iif(single_loop + 0, 'single loop', 'way for everyone to give and receive')) AS note
FROM gifts_plan WHERE is_sampled AND NOT EXISTS (SELECT 1 FROM gifts_sampled);

-- Trying random draws.
-- With households alone, a seed gives the same draw in every release, which 'sample' does not
-- promise. The first derangement that fits, in a shuffled order, is a fair draw among all that
-- fit. One fits about once in e^(barred / n) tries, so past e^40 there is no use in trying.
CREATE TEMP TABLE gifts_tried AS
WITH trial AS MATERIALIZED (
    SELECT n, seed, max_tries, (
        SELECT json_group_array(json(ids)) FROM (
            SELECT json_group_array(id) OVER (PARTITION BY home) AS ids
            FROM gifts_people ORDER BY id)) AS housemates
    FROM gifts_plan WHERE barred < 40 * n AND NOT is_sampled)
SELECT value AS receivers FROM trial, derangements(n, never_at(housemates), 'shuffle', seed)
WHERE rank < max_tries LIMIT 1;

-- Building a draw.
-- If none fitted, seat the households around a table by lot, and give `largest` seats to the left.
-- Then let random pairs trade receivers where the rules allow, which leads towards a fair draw.
-- Character i of `receivers` stands for whom person i gives to.
CREATE TEMP TABLE gifts_built AS
WITH RECURSIVE seats AS MATERIALIZED (
    SELECT id, row_number() OVER (ORDER BY lots.value ->> (home - 1), id) - 1 AS seat
    FROM gifts_plan, permutations(n, 'shuffle', seed, top(1)) AS lots, gifts_people),
trades(step, receivers) AS (
    SELECT 0, group_concat(char(receiver), '') FROM (
        SELECT b.id AS receiver FROM gifts_plan, seats AS a
        JOIN seats AS b ON b.seat = (a.seat + largest) % n ORDER BY a.id)
    WHERE NOT EXISTS (SELECT 1 FROM gifts_tried) AND NOT (SELECT is_sampled FROM gifts_plan)
    UNION ALL
    SELECT step + 1, iif(
        a.id = b.id OR a.home = to_b.home OR b.home = to_a.home, receivers,
        substr(receivers, 1, a.id - 1) || char(to_b.id)
        || substr(receivers, a.id + 1, b.id - a.id - 1) || char(to_a.id)
        || substr(receivers, b.id + 1))
    FROM trades CROSS JOIN gifts_plan CROSS JOIN ktuples(n, 16, 'shuffle', seed) AS pair
    CROSS JOIN gifts_people AS a ON a.id = min(pair.e1, pair.e2)
    CROSS JOIN gifts_people AS b ON b.id = max(pair.e1, pair.e2)
    CROSS JOIN gifts_people AS to_a ON to_a.id = unicode(substr(receivers, a.id, 1))
    CROSS JOIN gifts_people AS to_b ON to_b.id = unicode(substr(receivers, b.id, 1))
    WHERE pair.rank = step AND step < 100 * n)
SELECT receivers FROM trades ORDER BY step DESC LIMIT 1;

CREATE TEMP VIEW gifts_result AS
SELECT giver.person AS giver, receiver.person AS receiver
FROM gifts_people AS giver JOIN gifts_people AS receiver ON receiver.id = coalesce(
    (SELECT receiver FROM gifts_sampled AS gift WHERE gift.giver = giver.id),
    (SELECT receivers ->> (giver.id - 1) FROM gifts_tried),
    (SELECT unicode(substr(receivers, giver.id, 1)) FROM gifts_built));

.mode box
SELECT * FROM gifts_result ORDER BY giver;
