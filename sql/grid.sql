-- A grid of named parameters, and a random sample of it without repeats.
-- Raise `points` later, and the first ones stay.
-- Size: any. The sample costs the same however large the grid.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail off
ATTACH 'file:recipe_sample?mode=memory' AS recipe_sample;

-- One JSON object, with the values to try for each parameter.
CREATE TABLE recipe_sample.grid_input(axes JSON NOT NULL);
INSERT INTO recipe_sample.grid_input
VALUES ('{"rate": [0.1, 0.01, 0.001], "depth": [2, 4, 8, null], "loss": ["l1", "l2"]}');

CREATE TABLE recipe_sample.grid_settings(
    points INTEGER NOT NULL,  -- how many to draw
    seed INTEGER NOT NULL     -- another seed draws others
);
INSERT INTO recipe_sample.grid_settings VALUES (5, 1);

DROP TABLE IF EXISTS temp.grid_input_copy;
CREATE TEMP TABLE grid_input_copy AS SELECT * FROM grid_input;
DROP TABLE IF EXISTS temp.grid_settings_copy;
CREATE TEMP TABLE grid_settings_copy AS SELECT * FROM grid_settings;
DETACH recipe_sample;

.mode list
.headers off
SELECT 'No table or view is named grid_input, so this is the sample.'
WHERE NOT EXISTS (SELECT 1 FROM pragma_table_xinfo('grid_input'));
.bail on

-- ---- The recipe ----
DROP VIEW IF EXISTS temp.grid_all; DROP VIEW IF EXISTS temp.grid_sample;

CREATE TEMP VIEW grid_all AS
SELECT rank AS id, value AS parameters FROM grid_input_copy, tuples(axes);

-- Under 'shuffle', rank is the position in the sample. The id is the same as in grid_all.
-- To have a parameter as a column, select `parameters ->> 'rate'`.
CREATE TEMP VIEW grid_sample AS
SELECT rank AS draw, tuple_lex_rank(axes, value) AS id, value AS parameters
FROM grid_input_copy, grid_settings_copy, tuples(axes, 'shuffle', seed)
WHERE rank < points;

.mode box
SELECT tuple_count(axes) AS grid_size FROM grid_input_copy;
SELECT * FROM grid_sample ORDER BY draw;
