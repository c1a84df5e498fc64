-- The next round of a Swiss tournament: close scores meet, and nobody meets twice.
-- The pairing has the least sum of squared differences in score. Among equals, neighbours in the
-- standings meet. If the number is odd, a low scorer who has had no bye gets one, shown as a row
-- with no opponent. It does not assign colours, and is not FIDE's system.
-- Size: 100 players.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["swiss_input", "swiss_games"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.swiss_input; DROP VIEW IF EXISTS recipe_sample.swiss_games;

-- A row per player in this round. The rating orders equal scores, and may be blank.
--   player TEXT COLLATE NOCASE NOT NULL UNIQUE, score NUMERIC NOT NULL,
--   rating NUMERIC DEFAULT NULL
CREATE VIEW recipe_sample.swiss_input(player, score, rating) AS
VALUES ('Ana', 2, 1850), ('Bo', 1.5, 1790), ('Cy', 1.5, 1620), ('Di', 1, 1700),
       ('Ed', 1, 1540), ('Flo', 1, 1480), ('Gil', 0, 1400);

-- A row per game played so far. A blank opponent, or the word bye, is a bye.
--   player TEXT COLLATE NOCASE NOT NULL, opponent TEXT COLLATE NOCASE
-- For example: ('Ana', 'Bo'), ('Gil', 'bye')
CREATE VIEW recipe_sample.swiss_games(player, opponent) AS SELECT NULL, NULL WHERE 0;

SELECT 'No table or view is named swiss_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('swiss_input')) = 'recipe_sample';
SELECT 'swiss_input needs player and score, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('player', 'score')) AS n
      FROM pragma_table_xinfo('swiss_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.swiss_standings; DROP VIEW IF EXISTS temp.swiss_problems;
DROP TABLE IF EXISTS temp.swiss_met; DROP TABLE IF EXISTS temp.swiss_pairing;
DROP VIEW IF EXISTS temp.swiss_result;

CREATE TEMP TABLE swiss_standings(
    place INTEGER PRIMARY KEY, player TEXT COLLATE NOCASE, score NUMERIC, rating NUMERIC);
INSERT INTO swiss_standings(player, score, rating)
SELECT trim(player), score, nullif(rating, '')
FROM swiss_input NATURAL LEFT JOIN (SELECT NULL AS rating)  -- the column is optional
ORDER BY score + 0 DESC, rating + 0 DESC, 1;

CREATE TEMP VIEW swiss_problems(problem) AS
SELECT DISTINCT 'a name is blank, or a row is empty' FROM swiss_standings
WHERE coalesce(player, '') = '' UNION ALL
SELECT printf('%s is listed twice', player) FROM swiss_standings
WHERE player <> '' GROUP BY player HAVING count(*) > 1 UNION ALL
SELECT printf('%s: a score must be a number, not %Q', player, score) FROM swiss_standings
WHERE typeof(score) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%s: a rating must be a number, not %Q', player, rating) FROM swiss_standings
WHERE typeof(rating) = 'text' UNION ALL
SELECT 'there are fewer than 2 players' WHERE (SELECT count(*) FROM swiss_standings) < 2;
SELECT * FROM swiss_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM swiss_problems;
SELECT printf('To pair %,d players may take minutes, or never end.', n) AS warning
FROM (SELECT count(*) AS n FROM swiss_standings) WHERE n > 300;

-- The bye is one more player, with an empty name and the lowest score.
INSERT INTO swiss_standings(player, score)
SELECT '', lowest - 1 FROM (SELECT min(score) AS lowest, count(*) AS n FROM swiss_standings)
WHERE n % 2;

CREATE TEMP TABLE swiss_met(
    player TEXT COLLATE NOCASE, opponent TEXT COLLATE NOCASE, PRIMARY KEY (player, opponent));
WITH games(a, b) AS (
    SELECT coalesce(trim(player), ''), coalesce(trim(opponent), '') FROM swiss_games),
sides(a, b) AS (SELECT a, b FROM games UNION ALL SELECT b, a FROM games),
bye(word) AS (SELECT iif(max(player = 'bye'), '', 'bye') FROM swiss_standings)
INSERT OR IGNORE INTO swiss_met
SELECT iif(lower(a) = word, '', a), iif(lower(b) = word, '', b) FROM sides, bye;

SELECT 'No games are given in swiss_games, so nobody has met yet.' AS note
WHERE NOT EXISTS (SELECT 1 FROM swiss_met);
SELECT printf('%s has played, but is not in this round.', player) AS note FROM swiss_met
WHERE player <> '' AND player NOT IN (SELECT player FROM swiss_standings) GROUP BY player;

-- Searching for the closest pairing.
-- The items are the games that may be played. Each is labelled with its two players, and every
-- player must be in exactly one. Naming them all also rules out a player who has no game left.
CREATE TEMP TABLE swiss_pairing AS
WITH everyone AS MATERIALIZED (
    SELECT count(*) AS n, json_group_object(CAST(place AS TEXT), 1) AS once FROM swiss_standings),
allowed AS MATERIALIZED (
    SELECT json_group_array(json(game.value)) AS games,
           json_group_array(round((a.score - b.score) * (a.score - b.score), 6)) AS gaps
    FROM everyone CROSS JOIN ksubsets(n, 2) AS game
    CROSS JOIN swiss_standings AS a ON a.place = game.e1
    CROSS JOIN swiss_standings AS b ON b.place = game.e2
    WHERE NOT EXISTS (SELECT 1 FROM swiss_met WHERE player = a.player AND opponent = b.player))
SELECT value AS games
FROM everyone CROSS JOIN allowed
CROSS JOIN ksubsets(games, n / 2, gaps, exactly(once, games), 'lowest', top(1));

CREATE TEMP VIEW swiss_result AS
SELECT row_number() OVER (ORDER BY b.player = '', a.place) AS board, a.player, a.score,
       nullif(b.player, '') AS opponent, iif(b.player = '', NULL, b.score) AS opponent_score
FROM swiss_pairing, json_each(games) AS game
JOIN swiss_standings AS a ON a.place = game.value ->> 0
JOIN swiss_standings AS b ON b.place = game.value ->> 1;

SELECT 'No pairing exists without a rematch or a second bye.' AS note
WHERE NOT EXISTS (SELECT 1 FROM swiss_pairing);

.mode box
SELECT * FROM swiss_result ORDER BY board;
