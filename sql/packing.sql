-- Equal loads on a number of workers, or the fewest bins of a capacity.
-- With `bins`, the heaviest load is as light as it can be. With `capacity` alone, the bins are as
-- few as they can be. A note says so if a better packing may exist.
-- Size: 1,000 items.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["packing_input", "packing_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.packing_input; DROP VIEW IF EXISTS recipe_sample.packing_settings;

-- A row per kind of item. The size may be a weight, a length or a time. A blank quantity is 1.
--   item TEXT NOT NULL, size NUMERIC NOT NULL, quantity INTEGER DEFAULT NULL
CREATE VIEW recipe_sample.packing_input(item, size, quantity) AS
VALUES ('post', 2400, 2), ('rail', 1800, 3), ('slat', 600, 3);

--   bins INTEGER,      -- how many bins or workers share the items; 2 if there is no capacity
--   capacity NUMERIC,  -- the most that one bin holds
--   effort NUMERIC     -- about how many seconds to search for; 3 if not set
CREATE VIEW recipe_sample.packing_settings(bins) AS VALUES (NULL);

SELECT 'No table or view is named packing_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('packing_input')) = 'recipe_sample';
SELECT 'packing_input needs item and size, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('item', 'size')) AS n
      FROM pragma_table_xinfo('packing_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.packing_data; DROP TABLE IF EXISTS temp.packing_rules;
DROP VIEW IF EXISTS temp.packing_problems; DROP TABLE IF EXISTS temp.packing_pieces;
DROP TABLE IF EXISTS temp.packing_found; DROP VIEW IF EXISTS temp.packing_result;

-- A NATURAL LEFT JOIN supplies the optional columns that a table lacks.
CREATE TEMP TABLE packing_data(item TEXT, size NUMERIC, quantity NUMERIC);
INSERT INTO packing_data
SELECT trim(item), size, coalesce(nullif(quantity, ''), 1)
FROM packing_input NATURAL LEFT JOIN (SELECT NULL AS quantity);

CREATE TEMP TABLE packing_rules(bins NUMERIC, capacity NUMERIC, effort NUMERIC);
INSERT INTO packing_rules
SELECT nullif(bins, ''), nullif(capacity, ''), coalesce(nullif(effort, ''), 3)
FROM packing_settings NATURAL LEFT JOIN (SELECT NULL AS bins, NULL AS capacity, NULL AS effort);

CREATE TEMP VIEW packing_problems(problem) AS
SELECT 'packing_settings must have one row' WHERE (SELECT count(*) FROM packing_rules) <> 1 UNION ALL
SELECT printf('bins must be a whole number from 1, not %Q', bins) FROM packing_rules
WHERE typeof(bins) NOT IN ('integer', 'null') OR bins < 1 UNION ALL
SELECT printf('the capacity must be a number, not %Q', capacity) FROM packing_rules
WHERE typeof(capacity) = 'text' UNION ALL
SELECT printf('effort must be a number of seconds, not %Q', effort) FROM packing_rules
WHERE typeof(effort) = 'text' OR effort <= 0 UNION ALL
SELECT DISTINCT 'an item is blank, or a row is empty' FROM packing_data
WHERE coalesce(item, '') = '' UNION ALL
SELECT printf('%s: a size must be a number from 0, not %Q', item, size) FROM packing_data
WHERE typeof(size) NOT IN ('integer', 'real') OR size < 0 UNION ALL
SELECT printf('%s: a quantity must be a whole number, not %Q', item, quantity) FROM packing_data
WHERE typeof(quantity) <> 'integer' OR quantity < 0 UNION ALL
SELECT printf('%s has the size %s, which is more than the capacity of %s', item, size, capacity)
FROM packing_data, packing_rules WHERE size + 0 > capacity AND quantity > 0 UNION ALL
SELECT printf('there must be from 1 to 10,000 items, not %,d', n)
FROM (SELECT total(quantity) AS n FROM packing_data) WHERE n NOT BETWEEN 1 AND 10000;
SELECT * FROM packing_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM packing_problems;
SELECT 'Neither bins nor capacity is set, so there are 2 bins.' AS note FROM packing_rules
WHERE coalesce(bins, capacity) IS NULL;
UPDATE packing_rules SET bins = 2 WHERE coalesce(bins, capacity) IS NULL;

CREATE TEMP TABLE packing_pieces AS
SELECT item, data.size FROM packing_data AS data CROSS JOIN ksubsets(quantity, 1)
ORDER BY data.size DESC, item;

-- Searching for the best packing.
CREATE TEMP TABLE packing_found AS
WITH pieces AS MATERIALIZED (
    SELECT count(*) AS n, json_group_array(size) AS sizes, total(size) AS everything
    FROM packing_pieces)
SELECT rgs, heaviest AS reached, best_possible FROM packing_rules CROSS JOIN pieces
CROSS JOIN bin_packings(n, min(bins, n), sizes, sum_at_most(coalesce(capacity, 2 * everything), sizes),
                        'lightest', top(1), effort(effort))
WHERE bins IS NOT NULL
UNION ALL
SELECT rgs, size, best_possible FROM packing_rules CROSS JOIN pieces
CROSS JOIN bin_packings(n, sizes, sum_at_most(capacity, sizes), 'fewest', top(1), effort(effort))
WHERE bins IS NULL;

SELECT CASE WHEN rgs IS NULL THEN printf('The items do not fit into %d bins of %s.', bins, capacity)
       ELSE printf(iif(bins, 'The heaviest load is %.13g', 'The number of bins is %d'), reached)
            || iif(best_possible < reached,
                   printf('. As little as %.13g may be possible. To search for longer, raise effort.',
                          best_possible),
                   ', which is the least possible.') END AS note
FROM packing_rules LEFT JOIN packing_found;

CREATE TEMP VIEW packing_result AS
SELECT bin, item, size, quantity, iif(typeof(load) = 'real', round(load, 6), load) AS load
FROM (SELECT place.value AS bin, item, size, count(*) AS quantity,
             sum(sum(size)) OVER (PARTITION BY place.value) AS load
      FROM packing_found CROSS JOIN json_each(rgs) AS place
      CROSS JOIN packing_pieces AS piece ON piece.rowid = place.key + 1
      GROUP BY place.value, item, size);

.mode box
SELECT * FROM packing_result ORDER BY bin, size DESC, item;
