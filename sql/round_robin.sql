-- A round-robin schedule by week, in which everyone meets everyone.
-- Nobody plays twice in a week, and home and away take turns as far as they can. If the number is
-- odd, each has a week off: a bye, shown as a row with no opponent.
-- Size: 100 teams.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["round_robin_input", "round_robin_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.round_robin_input;
DROP VIEW IF EXISTS recipe_sample.round_robin_settings;

-- A row per team or player.
--   team TEXT NOT NULL UNIQUE
CREATE VIEW recipe_sample.round_robin_input(team) AS
VALUES ('Ash'), ('Bay'), ('Cove'), ('Dale'), ('Elm');

--   legs INTEGER NOT NULL  -- how often each pair meets; 2 is once at home and once away
CREATE VIEW recipe_sample.round_robin_settings(legs) AS VALUES (1);

SELECT 'No table or view is named round_robin_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('round_robin_input')) = 'recipe_sample';
SELECT 'round_robin_input needs team, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('team')) AS n
      FROM pragma_table_xinfo('round_robin_input'))
WHERE n < 1;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.round_robin_teams; DROP VIEW IF EXISTS temp.round_robin_problems;
DROP VIEW IF EXISTS temp.round_robin_result;

CREATE TEMP TABLE round_robin_teams AS
SELECT row_number() OVER () - 1 AS seat, trim(team) AS team FROM round_robin_input;

CREATE TEMP VIEW round_robin_problems(problem) AS
SELECT DISTINCT 'a name is blank, or a row is empty' FROM round_robin_teams
WHERE coalesce(team, '') = '' UNION ALL
SELECT printf('%s is listed twice', team) FROM round_robin_teams
WHERE team <> '' GROUP BY lower(team) HAVING count(*) > 1 UNION ALL
SELECT 'there are fewer than 2 teams' WHERE (SELECT count(*) FROM round_robin_teams) < 2 UNION ALL
SELECT printf('legs must be a whole number from 1, not %Q', legs)
FROM (SELECT (SELECT legs FROM round_robin_settings) AS legs)
WHERE (legs = CAST(legs AS INTEGER) AND legs + 0 >= 1) IS NOT TRUE;
SELECT * FROM round_robin_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM round_robin_problems;
SELECT printf('To list %.3g games will take minutes or more.', games) AS warning
FROM (SELECT 0.5 * count(*) * (count(*) - 1) * legs AS games
      FROM round_robin_teams, round_robin_settings) WHERE games > 5e6;

-- The circle method. Seats 0 to weeks - 1 form a circle, and one more is in the middle; with an odd
-- number of teams that one is empty. In week w, seat w meets the middle, and w + d meets w - d.
-- Whoever is an odd number of seats after w is at home.
CREATE TEMP VIEW round_robin_result AS
WITH circle AS (SELECT (count(*) - 1) | 1 AS weeks FROM round_robin_teams),
games AS (
    SELECT weeks, a, b, iif(b = weeks, a, (a + b) * (weeks + 1) / 2 % weeks) AS w
    FROM (SELECT weeks, e1 - 1 AS a, e2 - 1 AS b FROM circle, ksubsets(weeks + 1, 2))),
season AS (
    SELECT leg.rank * weeks + w + 1 AS week, a.team AS a, b.team AS b,
           b.team IS NOT NULL
           AND (iif(games.b = weeks, w, (games.b - w + weeks) % weeks) + leg.rank) % 2 AS turned
    FROM games, ksubsets((SELECT legs FROM round_robin_settings), 1) AS leg
    JOIN round_robin_teams AS a ON a.seat = games.a
    LEFT JOIN round_robin_teams AS b ON b.seat = games.b)
SELECT week, iif(turned, b, a) AS home, iif(turned, a, b) AS away FROM season;

.mode box
SELECT * FROM round_robin_result ORDER BY week, away IS NULL, home;
