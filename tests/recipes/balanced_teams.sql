-- The least difference between two teams of the sample, by trying each half that has one keeper.
CREATE TEMP VIEW actual AS
SELECT count(*), min(size), min(keepers), max(total) - min(total)
FROM (SELECT count(*) AS size, count(role) AS keepers, sum(rating) AS total
      FROM balanced_teams_result GROUP BY team);
CREATE TEMP VIEW expected AS
SELECT 2, 4, 1, min(abs(gap)) FROM (
    SELECT sum(iif(value >> (p.rowid - 1) & 1, rating, -rating)) AS gap
    FROM generate_series(0, 255), balanced_teams_input_copy AS p GROUP BY value
    HAVING sum(value >> (p.rowid - 1) & 1) = 4
       AND sum(value >> (p.rowid - 1) & 1 AND role IS NOT NULL) = 1);
