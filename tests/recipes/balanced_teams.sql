-- The least difference between two teams of the sample, by trying each half that has one keeper.
CREATE TEMP VIEW actual AS
SELECT count(*), min(size), min(keepers), max(total) - min(total)
FROM (SELECT count(*) AS size, count(role) AS keepers, sum(rating) AS total
      FROM balanced_teams_result GROUP BY team);
CREATE TEMP VIEW expected AS
SELECT 2, 4, 1, min(abs(gap)) FROM (
    SELECT sum(iif(value >> bit & 1, rating, -rating)) AS gap
    FROM generate_series(0, 255),
         (SELECT *, row_number() OVER () - 1 AS bit FROM balanced_teams_input)
    GROUP BY value
    HAVING sum(value >> bit & 1) = 4
       AND sum(value >> bit & 1 AND role IS NOT NULL) = 1);
