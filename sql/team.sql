-- The team with the most points under a salary cap.
-- Positions and clubs may have limits. Teams that tie for the most points are all listed.
-- Size: the best 150 teams of 15, from 800 players.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["team_input", "team_positions", "team_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.team_input; DROP VIEW IF EXISTS recipe_sample.team_positions;
DROP VIEW IF EXISTS recipe_sample.team_settings;

-- A row per player. A position such as G/F fills either place. Rows that have the same player in
-- different positions, or the same person, are picked at most once.
--   player TEXT NOT NULL UNIQUE, salary MONEY NOT NULL, points NUMERIC NOT NULL,
--   position TEXT COLLATE NOCASE DEFAULT NULL, club TEXT COLLATE NOCASE DEFAULT NULL,
--   person TEXT DEFAULT NULL
CREATE VIEW recipe_sample.team_input(player, salary, points) AS
VALUES ('Ana', 9.5, 61), ('Bo', 8.1, 55), ('Cy', 7.4, 52), ('Di', 7.0, 44),
       ('Ed', 6.2, 45), ('Flo', 5.5, 36), ('Gil', 5.1, 38), ('Hal', 4.3, 27),
       ('Ivy', 3.9, 30), ('Jo', 3.2, 19), ('Kit', 2.8, 21), ('Lu', 2.0, 11);

-- A row per position that has limits. A blank is no limit.
--   position TEXT COLLATE NOCASE NOT NULL, min_players INTEGER, max_players INTEGER
-- For example: ('GK', 1, 1), ('DEF', 3, 5)
CREATE VIEW recipe_sample.team_positions(position, min_players, max_players) AS
SELECT NULL, NULL, NULL WHERE 0;

--   team_size INTEGER NOT NULL,  -- how many players to pick
--   cap MONEY NOT NULL,          -- the most that their salaries may add up to
--   max_per_club INTEGER,        -- the most players from one club
--   best INTEGER,                -- list this many teams, the best first
--   max_shared INTEGER,          -- the most players that two of those teams may share
--   locked JSON,                 -- players who must be picked, between commas or as a JSON array
--   excluded JSON                -- players who must not be picked, likewise
CREATE VIEW recipe_sample.team_settings(team_size, cap) AS VALUES (5, 30);

SELECT 'No table or view is named team_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('team_input')) = 'recipe_sample';
SELECT 'team_input needs player, salary and points, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('player', 'salary', 'points')) AS n
      FROM pragma_table_xinfo('team_input'))
WHERE n < 3;
SELECT 'No table or view is named team_settings, so team_size is 5 and cap is 30.' AS note
WHERE (SELECT schema FROM pragma_table_list('team_settings')) = 'recipe_sample';
SELECT 'team_settings has the column ' || name || ', which is no setting.' AS note
FROM pragma_table_xinfo('team_settings')
WHERE lower(name) NOT IN (
    'team_size', 'cap', 'max_per_club', 'best', 'max_shared', 'locked', 'excluded');

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.team_data; DROP TABLE IF EXISTS temp.team_limits;
DROP TABLE IF EXISTS temp.team_rules; DROP VIEW IF EXISTS temp.team_problems;
DROP VIEW IF EXISTS temp.team_arguments; DROP TABLE IF EXISTS temp.team_found;
DROP VIEW IF EXISTS temp.team_best; DROP VIEW IF EXISTS temp.team_result;
DROP TABLE IF EXISTS temp.team_fills; DROP TABLE IF EXISTS temp.team_shared;
DROP TABLE IF EXISTS temp.team_masks; DROP TABLE IF EXISTS temp.team_sets;
DROP TABLE IF EXISTS temp.team_counts; DROP VIEW IF EXISTS temp.team_named;
DROP VIEW IF EXISTS temp.team_lineups;

-- A NATURAL LEFT JOIN supplies the optional columns that a table lacks. `given` is the player as
-- the input has it, and `label` is what a team lists.
CREATE TEMP TABLE team_data(
    id INTEGER PRIMARY KEY, player TEXT, salary NUMERIC, points NUMERIC, position TEXT, club TEXT,
    person TEXT, given, label TEXT);
INSERT INTO team_data(player, salary, points, position, club, person, given)
SELECT trim(player), salary, points, nullif(upper(trim(position)), ''),
       nullif(upper(trim(club)), ''), coalesce(nullif(trim(person), ''), trim(player)), player
FROM team_input NATURAL LEFT JOIN (SELECT NULL AS position, NULL AS club, NULL AS person)
ORDER BY 1, 4;
UPDATE team_data SET label = player || iif(
    player IN (SELECT player FROM team_data GROUP BY player HAVING count(*) > 1),
    ' (' || position || ')', '');

CREATE TEMP TABLE team_limits(position TEXT, fewest NUMERIC, most NUMERIC);
INSERT INTO team_limits
SELECT upper(trim(position)), nullif(min_players, ''), nullif(max_players, '')
FROM team_positions;

CREATE TEMP TABLE team_rules(
    team_size NUMERIC, cap NUMERIC, max_per_club NUMERIC, best NUMERIC, max_shared NUMERIC);
INSERT INTO team_rules
SELECT team_size, cap, nullif(max_per_club, ''), nullif(best, ''), nullif(max_shared, '')
FROM team_settings
NATURAL LEFT JOIN (SELECT NULL AS max_per_club, NULL AS best, NULL AS max_shared);

-- The positions that each row can fill. A limit that is itself named G/F takes that text whole.
CREATE TEMP TABLE team_fills AS
WITH lists AS (
    SELECT id, iif(position IN (SELECT position FROM team_limits) OR position IN ('N/A', '#N/A'),
                   json_array(position),
                   '[' || replace(replace(replace(replace(json_quote(position),
                       ',', '/'), ';', '/'), '|', '/'), '/', '","') || ']') AS list
    FROM team_data WHERE position IS NOT NULL)
SELECT DISTINCT lists.id, trim(value) AS position FROM lists, json_each(list)
WHERE trim(value) <> '';

-- The positions that share a player get a bit each, and such a player a mask of them. One who can
-- also fill a position that has no limit is free.
CREATE TEMP TABLE team_shared AS
SELECT *, 1 << (row_number() OVER () - 1) AS bit FROM team_limits WHERE position IN (
    SELECT position FROM team_fills
    WHERE id IN (SELECT id FROM team_fills GROUP BY id HAVING count(*) > 1));
CREATE TEMP TABLE team_masks AS
SELECT id, sum(bit) AS mask, count(bit) < count(*) AS is_free
FROM team_fills LEFT JOIN team_shared USING (position) GROUP BY id HAVING count(bit);

-- By Hall's theorem, players can be given positions within the limits exactly when every set of
-- positions has enough players who can fill one of them, and not too many who can fill no other.
-- Only the sets that are connected by players need be tested.
CREATE TEMP TABLE team_sets AS
WITH RECURSIVE kinds AS MATERIALIZED (SELECT DISTINCT mask FROM team_masks),
connected(bits) AS (
    SELECT bit FROM team_shared UNION
    SELECT bits | bit FROM connected, team_shared
    WHERE NOT bits & bit AND EXISTS (SELECT 1 FROM kinds WHERE mask & bits AND mask & bit)
    LIMIT 4097)
SELECT bits, iif(min(coalesce(fewest, 0)) > 0, sum(fewest), NULL) AS fewest,
       iif(count(most) = count(*), sum(most), NULL) AS most
FROM connected JOIN team_shared ON bits & bit GROUP BY bits;

-- The rows that `locked` and `excluded` name. A name that no row has gets a NULL id.
CREATE TEMP VIEW team_named AS
WITH settings AS (
    SELECT * FROM team_settings NATURAL LEFT JOIN (SELECT NULL AS locked, NULL AS excluded)),
texts(setting, text) AS (
    SELECT 'locked', trim(locked) FROM settings UNION ALL
    SELECT 'excluded', trim(excluded) FROM settings),
names AS (
    SELECT DISTINCT setting, trim(value) AS name FROM texts, json_each(CASE
        WHEN text IN (SELECT player FROM team_data) THEN json_array(text)
        WHEN text LIKE '[%' AND json_valid(text) THEN text
        ELSE '[' || replace(json_quote(text), ',', '","') || ']' END)
    WHERE trim(value) <> '')
SELECT setting, name, id FROM names LEFT JOIN team_data ON name IN (label, player, person);

CREATE TEMP VIEW team_problems(problem) AS
WITH counts(name, value) AS (
    SELECT 'team_size', coalesce(team_size, '') FROM team_rules UNION ALL
    SELECT 'max_per_club', max_per_club FROM team_rules UNION ALL
    SELECT 'best', best FROM team_rules UNION ALL
    SELECT 'max_shared', max_shared FROM team_rules UNION ALL
    SELECT 'min_players of ' || position, fewest FROM team_limits UNION ALL
    SELECT 'max_players of ' || position, most FROM team_limits)
SELECT printf('%s must be a whole number, not %Q', name, value) FROM counts
WHERE value < 0 OR typeof(value) NOT IN ('integer', 'null') UNION ALL
SELECT 'team_settings must have one row' WHERE (SELECT count(*) FROM team_rules) <> 1 UNION ALL
SELECT printf('the cap must be a number, not %Q', cap) FROM team_rules
WHERE typeof(cap) NOT IN ('integer', 'real') UNION ALL
SELECT DISTINCT 'a name is blank, or a row is empty' FROM team_data
WHERE coalesce(player, '') = '' UNION ALL
SELECT printf('%s is listed twice', player) FROM team_data
WHERE player <> '' GROUP BY player
HAVING count(*) > max(1, count(DISTINCT position))
    OR count(DISTINCT club) > 1 OR count(DISTINCT person) > 1 UNION ALL
SELECT printf('%s names %Q, who is no player', setting, name) FROM team_named
WHERE id IS NULL UNION ALL
SELECT 'too many positions share players; give limits to fewer of them'
WHERE (SELECT count(*) FROM team_sets) > 4096 OR (SELECT count(*) FROM team_shared) > 62 UNION ALL
SELECT printf('%s: a salary must be a number, not %Q', player, salary) FROM team_data
WHERE typeof(salary) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%s: points must be a number, not %Q', player, points) FROM team_data
WHERE typeof(points) NOT IN ('integer', 'real') UNION ALL
SELECT printf('the position %Q has two rows of limits', position) FROM team_limits
GROUP BY position HAVING count(*) > 1 UNION ALL
SELECT printf('the position %Q has limits, but no player has it', position) FROM team_limits AS l
WHERE NOT EXISTS (SELECT 1 FROM team_fills WHERE position = l.position) UNION ALL
SELECT 'max_per_club is set, but no player has a club' FROM team_rules
WHERE max_per_club IS NOT NULL AND (SELECT count(club) FROM team_data) = 0;
SELECT * FROM team_problems LIMIT 20;
CREATE UNIQUE INDEX temp.team_players ON team_data(label) WHERE label <> '';
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM team_problems;
SELECT printf('The accents of %Q are separate characters, so it differs from the same name as '
              || 'usually typed. The command sqlite-combinatorics joins them.', name) AS note
FROM (SELECT position AS name FROM team_data UNION ALL
      SELECT club FROM team_data)
WHERE name GLOB printf('*[%s-%s]*', char(768), char(879)) LIMIT 1;
SELECT printf('The club %Q is read as a name, not as a blank.', club) AS note
FROM team_data WHERE lower(club) IN ('na', 'n/a', '#n/a', 'nan', 'null', '-') LIMIT 1;
SELECT printf('No limit is given for the position %s.', names) AS note FROM (
    SELECT group_concat(quote(position), ', ') AS names FROM (
        SELECT DISTINCT position FROM team_fills
        WHERE position NOT IN (SELECT position FROM team_limits) ORDER BY 1 LIMIT 20))
WHERE names IS NOT NULL AND EXISTS (SELECT 1 FROM team_limits);
SELECT printf('%d of the players have no position, and count towards no limit.', n) AS note
FROM (SELECT count(*) AS n FROM team_data WHERE position IS NULL)
WHERE n AND EXISTS (SELECT 1 FROM team_limits);
SELECT printf('%d of the players, such as %s, have several rows, and are picked at most once.',
              count(*), min(person)) AS note
FROM (SELECT person FROM team_data GROUP BY person HAVING count(*) > 1) GROUP BY NULL;
SELECT printf('To list %s teams from %,d players may take minutes, or never end.',
              coalesce(best, 'the best'), n) AS warning
FROM team_rules, (SELECT count(*) AS n FROM team_data) WHERE n > 100000 OR (best > 1e5 AND n > 20);

-- Each rule bounds how many of its rows are picked: a position that shares no player, or a set of
-- those that do.
CREATE TEMP TABLE team_counts(rule, id, fewest, most);
INSERT INTO team_counts
SELECT 'position ' || position, id, nullif(fewest, 0), most
FROM team_limits JOIN team_fills USING (position)
WHERE position NOT IN (SELECT position FROM team_shared) UNION ALL
SELECT 'any of ' || bits, id, fewest, NULL FROM team_sets JOIN team_masks ON mask & bits
WHERE fewest IS NOT NULL UNION ALL
SELECT 'only ' || bits, id, NULL, most FROM team_sets JOIN team_masks ON NOT mask & ~bits
WHERE most IS NOT NULL AND NOT is_free;

CREATE TEMP VIEW team_arguments AS
WITH counts AS MATERIALIZED (
    SELECT * FROM team_counts UNION ALL
    SELECT setting || ' ' || name, id, iif(setting = 'locked', 1, NULL),
           iif(setting = 'locked', NULL, 0) FROM team_named),
roster AS (
    SELECT json_group_array(label) AS players, json_group_array(points) AS scores,
           json_group_array(salary) AS salaries, json_group_array(club) AS clubs,
           json_group_array(person) AS persons,
           json_group_array(json(floors)) AS floors, json_group_array(json(ceilings)) AS ceilings
    FROM team_data LEFT JOIN (
        SELECT id, json_group_array(rule) FILTER (WHERE fewest IS NOT NULL) AS floors,
               json_group_array(rule) FILTER (WHERE most IS NOT NULL) AS ceilings
        FROM counts GROUP BY id) USING (id)),
limits AS (
    SELECT json_group_object(rule, fewest) FILTER (WHERE fewest IS NOT NULL) AS fewest,
           json_group_object(rule, most) FILTER (WHERE most IS NOT NULL) AS most
    FROM (SELECT DISTINCT rule, fewest, most FROM counts))
SELECT players, team_size, scores, salaries, nullif(best, '') AS best,
       sum_at_most(cap + 0, salaries) AS within_cap, apart(persons) AS each_once,
       at_least(fewest, floors) AS enough, at_most(most, ceilings) AS not_too_many,
       at_most(coalesce(nullif(max_per_club, ''), team_size) + 0, clubs) AS per_club,
       sharing_at_most(coalesce(nullif(max_shared, ''), team_size)) AS varied
FROM roster, limits, team_settings
NATURAL LEFT JOIN (SELECT NULL AS max_per_club, NULL AS best, NULL AS max_shared)
WHERE NOT EXISTS (SELECT 1 FROM team_limits WHERE fewest > most);

-- The best N, or else all that are as good as the first.
CREATE TEMP VIEW team_best AS
WITH arguments AS MATERIALIZED (
    SELECT *, iif(best IS NOT NULL, size_between(team_size, team_size), (
        SELECT sum_at_least(total, scores) FROM ksubsets(players, team_size, scores,
            within_cap, each_once, enough, not_too_many, per_club, 'highest', top(1)))) AS as_good
    FROM team_arguments)
SELECT value AS team, total2 AS salary, total AS points
FROM arguments CROSS JOIN ksubsets(players, team_size, scores, salaries,
    within_cap, each_once, enough, not_too_many, per_club, as_good, varied,
    'highest', top(coalesce(best, 1 << 62)));

-- This view searches whenever it is read, and so follows the settings. Storing makes 30.0 be 30.
CREATE TEMP VIEW team_result AS
WITH stored AS MATERIALIZED (SELECT * FROM team_best) SELECT * FROM stored;

-- Searching for the best teams.
CREATE TEMP TABLE team_found AS
SELECT * FROM team_best LIMIT (SELECT coalesce(best, 10001) FROM team_rules);

SELECT 'More than 10,000 teams tie. To list more, or fewer, set best.' AS note
FROM team_rules WHERE best IS NULL AND (SELECT count(*) FROM team_found) > 10000;
DELETE FROM team_found WHERE rowid > 10000 AND (SELECT best FROM team_rules) IS NULL;
SELECT printf('No team fits: no %d of the %d players are within the cap of %s and the limits.',
              team_size, (SELECT count(*) FROM team_data), cap) AS note
FROM team_rules WHERE best IS NOT 0 AND NOT EXISTS (SELECT 1 FROM team_found);

-- Another result: a row for each lineup and player, with the player as your input has it.
CREATE TEMP VIEW team_lineups AS
SELECT lineup, given AS player, position, club, data.salary, data.points,
       found.salary AS team_salary, found.points AS team_points
FROM (SELECT *, row_number() OVER (ORDER BY points DESC, salary, team) AS lineup FROM team_found)
     AS found
CROSS JOIN json_each(team) AS pick CROSS JOIN team_data AS data ON label = pick.value
WHERE label <> ''
ORDER BY lineup, data.id;

.mode box
SELECT * FROM team_found ORDER BY points DESC, salary, team;
