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

-- A row per player. The role may be blank.
--   player TEXT NOT NULL UNIQUE, rating NUMERIC NOT NULL, role TEXT COLLATE NOCASE DEFAULT NULL
CREATE VIEW recipe_sample.balanced_teams_input(player, rating, role) AS
VALUES ('Ana', 91, 'keeper'), ('Bo', 84, NULL), ('Cy', 77, NULL), ('Di', 75, NULL),
       ('Ed', 68, NULL), ('Flo', 62, NULL), ('Gil', 59, NULL), ('Hal', 53, 'keeper');

--   teams INTEGER NOT NULL,  -- how many teams to make
--   exhaustive INTEGER       -- 1 to prove the split the closest, however long that takes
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
DROP VIEW IF EXISTS temp.balanced_teams_problems; DROP TABLE IF EXISTS temp.balanced_teams_seats;
DROP VIEW IF EXISTS temp.balanced_teams_totals; DROP TABLE IF EXISTS temp.balanced_teams_search;
DROP VIEW IF EXISTS temp.balanced_teams_taken; DROP TABLE IF EXISTS temp.balanced_teams_pieces;
DROP VIEW IF EXISTS temp.balanced_teams_regrouped; DROP VIEW IF EXISTS temp.balanced_teams_rounds;
DROP VIEW IF EXISTS temp.balanced_teams_result;

CREATE TEMP TABLE balanced_teams_data(
    id INTEGER PRIMARY KEY, player TEXT, rating NUMERIC, role TEXT COLLATE NOCASE);
INSERT INTO balanced_teams_data(player, rating, role)
SELECT trim(player), rating, nullif(trim(role), '')
FROM balanced_teams_input NATURAL LEFT JOIN (SELECT NULL AS role)  -- the column is optional
ORDER BY rating + 0 DESC, 1;

CREATE TEMP TABLE balanced_teams_rules(teams NUMERIC, exhaustive NUMERIC);
INSERT INTO balanced_teams_rules
SELECT teams, coalesce(nullif(exhaustive, ''), 0)
FROM balanced_teams_settings NATURAL LEFT JOIN (SELECT NULL AS exhaustive);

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
WHERE exhaustive NOT IN (0, 1);
SELECT * FROM balanced_teams_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM balanced_teams_problems;
SELECT printf('The role %Q is read as a name, not as a blank.', role) AS note
FROM balanced_teams_data WHERE lower(role) IN ('na', 'n/a', '#n/a', 'nan', 'null', '-') LIMIT 1;
SELECT printf(iif(exhaustive, 'To prove a split of %,d people the closest may never end.',
                  'A split of %,d people may take minutes or more.'), n) AS warning
FROM balanced_teams_rules, (SELECT count(*) AS n FROM balanced_teams_data)
WHERE n > iif(exhaustive, 24, 2000);

-- The first split deals everyone out like cards, role by role. Points are millionths of a rating,
-- roles are numbers from 1, and luck is drawn anew for each round of the search.
CREATE TEMP TABLE balanced_teams_seats(id INTEGER PRIMARY KEY, points, role, team, best_team, luck);
INSERT INTO balanced_teams_seats(id, points, role, team)
SELECT id, iif(typeof(rating) = 'real', CAST(round(rating * 1e6) AS INTEGER), rating * 1000000),
       iif(role IS NULL, NULL, dense_rank() OVER (ORDER BY role)),
       row_number() OVER (ORDER BY role, id) % teams
FROM balanced_teams_rules CROSS JOIN balanced_teams_data;
SELECT 'The ratings are balanced as rounded to 6 decimals.' AS note
FROM balanced_teams_data JOIN balanced_teams_seats USING (id)
WHERE abs(rating * 1e6 - points) > 1e-3 + abs(points) * 1e-15 LIMIT 1;

CREATE TEMP VIEW balanced_teams_totals AS
SELECT team, sum(points) AS total, min(luck) AS luck FROM balanced_teams_seats GROUP BY team;

-- Proving a split of many people the closest can take a lifetime. So each round finds the closest
-- split of a few teams. Rounds stop when they no longer help, or when the totals are within a step
-- that divides all the points, which no split can beat.
CREATE TEMP TABLE balanced_teams_search AS
WITH RECURSIVE euclid(id, step, rest) AS (
    SELECT 0, 0, 0 UNION ALL
    SELECT euclid.id + (rest = 0), iif(rest = 0, step, rest),
           iif(rest = 0, abs(points), step % rest)
    FROM euclid LEFT JOIN balanced_teams_seats AS seat ON seat.id = euclid.id + 1
    WHERE rest IS NOT NULL)
SELECT people, teams, is_whole,
       iif(is_whole, teams, min(teams, max(2, 24 * teams / people))) AS teams_in_round,
       (SELECT step FROM euclid WHERE rest IS NULL) AS step,
       0 AS round, 0 AS best_round, 9e999 AS best_spread
FROM (SELECT teams, count(*) AS people, exhaustive OR count(*) <= 24 AS is_whole
      FROM balanced_teams_rules, balanced_teams_data);

-- A round takes the strongest team, the weakest, or both, and others by lot. Each team frees about
-- ten players. Those who stay together are alike in number and roles from team to team.
CREATE TEMP VIEW balanced_teams_taken AS
WITH standings AS (
    SELECT *, row_number() OVER (ORDER BY total, luck) AS place FROM balanced_teams_totals),
chosen AS (
    SELECT team FROM standings, balanced_teams_search
    ORDER BY (place = 1 AND round % 3 <> 0) OR (place = teams AND round % 3 <> 2) DESC, luck
    LIMIT (SELECT teams_in_round FROM balanced_teams_search)),
members AS (
    SELECT *, row_number() OVER (PARTITION BY team, role ORDER BY luck) AS nth
    FROM balanced_teams_seats WHERE team IN chosen),
slots AS (
    SELECT *, count(*) OVER slot AS peers, max(luck) OVER slot AS slot_luck
    FROM members WINDOW slot AS (PARTITION BY role, nth))
SELECT id, team, points, role,
       is_whole OR peers < teams_in_round OR dense_rank() OVER (ORDER BY slot_luck) <= 10 AS is_free
FROM slots, balanced_teams_search;

-- A piece is a free player, or all who stay together in a team. The latter have role 0, which
-- keeps them apart.
CREATE TEMP TABLE balanced_teams_pieces(place INTEGER PRIMARY KEY, ids, points, role, team);
CREATE TEMP VIEW balanced_teams_regrouped AS
WITH roster AS MATERIALIZED (
    SELECT count(*) AS n, json_group_array(points) AS ratings, json_group_array(role) AS roles,
           count(DISTINCT team) AS k, json_group_array(DISTINCT team) AS team_numbers
    FROM balanced_teams_pieces),
shares AS MATERIALIZED (
    SELECT json_group_object(role || '', holders / k) AS fewest,
           json_group_object(role || '', (holders + k - 1) / k) AS most
    FROM roster, (SELECT role, count(*) AS holders FROM balanced_teams_pieces
                  WHERE role IS NOT NULL GROUP BY role)),
closest AS MATERIALIZED (
    SELECT rgs, team_numbers FROM roster CROSS JOIN shares
    CROSS JOIN groupings(n, k, ratings, at_least(fewest, roles), at_most(most, roles), 'balanced')
    LIMIT 1)
SELECT member.value AS id, team_numbers ->> (seat.value - 1) AS team
FROM closest CROSS JOIN json_each(rgs) AS seat
CROSS JOIN balanced_teams_pieces ON place = seat.key + 1 CROSS JOIN json_each(ids) AS member;

-- SQL has no loop, but a trigger runs once for each row that is inserted.
CREATE TEMP VIEW balanced_teams_rounds(number) AS SELECT round FROM balanced_teams_search;
CREATE TEMP TRIGGER balanced_teams_round INSTEAD OF INSERT ON balanced_teams_rounds
WHEN (SELECT round = 0 OR (NOT is_whole AND best_spread > step AND round < best_round + 1000)
      FROM balanced_teams_search)
BEGIN
    UPDATE balanced_teams_search SET round = NEW.number;
    UPDATE balanced_teams_seats SET luck = lot.value
    FROM json_each((SELECT value FROM balanced_teams_search
                    CROSS JOIN permutations(people, 'shuffle', round) LIMIT 1)) AS lot
    WHERE balanced_teams_seats.id = lot.key + 1;

    DELETE FROM balanced_teams_pieces;
    INSERT INTO balanced_teams_pieces(ids, points, role, team)
    SELECT json_group_array(id), sum(points), iif(is_free, role, 0), team
    FROM balanced_teams_taken GROUP BY team, iif(is_free, id, 0) ORDER BY 2 DESC, min(id);

    UPDATE balanced_teams_seats SET team = regrouped.team
    FROM balanced_teams_regrouped AS regrouped WHERE regrouped.id = balanced_teams_seats.id;

    UPDATE balanced_teams_search SET best_round = round, best_spread = spread
    FROM (SELECT max(total) - min(total) AS spread FROM balanced_teams_totals)
    WHERE spread < best_spread;
    UPDATE balanced_teams_seats SET best_team = team
    WHERE (SELECT best_round = round FROM balanced_teams_search);
END;

-- Searching for the closest split.
INSERT INTO balanced_teams_rounds SELECT e1 FROM ksubsets(3000, 1);

SELECT 'A closer split may exist. Set exhaustive to 1 to search them all, which can take'
       || ' very long.' AS note
FROM balanced_teams_search WHERE NOT is_whole AND best_spread > step;

CREATE TEMP VIEW balanced_teams_result AS
SELECT dense_rank() OVER (ORDER BY leader) AS team, player, rating, role,
       iif(typeof(total) = 'real', round(total, 6), total) AS team_total
FROM (SELECT player, rating, data.role, min(id) OVER team AS leader, sum(rating) OVER team AS total
      FROM balanced_teams_data AS data JOIN balanced_teams_seats USING (id)
      WINDOW team AS (PARTITION BY best_team));

.mode box
SELECT * FROM balanced_teams_result ORDER BY team, rating DESC, player;
