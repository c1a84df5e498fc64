-- Teams of equal size, whose total ratings are as close as they can be.
-- Sizes differ by one if the number does not divide. Those who share a role are spread as evenly
-- as possible: use it for goalkeepers, or for people who must be kept apart.
-- Size: 100 people, in any number of teams.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["balanced_teams_input", "balanced_teams_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.balanced_teams_input;
DROP VIEW IF EXISTS recipe_sample.balanced_teams_settings;

-- A row per player. Those with the same word in `together` are in one team.
--   player TEXT NOT NULL UNIQUE, rating NUMERIC NOT NULL, role TEXT COLLATE NOCASE DEFAULT NULL,
--   together TEXT COLLATE NOCASE DEFAULT NULL
CREATE VIEW recipe_sample.balanced_teams_input(player, rating, role) AS
VALUES ('Ana', 91, 'keeper'), ('Bo', 84, NULL), ('Cy', 77, NULL), ('Di', 75, NULL),
       ('Ed', 68, NULL), ('Flo', 62, NULL), ('Gil', 59, NULL), ('Hal', 53, 'keeper');

--   teams INTEGER NOT NULL,  -- how many teams to make
--   exhaustive INTEGER,      -- 1 to prove the split the closest, however long that takes
--   rounds INTEGER,          -- how many splits to make, in which nobody meets twice
--   effort NUMERIC           -- about how many seconds to search for; 3 if not set
CREATE VIEW recipe_sample.balanced_teams_settings(teams) AS VALUES (2);

SELECT 'No table or view is named balanced_teams_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('balanced_teams_input')) = 'recipe_sample';
SELECT 'balanced_teams_input needs player and rating, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('player', 'rating')) AS n
      FROM pragma_table_xinfo('balanced_teams_input'))
WHERE n < 2;
SELECT 'No table or view is named balanced_teams_settings, so there are 2 teams.' AS note
WHERE (SELECT schema FROM pragma_table_list('balanced_teams_settings')) = 'recipe_sample';

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.balanced_teams_data; DROP TABLE IF EXISTS temp.balanced_teams_rules;
DROP VIEW IF EXISTS temp.balanced_teams_problems; DROP TABLE IF EXISTS temp.balanced_teams_plan;
DROP TABLE IF EXISTS temp.balanced_teams_splits; DROP VIEW IF EXISTS temp.balanced_teams_rounds;
DROP VIEW IF EXISTS temp.balanced_teams_result;

-- A NATURAL LEFT JOIN supplies the optional columns that a table lacks.
CREATE TEMP TABLE balanced_teams_data(
    id INTEGER PRIMARY KEY, player TEXT, rating NUMERIC, role TEXT COLLATE NOCASE, together TEXT);
INSERT INTO balanced_teams_data(player, rating, role, together)
SELECT trim(player), rating, nullif(trim(role), ''), nullif(lower(trim(together)), '')
FROM balanced_teams_input NATURAL LEFT JOIN (SELECT NULL AS role, NULL AS together)
ORDER BY rating + 0 DESC, 1;

CREATE TEMP TABLE balanced_teams_rules(
    teams NUMERIC, exhaustive NUMERIC, rounds NUMERIC, effort NUMERIC);
INSERT INTO balanced_teams_rules
SELECT teams, coalesce(nullif(exhaustive, ''), 0), coalesce(nullif(rounds, ''), 1),
       coalesce(nullif(effort, ''), 3)
FROM balanced_teams_settings
NATURAL LEFT JOIN (SELECT NULL AS exhaustive, NULL AS rounds, NULL AS effort);

CREATE TEMP VIEW balanced_teams_problems(problem) AS
SELECT 'a name is blank' FROM balanced_teams_data WHERE coalesce(player, '') = '' UNION ALL
SELECT printf('%s is listed twice', player) FROM balanced_teams_data
GROUP BY lower(player) HAVING count(player) > 1 UNION ALL
SELECT printf('%s: a rating must be a number, not %Q', player, rating) FROM balanced_teams_data
WHERE typeof(rating) NOT IN ('integer', 'real') UNION ALL
SELECT printf('the ratings add up to %g: give them in a unit that keeps this below 1e12', size)
FROM (SELECT total(abs(rating)) AS size FROM balanced_teams_data) WHERE size >= 1e12 UNION ALL
SELECT 'balanced_teams_settings must have one row'
WHERE (SELECT count(*) FROM balanced_teams_rules) <> 1 UNION ALL
SELECT printf('teams must be a whole number from 1 to the %d players, not %Q', n, teams)
FROM balanced_teams_rules, (SELECT count(*) AS n FROM balanced_teams_data)
WHERE typeof(teams) <> 'integer' OR teams NOT BETWEEN 1 AND n UNION ALL
SELECT printf('exhaustive must be 0 or 1, not %Q', exhaustive) FROM balanced_teams_rules
WHERE exhaustive NOT IN (0, 1) UNION ALL
SELECT printf('rounds must be a whole number from 1, not %Q', rounds) FROM balanced_teams_rules
WHERE typeof(rounds) <> 'integer' OR rounds < 1 UNION ALL
SELECT printf('effort must be a number of seconds, not %Q', effort) FROM balanced_teams_rules
WHERE typeof(effort) = 'text' OR effort <= 0;
SELECT * FROM balanced_teams_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM balanced_teams_problems;
SELECT printf('The role %Q is read as a name, not as a blank.', role) AS note
FROM balanced_teams_data WHERE lower(role) IN ('na', 'n/a', '#n/a', 'nan', 'null', '-') LIMIT 1;
SELECT 'The ratings are balanced as rounded to 6 decimals.' AS note FROM balanced_teams_data
WHERE abs(rating - round(rating, 6)) > 1e-9 + abs(rating) * 1e-15 LIMIT 1;

-- A team must share `shared` players with some team of another round, if it has more players than
-- there are teams, or if some stay together.
CREATE TEMP TABLE balanced_teams_plan AS
SELECT *, max((n + teams * teams - 1) / (teams * teams), coalesce((
    SELECT count(together) FROM balanced_teams_data GROUP BY together ORDER BY 1 DESC), 0)) AS shared
FROM balanced_teams_rules, (SELECT count(*) AS n FROM balanced_teams_data);
SELECT printf('Some must meet again, so two teams of different rounds share up to %d players.',
              shared) AS note
FROM balanced_teams_plan WHERE rounds > 1 AND shared > 1;
SELECT printf('To prove a split of %,d people the closest may never end.', n) AS warning
FROM balanced_teams_plan WHERE exhaustive AND n > iif(rounds > 1, 16, 24);

-- Searching for the closest split.
-- One split of up to 24 people is always proved, so it gets an idle rule in place of the effort.
CREATE TEMP TABLE balanced_teams_splits AS
WITH roster AS MATERIALIZED (
    SELECT json_group_array(round(rating, 6)) AS ratings, json_group_array(lower(role)) AS roles,
           json_group_array(together) AS friends
    FROM balanced_teams_data),
shares AS MATERIALIZED (
    SELECT json_group_object(role, holders / teams) AS fewest,
           json_group_object(role, (holders + teams - 1) / teams) AS most
    FROM balanced_teams_plan, (SELECT lower(role) AS role, count(*) AS holders
                               FROM balanced_teams_data WHERE role IS NOT NULL GROUP BY 1))
SELECT rgs, spread, best_possible
FROM balanced_teams_plan CROSS JOIN roster CROSS JOIN shares
CROSS JOIN groupings(n, teams, ratings, at_least(fewest, roles), at_most(most, roles),
    together(friends), sharing_at_most(shared), 'balanced', top(rounds),
    iif(exhaustive OR (n <= 24 AND rounds = 1), size_between(1, n), effort(effort)));

SELECT printf('A closer split may exist: the totals are %s apart, and cannot be less than %s '
              || 'apart. Raise effort, or set exhaustive to 1, which can take very long.',
              spread, best_possible) AS note
FROM balanced_teams_splits WHERE rowid = 1 AND best_possible < spread;
SELECT iif(found, printf('Only %d of the %d rounds were found.', found, rounds),
           'No split keeps these players together, with sizes and roles even.') AS note
FROM balanced_teams_plan, (SELECT count(*) AS found FROM balanced_teams_splits)
WHERE found < rounds;

-- Another result: the teams of every round, with its number.
CREATE TEMP VIEW balanced_teams_rounds AS
SELECT round, team, player, rating, role,
       iif(typeof(total) = 'real', round(total, 6), total) AS team_total
FROM (SELECT split.rowid AS round, seat.value AS team, player, rating, role,
             sum(rating) OVER (PARTITION BY split.rowid, seat.value) AS total
      FROM balanced_teams_splits AS split CROSS JOIN json_each(rgs) AS seat
      CROSS JOIN balanced_teams_data AS data ON data.id = seat.key + 1)
ORDER BY round, team, rating DESC, player;

CREATE TEMP VIEW balanced_teams_result AS
SELECT team, player, rating, role, team_total FROM balanced_teams_rounds WHERE round = 1;

.mode box
SELECT * FROM balanced_teams_rounds WHERE (SELECT rounds > 1 FROM balanced_teams_rules);
SELECT * FROM balanced_teams_result WHERE (SELECT rounds = 1 FROM balanced_teams_rules)
ORDER BY team, rating DESC, player;
