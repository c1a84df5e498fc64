-- Laplace expansion: the sign comes from a column's place among those not yet used.
CREATE TEMP VIEW actual AS SELECT * FROM determinant_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE minors(i, unused, factor) AS (
    SELECT 0, json_group_array(key), 1 FROM determinant_input, json_each(matrix)
    UNION ALL
    SELECT i + 1, json_remove(unused, printf('$[%d]', key)),
           factor * (1 - 2 * (key % 2)) * (matrix -> i ->> value)
    FROM minors, determinant_input, json_each(unused))
SELECT sum(factor) FROM minors WHERE unused = '[]';
