-- The team with the most points under a salary cap. Ties are all listed.
.bail on

-- Input: a row per player.
CREATE TEMP VIEW IF NOT EXISTS team_input(player, salary, points) AS
VALUES ('Ana', 9.5, 61), ('Bo', 8.1, 55), ('Cy', 7.4, 52), ('Di', 7.0, 44),
       ('Ed', 6.2, 45), ('Flo', 5.5, 36), ('Gil', 5.1, 38), ('Hal', 4.3, 27),
       ('Ivy', 3.9, 30), ('Jo', 3.2, 19), ('Kit', 2.8, 21), ('Lu', 2.0, 11);
CREATE TEMP VIEW IF NOT EXISTS team_settings(team_size, cap) AS VALUES (5, 30);

CREATE TEMP TABLE team_data(
    player TEXT NOT NULL UNIQUE,
    salary NUMERIC
    CONSTRAINT "a salary must be a number" CHECK (typeof(salary) IN ('integer', 'real')),
    points NUMERIC
    CONSTRAINT "points must be a number" CHECK (typeof(points) IN ('integer', 'real')));
INSERT INTO team_data SELECT trim(player), salary, points FROM team_input ORDER BY 1;

-- A table has one total. The same rank in a second table is the same team, with other weights.
CREATE TEMP VIEW team_result AS
WITH roster AS (
    SELECT json_group_array(player) AS players, json_group_array(salary) AS salaries,
           json_group_array(points) AS scores
    FROM team_data),
affordable AS (
    SELECT paid.value AS team, paid.total AS salary, scored.total AS points
    FROM roster, team_settings
    CROSS JOIN ksubsets(players, team_size, salaries) AS paid
    CROSS JOIN ksubsets(players, team_size, scores) AS scored
    WHERE paid.total <= cap AND scored.rank = paid.rank)
SELECT * FROM affordable WHERE points = (SELECT max(points) FROM affordable);

.mode box
SELECT * FROM team_result ORDER BY salary, team;
