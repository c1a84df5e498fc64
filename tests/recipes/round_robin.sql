-- Every pair meets once in each leg, and everyone has one row in each of the fewest weeks possible.
CREATE TEMP VIEW actual AS
SELECT 'meet', min(home, away), max(home, away) FROM round_robin_result WHERE away IS NOT NULL
UNION ALL SELECT 'week', week, home FROM round_robin_result
UNION ALL SELECT 'week', week, away FROM round_robin_result WHERE away IS NOT NULL;
CREATE TEMP VIEW expected AS
WITH size AS (SELECT count(*) AS n FROM round_robin_input)
SELECT 'meet', a.team, b.team
FROM round_robin_input a, round_robin_input b, round_robin_settings,
     generate_series(1, legs)
WHERE a.team < b.team
UNION ALL
SELECT 'week', value, team
FROM round_robin_input, round_robin_settings, size,
     generate_series(1, legs * (n - 1 + n % 2));
