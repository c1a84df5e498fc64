-- The lightest that the heavier of two bins can be, by trying each piece in each bin.
CREATE TEMP VIEW actual AS
SELECT count(DISTINCT bin), max(load), sum(quantity), sum(size * quantity) FROM packing_result;
CREATE TEMP VIEW expected AS
WITH pieces AS (
    SELECT size, row_number() OVER () - 1 AS bit FROM packing_input, generate_series(1, 9)
    WHERE value <= quantity),
splits AS (
    SELECT count(*) AS n, sum(size) AS everything, sum(size * (value >> bit & 1)) AS load
    FROM generate_series(0, 255), pieces GROUP BY value)
SELECT 2, min(max(load, everything - load)), n, everything FROM splits;
