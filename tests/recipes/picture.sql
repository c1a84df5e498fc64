-- The filled dots against the definitions: r XOR r/2 for the Gray code, and for the revolving door
-- the words of that code with k ones, read with element 1 as the lowest bit.
CREATE TEMP VIEW actual AS
SELECT panel, rank, sum(1 << iif(panel = 1, gray - place, place - 1))
FROM picture_dots, picture_input WHERE state IN ('in', 'added') GROUP BY panel, rank;
CREATE TEMP VIEW expected AS
WITH RECURSIVE counter(r) AS (VALUES (1) UNION ALL SELECT r + 1 FROM counter WHERE r < 255),
code AS (SELECT r, (r | (r >> 1)) - (r & (r >> 1)) AS word FROM counter)
SELECT 1, r, word FROM code, picture_input WHERE r < 1 << gray
UNION ALL
SELECT 2, row_number() OVER (ORDER BY r) - 1, word FROM code, picture_input
WHERE r < 1 << revdoor AND k = (SELECT sum(word >> (c.r - 1) & 1) FROM counter c WHERE c.r <= 8);
