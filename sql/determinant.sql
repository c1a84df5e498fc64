-- A determinant by Leibniz's formula.
-- For each permutation, multiply one entry from every row, and subtract the product if the
-- permutation is odd. Integers give an exact INTEGER; a REAL result means that a product passed
-- 2^63 and was rounded.
-- Size: 8 rows. It takes n! terms.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["determinant_input"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.determinant_input;

-- One JSON array of rows.
--   matrix JSON NOT NULL
CREATE VIEW recipe_sample.determinant_input(matrix) AS
VALUES ('[[2, -1, 0, 3], [1, 4, -2, 0], [0, 5, 1, -1], [3, 0, 2, 6]]');

SELECT 'No table or view is named determinant_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('determinant_input')) = 'recipe_sample';

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.determinant_cells; DROP VIEW IF EXISTS temp.determinant_result;
DROP VIEW IF EXISTS temp.determinant_problems;

CREATE TEMP TABLE determinant_cells(
    i INTEGER, j INTEGER,
    entry NUMERIC
    CONSTRAINT "an entry must be a number" CHECK (typeof(entry) IN ('integer', 'real')),
    is_square CONSTRAINT "the matrix must be square" CHECK (is_square),
    PRIMARY KEY (i, j));
INSERT INTO determinant_cells
SELECT line.key + 1, cell.key + 1, cell.value,
       json_array_length(line.value) = json_array_length(matrix)
FROM determinant_input, json_each(matrix) AS line LEFT JOIN json_each(line.value) AS cell;

CREATE TEMP VIEW determinant_problems(problem) AS
SELECT printf('%d rows make %d! terms, and the sum would never end. The most is 13 rows', n, n)
FROM (SELECT max(i) AS n FROM determinant_cells) WHERE n > 13;
SELECT * FROM determinant_problems;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM determinant_problems;
SELECT printf('%d rows make %,d terms, which will take from minutes to a day.', n, factorial(n))
       AS warning
FROM (SELECT max(i) AS n FROM determinant_cells) WHERE n > 9;

-- SQL has no product(), so the recursion multiplies in one row at a time.
CREATE TEMP VIEW determinant_result AS
WITH RECURSIVE term(columns, rows_left, product) AS (
    SELECT value, size, 1 - 2 * parity
    FROM determinant_input, permutations(json_array_length(matrix))
    UNION ALL
    SELECT columns, rows_left - 1, product * entry
    FROM term JOIN determinant_cells ON i = rows_left AND j = columns ->> (rows_left - 1))
SELECT sum(product) AS determinant FROM term WHERE rows_left = 0;

.mode box
SELECT * FROM determinant_result;
