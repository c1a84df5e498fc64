-- The grid by a cross join. The sample must be that many different rows of it.
CREATE TEMP TABLE crossed AS
SELECT row_number() OVER (ORDER BY r.key, d.key, l.key) - 1 AS id,
       json_object('rate', r.value, 'depth', d.value, 'loss', l.value) AS parameters
FROM grid_input, json_each(axes, '$.rate') r, json_each(axes, '$.depth') d,
     json_each(axes, '$.loss') l;

CREATE TEMP VIEW actual AS
SELECT * FROM grid_all UNION ALL
SELECT count(*), count(DISTINCT crossed.id)
FROM grid_sample LEFT JOIN crossed USING (id, parameters);
CREATE TEMP VIEW expected AS
SELECT * FROM crossed UNION ALL
SELECT min(points, count(*)), min(points, count(*)) FROM crossed, grid_settings;
