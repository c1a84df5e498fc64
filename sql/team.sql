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

-- A row per player.
--   player TEXT NOT NULL, salary MONEY NOT NULL, points NUMERIC NOT NULL,
--   position TEXT COLLATE NOCASE DEFAULT NULL, club TEXT COLLATE NOCASE DEFAULT NULL
CREATE VIEW recipe_sample.team_input(player, salary, points) AS
VALUES ('Ana', 9.5, 61), ('Bo', 8.1, 55), ('Cy', 7.4, 52), ('Di', 7.0, 44),
       ('Ed', 6.2, 45), ('Flo', 5.5, 36), ('Gil', 5.1, 38), ('Hal', 4.3, 27),
       ('Ivy', 3.9, 30), ('Jo', 3.2, 19), ('Kit', 2.8, 21), ('Lu', 2.0, 11);

-- A row per position that has limits. A blank is no limit.
--   position TEXT COLLATE NOCASE NOT NULL, min_players INTEGER, max_players INTEGER
CREATE VIEW recipe_sample.team_positions(position, min_players, max_players) AS
SELECT NULL, NULL, NULL WHERE 0;

--   team_size INTEGER NOT NULL,  -- how many players to pick
--   cap MONEY NOT NULL,          -- the most that their salaries may add up to
--   max_per_club INTEGER,        -- the most players from one club
--   best INTEGER                 -- list this many teams, the best first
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
WHERE lower(name) NOT IN ('team_size', 'cap', 'max_per_club', 'best');

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.team_data; DROP TABLE IF EXISTS temp.team_limits;
DROP TABLE IF EXISTS temp.team_rules; DROP VIEW IF EXISTS temp.team_problems;
DROP VIEW IF EXISTS temp.team_candidates; DROP TABLE IF EXISTS temp.team_found;
DROP VIEW IF EXISTS temp.team_best; DROP VIEW IF EXISTS temp.team_result;

-- A NATURAL LEFT JOIN supplies the optional columns that a table lacks.
CREATE TEMP TABLE team_data(
    player TEXT, salary NUMERIC, points NUMERIC, position TEXT, club TEXT);
INSERT INTO team_data
SELECT trim(player), salary, points,
       nullif(upper(trim(position)), ''), nullif(upper(trim(club)), '')
FROM team_input NATURAL LEFT JOIN (SELECT NULL AS position, NULL AS club) ORDER BY 1;

CREATE TEMP TABLE team_limits(position TEXT, fewest NUMERIC, most NUMERIC);
INSERT INTO team_limits
SELECT upper(trim(position)), nullif(min_players, ''), nullif(max_players, '')
FROM team_positions;

CREATE TEMP TABLE team_rules(team_size NUMERIC, cap NUMERIC, max_per_club NUMERIC, best NUMERIC);
INSERT INTO team_rules
SELECT team_size, cap, nullif(max_per_club, ''), nullif(best, '')
FROM team_settings NATURAL LEFT JOIN (SELECT NULL AS max_per_club, NULL AS best);

CREATE TEMP VIEW team_problems(problem) AS
WITH counts(name, value) AS (
    SELECT 'team_size', coalesce(team_size, '') FROM team_rules UNION ALL
    SELECT 'max_per_club', max_per_club FROM team_rules UNION ALL
    SELECT 'best', best FROM team_rules UNION ALL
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
WHERE player <> '' GROUP BY player HAVING count(*) > 1 UNION ALL
SELECT printf('%s: a salary must be a number, not %Q', player, salary) FROM team_data
WHERE typeof(salary) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%s: points must be a number, not %Q', player, points) FROM team_data
WHERE typeof(points) NOT IN ('integer', 'real') UNION ALL
SELECT printf('the position %Q has two rows of limits', position) FROM team_limits
GROUP BY position HAVING count(*) > 1 UNION ALL
SELECT printf('the position %Q has limits, but no player has it', position) FROM team_limits AS l
WHERE NOT EXISTS (SELECT 1 FROM team_data WHERE position = l.position) UNION ALL
SELECT 'max_per_club is set, but no player has a club' FROM team_rules
WHERE max_per_club IS NOT NULL AND (SELECT count(club) FROM team_data) = 0;
SELECT * FROM team_problems LIMIT 20;
CREATE UNIQUE INDEX temp.team_players ON team_data(player) WHERE player <> '';
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM team_problems;
SELECT printf('The accents of %Q are separate characters, so it differs from the same name as '
              || 'usually typed. The command sqlite-combinatorics joins them.', name) AS note
FROM (SELECT position AS name FROM team_data UNION ALL
      SELECT club FROM team_data)
WHERE name GLOB printf('*[%s-%s]*', char(768), char(879)) LIMIT 1;

-- Every team that fits, the most points first. Only the rows that are read are searched for.
CREATE TEMP VIEW team_candidates AS
WITH roster AS MATERIALIZED (
    SELECT json_group_array(player) AS players,
           json_group_array(points) AS scores, json_group_array(salary) AS salaries,
           json_group_array(position) AS positions, json_group_array(club) AS clubs
    FROM team_data),
limits AS MATERIALIZED (
    SELECT json_group_object(position, fewest) FILTER (WHERE fewest > 0) AS fewest,
           json_group_object(position, most) FILTER (WHERE most IS NOT NULL) AS most
    FROM team_limits),
rules AS MATERIALIZED (
    SELECT team_size, cap, coalesce(nullif(max_per_club, ''), team_size) + 0 AS per_club
    FROM team_settings NATURAL LEFT JOIN (SELECT NULL AS max_per_club))
SELECT value AS team, total2 AS salary, total AS points
FROM roster CROSS JOIN limits CROSS JOIN rules
CROSS JOIN ksubsets(players, team_size, scores, salaries,
                    at_least(fewest, positions), at_most(most, positions),
                    at_most(per_club, clubs), 'highest')
WHERE total2 <= CAST(cap AS NUMERIC);

-- The best N, or else all that are as good as the first.
CREATE TEMP VIEW team_best AS
WITH wanted(best) AS (
    SELECT nullif(best, '') FROM team_settings NATURAL LEFT JOIN (SELECT NULL AS best))
SELECT * FROM team_candidates
WHERE points >= iif((SELECT best FROM wanted) IS NULL, (SELECT points FROM team_candidates), -9e999)
LIMIT (SELECT coalesce(best, -1) FROM wanted);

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

.mode box
SELECT * FROM team_found ORDER BY points DESC, salary, team;
