-- Who does which job, at the least total cost.
-- Nobody gets two jobs. Everyone gets one, or if there are more workers than places, every place
-- is filled. Those left over are listed with a blank.
-- Size: 100 workers and 100 jobs.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["assignment_input", "assignment_jobs", "assignment_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.assignment_input;
DROP VIEW IF EXISTS recipe_sample.assignment_jobs;
DROP VIEW IF EXISTS recipe_sample.assignment_settings;

-- A row per job that a worker can do. The cost may be a time, or a place in their preferences.
--   worker TEXT COLLATE NOCASE NOT NULL, job TEXT COLLATE NOCASE NOT NULL, cost NUMERIC NOT NULL
CREATE VIEW recipe_sample.assignment_input(worker, job, cost) AS
VALUES ('Ana', 'bar', 4), ('Ana', 'door', 2), ('Ana', 'till', 5), ('Bo', 'bar', 6),
       ('Bo', 'door', 3), ('Cy', 'door', 4), ('Cy', 'till', 6), ('Di', 'till', 9);

-- A row per job that has other than one place.
--   job TEXT COLLATE NOCASE NOT NULL, places INTEGER NOT NULL
-- For example: ('bar', 2), ('till', 3)
CREATE VIEW recipe_sample.assignment_jobs(job, places) AS SELECT NULL, NULL WHERE 0;

--   maximize BOOLEAN NOT NULL  -- 1 if the cost is a score, to be made as high as possible
CREATE VIEW recipe_sample.assignment_settings(maximize) AS VALUES (0);

SELECT 'No table or view is named assignment_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('assignment_input')) = 'recipe_sample';
SELECT 'assignment_input needs worker, job and cost, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('worker', 'job', 'cost')) AS n
      FROM pragma_table_xinfo('assignment_input'))
WHERE n < 3;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.assignment_offers; DROP TABLE IF EXISTS temp.assignment_places;
DROP VIEW IF EXISTS temp.assignment_problems; DROP TABLE IF EXISTS temp.assignment_chosen;
DROP TABLE IF EXISTS temp.assignment_scale; DROP VIEW IF EXISTS temp.assignment_result;

CREATE TEMP TABLE assignment_offers(
    id INTEGER PRIMARY KEY, worker TEXT COLLATE NOCASE, job TEXT COLLATE NOCASE, cost NUMERIC);
INSERT INTO assignment_offers(worker, job, cost)
SELECT trim(worker), trim(job), cost FROM assignment_input ORDER BY 1, 2;

CREATE TEMP TABLE assignment_places(job TEXT COLLATE NOCASE, places NUMERIC);
INSERT INTO assignment_places SELECT trim(job), places FROM assignment_jobs;
INSERT INTO assignment_places
SELECT DISTINCT job, 1 FROM assignment_offers WHERE job NOT IN (SELECT job FROM assignment_places);

CREATE TEMP VIEW assignment_problems(problem) AS
SELECT 'there are no workers' WHERE NOT EXISTS (SELECT 1 FROM assignment_offers) UNION ALL
SELECT DISTINCT 'a worker or a job is blank, or a row is empty' FROM assignment_offers
WHERE coalesce(worker, '') = '' OR coalesce(job, '') = '' UNION ALL
SELECT printf('%s has two costs for %s', worker, job) FROM assignment_offers
GROUP BY worker, job HAVING count(*) > 1 UNION ALL
SELECT printf('%s, %s: a cost must be a number, not %Q', worker, job, cost) FROM assignment_offers
WHERE typeof(cost) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%Q must have one whole number of places', job) FROM assignment_places
GROUP BY job HAVING count(*) > 1 OR typeof(places) <> 'integer' OR places < 0 OR job IS NULL
UNION ALL
SELECT printf('maximize must be 1 or 0, not %Q', maximize)
FROM (SELECT (SELECT maximize FROM assignment_settings) AS maximize)
WHERE maximize IS NULL OR maximize NOT IN (0, 1, '0', '1');
SELECT * FROM assignment_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM assignment_problems;
SELECT printf('A search among %,d pairs may take minutes, or never end.', n) AS warning
FROM (SELECT count(*) AS n FROM assignment_offers) WHERE n > 100000;
SELECT printf('The accents of %Q are separate characters, so it differs from the same name as '
              || 'usually typed. The command sqlite-combinatorics joins them.', name) AS note
FROM (SELECT worker AS name FROM assignment_offers UNION ALL
      SELECT job FROM assignment_offers)
WHERE name GLOB printf('*[%s-%s]*', char(768), char(879)) LIMIT 1;

SELECT printf('No worker can do %s.', job) AS note FROM assignment_places
WHERE job NOT IN (SELECT job FROM assignment_offers);

-- Near ties among inexact costs, such as thirds, would keep the search from ending. So if any has
-- more than 6 decimals, all are rounded, after a power of ten has made the median 1 to 10.
CREATE TEMP TABLE assignment_scale AS
WITH sizes AS (SELECT abs(cost) AS size FROM assignment_offers WHERE cost <> 0),
median AS (SELECT size FROM sizes ORDER BY 1 LIMIT 1 OFFSET (SELECT count(*) / 2 FROM sizes))
SELECT inexact, iif(inexact IS NULL, 1, ('1e' || -substr(printf('%e', size), 10)) + 0.0) AS scale
FROM (SELECT min(cost) AS inexact FROM assignment_offers
      WHERE abs(cost - round(cost, 6)) > 1e-14 * abs(cost)) LEFT JOIN median;
SELECT printf('Costs such as %s are compared as multiples of %g.', inexact, 1e-6 / scale) AS note
FROM assignment_scale WHERE inexact IS NOT NULL;

-- Searching for the best assignment.
-- The items are the offers, each labelled with its worker and with its job.
CREATE TEMP TABLE assignment_chosen AS
WITH offers AS MATERIALIZED (
    SELECT count(*) AS n, count(DISTINCT worker) AS people,
           json_group_array(round(cost * scale, 6)) AS costs,
           json_group_array(lower(worker)) AS workers, json_group_array(lower(job)) AS jobs
    FROM assignment_offers, assignment_scale),
room AS MATERIALIZED (
    SELECT sum(places) AS places, json_group_object(lower(job), places) AS limits
    FROM assignment_places WHERE job IN (SELECT job FROM assignment_offers))
SELECT value AS ids
FROM offers CROSS JOIN room
CROSS JOIN ksubsets(n, min(people, places), costs, apart(workers), at_most(limits, jobs),
                    (SELECT iif(maximize, 'highest', 'lowest') FROM assignment_settings),
                    top(1));

CREATE TEMP VIEW assignment_result AS
WITH taken AS (
    SELECT worker, job, cost FROM assignment_chosen, json_each(ids) AS pick
    JOIN assignment_offers AS offer ON offer.id = pick.value)
SELECT * FROM taken UNION ALL
SELECT DISTINCT worker, NULL, NULL FROM assignment_chosen, assignment_offers
WHERE worker NOT IN (SELECT worker FROM taken) UNION ALL
SELECT NULL, job, NULL FROM assignment_chosen, assignment_places
WHERE job NOT IN (SELECT job FROM taken);

SELECT iif(count(*), printf('The total is %.13g.', total(cost)),
           'No assignment exists: too many workers can only do the same few jobs.') AS note
FROM assignment_result;

.mode box
SELECT * FROM assignment_result ORDER BY worker IS NULL, worker, job;
