-- The colex rank is the sum of C(ball - 1, i) over the balls in order, i = 1..6.
CREATE TEMP VIEW actual AS SELECT * FROM lottery_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE numbers(ball) AS (VALUES (1) UNION ALL SELECT ball + 1 FROM numbers WHERE ball < 49),
choose(m, i, ways) AS (
    SELECT ball - 1, 0, 1 FROM numbers
    UNION ALL SELECT m, i + 1, ways * (m - i) / (i + 1) FROM choose WHERE i < 6),
drawn AS (
    SELECT drawn_on, ball, row_number() OVER (PARTITION BY drawn_on ORDER BY ball) AS i,
           instr(' ' || ticket || ' ', printf(' %d ', ball)) > 0 AS hit
    FROM lottery_input, lottery_settings
    JOIN numbers ON ' ' || replace(balls, ' 0', ' ') || ' ' GLOB printf('*[^0-9]%d[^0-9]*', ball)),
ranked AS (
    SELECT drawn_on, sum(ways) AS r, json_group_array(ball) AS balls, sum(hit) AS hits
    FROM (SELECT * FROM drawn JOIN choose USING (i) WHERE m = ball - 1 ORDER BY drawn_on, ball)
    GROUP BY drawn_on)
SELECT drawn_on, r, balls, (SELECT count(*) FROM ranked o WHERE o.balls = ranked.balls), hits
FROM ranked;
