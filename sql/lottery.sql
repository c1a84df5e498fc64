-- Draws of 6 from 49, each stored as one integer. The same balls in any order or spelling get the
-- same rank, so an index finds repeats, and an impossible draw is refused on the way in.
-- Colex ranks do not depend on the 49: they stay valid if the game gains balls.
.bail on

-- Input: a row per draw, and a ticket to compare with them.
CREATE TEMP VIEW IF NOT EXISTS lottery_input(drawn_on, balls) AS
VALUES ('2024-01-06', '3 11 19 27 35 43'), ('2024-01-13', '49, 1, 22, 8, 30, 15'),
       ('2024-01-20', '[5,11,19,20,35,48]'), ('2024-01-27', '43 35 27 19 11 03');
CREATE TEMP VIEW IF NOT EXISTS lottery_settings(ticket) AS VALUES ('5 11 19 27 35 44');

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
