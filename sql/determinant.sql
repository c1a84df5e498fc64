-- A determinant by Leibniz's formula.
-- For each permutation, multiply one entry from every row, and subtract the product if the
-- permutation is odd. Integers give an exact INTEGER; a REAL result means that a product passed
-- 2^63 and was rounded.
-- Size: 8 rows. It takes n! terms.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail off
ATTACH 'file:recipe_sample?mode=memory' AS recipe_sample;

-- One JSON array of rows.
CREATE TABLE recipe_sample.determinant_input(matrix JSON NOT NULL);
INSERT INTO recipe_sample.determinant_input
VALUES ('[[2, -1, 0, 3], [1, 4, -2, 0], [0, 5, 1, -1], [3, 0, 2, 6]]');

DROP TABLE IF EXISTS temp.determinant_input_copy;
CREATE TEMP TABLE determinant_input_copy AS SELECT * FROM determinant_input;
DETACH recipe_sample;

.mode list
.headers off
SELECT 'No table or view is named determinant_input, so this is the sample.'
WHERE NOT EXISTS (SELECT 1 FROM pragma_table_xinfo('determinant_input'));
.bail on

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.determinant_cells; DROP VIEW IF EXISTS temp.determinant_result;

CREATE TEMP TABLE determinant_cells(
    i INTEGER, j INTEGER,
    entry NUMERIC
    CONSTRAINT "an entry must be a number" CHECK (typeof(entry) IN ('integer', 'real')),
    is_square CONSTRAINT "the matrix must be square" CHECK (is_square),
    PRIMARY KEY (i, j));
INSERT INTO determinant_cells
SELECT line.key + 1, cell.key + 1, cell.value,
       json_array_length(line.value) = json_array_length(matrix)
FROM determinant_input_copy, json_each(matrix) AS line LEFT JOIN json_each(line.value) AS cell;

-- SQL has no product(), so the recursion multiplies in one row at a time.
CREATE TEMP VIEW determinant_result AS
WITH RECURSIVE term(columns, rows_left, product) AS (
    SELECT value, size, 1 - 2 * parity
    FROM determinant_input_copy, permutations(json_array_length(matrix))
    UNION ALL
    SELECT columns, rows_left - 1, product * entry
    FROM term JOIN determinant_cells ON i = rows_left AND j = columns ->> (rows_left - 1))
SELECT sum(product) AS determinant FROM term WHERE rows_left = 0;

.mode box
SELECT * FROM determinant_result;
