-- A grid of named parameters, and a random sample of it without repeats.
-- The sample costs the same however large the grid. Raise `points` later, and the first ones stay.
.bail on

-- Input: one JSON object, with the values to try for each parameter.
CREATE TEMP VIEW IF NOT EXISTS grid_input(axes) AS
VALUES ('{"rate": [0.1, 0.01, 0.001], "depth": [2, 4, 8, null], "loss": ["l1", "l2"]}');
CREATE TEMP VIEW IF NOT EXISTS grid_settings(points, seed) AS VALUES (5, 1);

CREATE TEMP VIEW grid_all AS
SELECT rank AS id, value AS parameters FROM grid_input, tuples(axes);

-- Under 'shuffle', rank is the position in the sample. The id is the same as in grid_all.
-- To have a parameter as a column, select `parameters ->> 'rate'`.
CREATE TEMP VIEW grid_sample AS
SELECT rank AS draw, tuple_lex_rank(axes, value) AS id, value AS parameters
FROM grid_input, grid_settings, tuples(axes, 'shuffle', seed)
WHERE rank < points;

.mode box
SELECT tuple_count(axes) AS grid_size FROM grid_input;
SELECT * FROM grid_sample ORDER BY draw;
