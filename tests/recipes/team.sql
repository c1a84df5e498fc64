-- Grows every team, in whole hundredths.
CREATE TEMP VIEW actual AS SELECT team, round(100 * salary), round(100 * points) FROM team_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE teams(last, names, pay, score) AS (
    VALUES ('', '[]', 0, 0)
    UNION ALL
    SELECT player, json_insert(names, '$[#]', player), pay + round(100 * salary),
           score + round(100 * points)
    FROM teams JOIN team_input ON player > last),
allowed AS (
    SELECT names, pay, score FROM teams, team_settings
    WHERE json_array_length(names) = team_size AND pay <= round(100 * cap))
SELECT * FROM allowed WHERE score = (SELECT max(score) FROM allowed);
