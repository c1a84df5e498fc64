-- A grid of named parameters, and a random sample of it without repeats.
-- Raise `points` later, and the first ones stay.
-- Size: any. The sample costs the same however large the grid.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["grid_input", "grid_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.grid_input; DROP VIEW IF EXISTS recipe_sample.grid_settings;

-- One JSON object, with the values to try for each parameter.
--   axes JSON NOT NULL
CREATE VIEW recipe_sample.grid_input(axes) AS
VALUES ('{"rate": [0.1, 0.01, 0.001], "depth": [2, 4, 8, null], "loss": ["l1", "l2"]}');

--   points INTEGER NOT NULL,  -- how many to draw
--   seed INTEGER NOT NULL     -- another seed draws others
CREATE VIEW recipe_sample.grid_settings(points, seed) AS VALUES (5, 1);

SELECT 'No table or view is named grid_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('grid_input')) = 'recipe_sample';

-- ---- The recipe ----
DROP VIEW IF EXISTS temp.grid_all; DROP VIEW IF EXISTS temp.grid_sample;

CREATE TEMP VIEW grid_all AS
SELECT rank AS id, value AS parameters FROM grid_input, tuples(axes);

-- Under 'shuffle', rank is the position in the sample. The id is the same as in grid_all.
-- To have a parameter as a column, select `parameters ->> 'rate'`.
CREATE TEMP VIEW grid_sample AS
SELECT rank AS draw, tuple_lex_rank(axes, value) AS id, value AS parameters
FROM grid_input, grid_settings, tuples(axes, 'shuffle', seed, top(max(0, points + 0)));

SELECT printf('%s is the lone number %s, which means 1 to %s. For one value, write [%s].',
              key, value, value, value) AS note
FROM grid_input, json_each(iif(json_valid(axes), axes, NULL))
WHERE typeof(key) = 'text' AND type = 'integer';
SELECT printf('To list up to %s points will take minutes or more.', points) AS warning
FROM grid_input, grid_settings WHERE points + 0 > 1e7 AND tuple_count(axes) + 0 > 1e7;

.mode box
SELECT tuple_count(axes) AS grid_size FROM grid_input;
SELECT * FROM grid_sample ORDER BY draw;
