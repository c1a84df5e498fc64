-- Pairs the first player left with each other in turn. The bye scores one less than the lowest.
CREATE TEMP TABLE entrants AS
SELECT player, score FROM swiss_input UNION ALL
SELECT NULL, (SELECT min(score) - 1 FROM swiss_input)
WHERE (SELECT count(*) % 2 FROM swiss_input);
CREATE TEMP VIEW allowed AS
SELECT a.player, b.player AS opponent, 1 << a.rowid AS first, 1 << b.rowid AS second,
       (a.score - b.score) * (a.score - b.score) AS cost
FROM entrants a, entrants b WHERE a.rowid <> b.rowid AND NOT EXISTS (
    SELECT 1 FROM swiss_games g
    WHERE (lower(g.player), lower(g.opponent)) IS (lower(a.player), lower(b.player))
       OR (lower(g.player), lower(g.opponent)) IS (lower(b.player), lower(a.player)));

CREATE TEMP VIEW actual AS
SELECT sum(first + second), total(cost)
FROM swiss_result r JOIN allowed a ON a.player = r.player AND a.opponent IS r.opponent;
CREATE TEMP VIEW expected AS
WITH RECURSIVE everyone(bits) AS (SELECT sum(1 << rowid) FROM entrants),
rounds(waiting, so_far) AS (
    SELECT bits, 0.0 FROM everyone
    UNION ALL
    SELECT waiting - first - second, so_far + cost
    FROM rounds JOIN allowed ON first = waiting & -waiting AND waiting & second)
SELECT bits, min(so_far) FROM everyone, rounds WHERE waiting = 0;
