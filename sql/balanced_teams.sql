-- Teams of equal size, whose total ratings are as close as they can be.
-- Sizes differ by one if the number does not divide. Those who share a role are spread as evenly
-- as possible: use it for goalkeepers, or for people who must be kept apart.
-- Size: 100 people. With many small teams, round_to may be needed.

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
--   player TEXT NOT NULL, rating NUMERIC NOT NULL, role TEXT COLLATE NOCASE DEFAULT NULL
CREATE VIEW recipe_sample.balanced_teams_input(player, rating, role) AS
VALUES ('Ana', 91, 'keeper'), ('Bo', 84, NULL), ('Cy', 77, NULL), ('Di', 75, NULL),
       ('Ed', 68, NULL), ('Flo', 62, NULL), ('Gil', 59, NULL), ('Hal', 53, 'keeper');

--   teams INTEGER NOT NULL,  -- how many teams to make
--   round_to NUMERIC         -- round the ratings to multiples of this, to shorten the search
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
DROP VIEW IF EXISTS temp.balanced_teams_problems; DROP TABLE IF EXISTS temp.balanced_teams_split;
DROP VIEW IF EXISTS temp.balanced_teams_result;

CREATE TEMP TABLE balanced_teams_data(
    id INTEGER PRIMARY KEY, player TEXT, rating NUMERIC, role TEXT COLLATE NOCASE);
INSERT INTO balanced_teams_data(player, rating, role)
SELECT trim(player), rating, nullif(trim(role), '')
FROM balanced_teams_input NATURAL LEFT JOIN (SELECT NULL AS role)  -- the column is optional
ORDER BY rating + 0 DESC, 1;

CREATE TEMP TABLE balanced_teams_rules(teams NUMERIC, round_to NUMERIC);
INSERT INTO balanced_teams_rules
SELECT teams, nullif(round_to, '')
FROM balanced_teams_settings NATURAL LEFT JOIN (SELECT NULL AS round_to);

CREATE TEMP VIEW balanced_teams_problems(problem) AS
SELECT 'a name is blank' FROM balanced_teams_data WHERE coalesce(player, '') = '' UNION ALL
SELECT printf('%s is listed twice', player) FROM balanced_teams_data
GROUP BY lower(player) HAVING count(player) > 1 UNION ALL
SELECT printf('%s: a rating must be a number, not %Q', player, rating) FROM balanced_teams_data
WHERE typeof(rating) NOT IN ('integer', 'real') UNION ALL
SELECT 'balanced_teams_settings must have one row'
WHERE (SELECT count(*) FROM balanced_teams_rules) <> 1 UNION ALL
SELECT printf('teams must be a whole number from 1 to the %d players, not %Q', n, teams)
FROM balanced_teams_rules, (SELECT count(*) AS n FROM balanced_teams_data)
WHERE typeof(teams) <> 'integer' OR teams NOT BETWEEN 1 AND n UNION ALL
SELECT printf('round_to must be a number above 0, not %Q', round_to) FROM balanced_teams_rules
WHERE typeof(round_to) = 'text' OR round_to <= 0;
SELECT * FROM balanced_teams_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT "see the problems listed" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM balanced_teams_problems;

-- Among many people, proving a split the closest in its fifth digit can take for ever. So ratings
-- that fine, such as averages, are taken at three digits.
WITH first_digit(unit) AS (
    SELECT ('1' || substr(printf('%.6e', max(abs(rating))), 9)) + 0.0 FROM balanced_teams_data)
UPDATE balanced_teams_rules SET round_to = (
    SELECT unit / 100 FROM first_digit, balanced_teams_data
    WHERE abs(rating / unit * 1000 - round(rating / unit * 1000)) > 1e-6)
WHERE round_to IS NULL AND (SELECT count(*) FROM balanced_teams_data) > 24;
SELECT printf('The ratings are balanced as rounded to multiples of %s; see round_to.', round_to)
       AS note
FROM balanced_teams_rules WHERE round_to IS NOT NULL;

-- Searching for the closest split.
CREATE TEMP TABLE balanced_teams_split AS
WITH roster AS MATERIALIZED (
    SELECT count(*) AS n, json_group_array(lower(role)) AS roles,
           json_group_array(round(coalesce(round(1.0 * rating / round_to), rating), 6)) AS ratings
    FROM balanced_teams_rules CROSS JOIN balanced_teams_data),
shares AS MATERIALIZED (
    SELECT json_group_object(role, holders / teams) AS fewest,
           json_group_object(role, (holders + teams - 1) / teams) AS most
    FROM balanced_teams_rules, (
        SELECT lower(role) AS role, count(*) AS holders FROM balanced_teams_data
        WHERE role IS NOT NULL GROUP BY 1))
SELECT rgs
FROM roster CROSS JOIN shares CROSS JOIN balanced_teams_rules
CROSS JOIN groupings(n, teams, ratings, at_least(fewest, roles), at_most(most, roles), 'balanced')
LIMIT 1;

CREATE TEMP VIEW balanced_teams_result AS
SELECT seat.value AS team, player, rating, role,
       iif(typeof(sum(rating) OVER team) = 'real', round(sum(rating) OVER team, 6),
           sum(rating) OVER team) AS team_total
FROM balanced_teams_split, json_each(rgs) AS seat
JOIN balanced_teams_data AS data ON data.id = seat.key + 1
WINDOW team AS (PARTITION BY seat.value);

.mode box
SELECT * FROM balanced_teams_result ORDER BY team, rating DESC, player;
