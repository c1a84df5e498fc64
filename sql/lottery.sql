-- Draws of 6 from 49, each stored as one integer.
-- The same balls in any order or spelling get the same rank, so an index finds repeats, and an
-- impossible draw is refused on the way in. Colex ranks do not depend on the 49: they stay valid
-- if the game gains balls.
-- Size: 100,000 draws.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["lottery_input", "lottery_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.lottery_input; DROP VIEW IF EXISTS recipe_sample.lottery_settings;

-- A row per draw, with its six balls in one column. The date is only a label.
--   drawn_on TEXT NOT NULL, balls TEXT NOT NULL
CREATE VIEW recipe_sample.lottery_input(drawn_on, balls) AS
VALUES ('2024-01-06', '3 11 19 27 35 43'), ('2024-01-13', '49, 1, 22, 8, 30, 15'),
       ('2024-01-20', '[5,11,19,20,35,48]'), ('2024-01-27', '43 35 27 19 11 03');

--   ticket TEXT NOT NULL  -- six balls to compare with each draw
CREATE VIEW recipe_sample.lottery_settings(ticket) AS VALUES ('5 11 19 27 35 44');

SELECT 'No table or view is named lottery_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('lottery_input')) = 'recipe_sample';
SELECT 'lottery_input needs drawn_on and balls, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('drawn_on', 'balls')) AS n
      FROM pragma_table_xinfo('lottery_input'))
WHERE n < 2;
SELECT 'No table or view is named lottery_settings, so the ticket is 5 11 19 27 35 44.' AS note
WHERE (SELECT schema FROM pragma_table_list('lottery_settings')) = 'recipe_sample';

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.lottery_draws; DROP VIEW IF EXISTS temp.lottery_result;

CREATE TEMP TABLE lottery_draws(
    drawn_on TEXT NOT NULL,
    rank INTEGER NOT NULL,
    balls TEXT AS (ksubset_colex_unrank(49, 6, rank)));  -- computed when read, not stored
CREATE INDEX lottery_by_rank ON lottery_draws(rank);
INSERT INTO lottery_draws SELECT drawn_on, ksubset_colex_rank(49, 6, balls) FROM lottery_input;

-- Each ball that the ticket misses adds 2 to the distance between the sets.
CREATE TEMP VIEW lottery_result AS
WITH mine AS (
    SELECT ksubset_colex_unrank(49, 6, ksubset_colex_rank(49, 6, ticket)) AS ticket
    FROM lottery_settings)
SELECT drawn_on, rank, balls, count(*) OVER (PARTITION BY rank) AS times_drawn,
       6 - subset_distance(balls, ticket) / 2 AS on_ticket
FROM lottery_draws, mine;

.mode box
SELECT * FROM lottery_result ORDER BY drawn_on;
