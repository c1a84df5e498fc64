-- Follows every road to a city not yet visited.
CREATE TEMP VIEW actual AS SELECT * FROM tour_result;
CREATE TEMP VIEW expected AS
WITH RECURSIVE roads(a, b, d) AS (
    SELECT * FROM tour_input UNION
    SELECT destination, origin, distance FROM tour_input
    WHERE (destination, origin) NOT IN (SELECT origin, destination FROM tour_input)),
paths(home, here, route, so_far) AS (
    SELECT min(a), min(a), '[]', 0 FROM roads
    UNION ALL
    SELECT home, b, json_insert(route, '$[#]', b), so_far + d FROM paths JOIN roads ON a = here
    WHERE b <> home AND NOT instr(route, json_quote(b))),
loops AS (
    SELECT home, route, round(so_far + d, 6) AS length
    FROM paths JOIN roads ON a = here AND b = home
    WHERE json_array_length(route) = (SELECT count(DISTINCT a) - 1 FROM roads))
SELECT * FROM loops WHERE length = (SELECT min(length) FROM loops);
