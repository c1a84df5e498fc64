-- Which pairs and triples of products are bought together?
-- Support is the share of baskets that hold the set. Lift is that share over the one expected if
-- the products were bought independently.
-- Size: 10,000 baskets of up to 30 products. The work grows with the cube of a basket's size.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["baskets_input", "baskets_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.baskets_input; DROP VIEW IF EXISTS recipe_sample.baskets_settings;

-- A row per product in a basket. Repeats count once; blank names are left out.
--   basket TEXT, product TEXT
CREATE VIEW recipe_sample.baskets_input(basket, product) AS
VALUES (1, 'bread'), (1, 'butter'), (1, 'jam'),
       (2, 'butter'), (2, 'bread'), (2, 'milk'),
       (3, 'milk'), (3, 'tea'),
       (4, 'jam'), (4, 'bread'), (4, 'butter'), (4, 'tea'),
       (5, 'tea'), (5, 'milk'), (5, 'milk'),
       (6, 'bread');

--   min_baskets INTEGER NOT NULL  -- how many baskets must hold a set
CREATE VIEW recipe_sample.baskets_settings(min_baskets) AS VALUES (2);

SELECT 'No table or view is named baskets_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('baskets_input')) = 'recipe_sample';
SELECT 'baskets_input needs basket and product, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('basket', 'product')) AS n
      FROM pragma_table_xinfo('baskets_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.baskets_data; DROP VIEW IF EXISTS temp.baskets_result;
DROP TABLE IF EXISTS temp.baskets_found;

-- The key keeps each basket sorted, so a set is spelled the same way in all of them.
CREATE TEMP TABLE baskets_data(basket TEXT, product TEXT, PRIMARY KEY (basket, product))
WITHOUT ROWID;
INSERT INTO baskets_data
SELECT DISTINCT trim(basket), trim(product) FROM baskets_input
WHERE trim(basket) <> '' AND trim(product) <> '';
SELECT printf('The accents of %Q are separate characters, so it differs from the same name as '
              || 'usually typed. The command sqlite-combinatorics joins them.', name) AS note
FROM (SELECT product AS name FROM baskets_data)
WHERE name GLOB printf('*[%s-%s]*', char(768), char(879)) LIMIT 1;
SELECT printf('The product %Q is read as a name, not as a blank.', product) AS note
FROM baskets_data WHERE lower(product) IN ('na', 'n/a', '#n/a', 'nan', 'null', '-') LIMIT 1;
SELECT printf('These baskets hold %.3g triples, which will take minutes or more. The largest has '
              || '%,d products.', triples, largest) AS warning
FROM (SELECT total(1.0 * n * (n - 1) * (n - 2) / 6) AS triples, max(n) AS largest
      FROM (SELECT count(*) AS n FROM baskets_data GROUP BY basket)) WHERE triples > 5e7;

CREATE TEMP VIEW baskets_result AS
WITH contents AS (SELECT json_group_array(product) AS products FROM baskets_data GROUP BY basket),
frequent AS (
    SELECT value AS products, size, e1, e2, e3, count(*) AS baskets,
           1.0 * count(*) / (SELECT count(*) FROM contents) AS support
    FROM contents, subsets(contents.products, size_between(1, 3))
    GROUP BY value
    HAVING count(*) >= (SELECT min_baskets + 0 FROM baskets_settings)),
single AS (SELECT e1 AS product, support FROM frequent WHERE size = 1)
SELECT f.products, f.baskets, round(f.support, 4) AS support,
       round(f.support / (a.support * b.support * coalesce(c.support, 1)), 4) AS lift
FROM frequent AS f
JOIN single AS a ON a.product = f.e1
JOIN single AS b ON b.product = f.e2
LEFT JOIN single AS c ON c.product = f.e3;

-- Counting the pairs and triples.
CREATE TEMP TABLE baskets_found AS SELECT * FROM baskets_result;
SELECT printf('No two products share %s or more baskets.', min_baskets) AS note
FROM baskets_settings WHERE NOT EXISTS (SELECT 1 FROM baskets_found);

.mode box
SELECT * FROM baskets_found ORDER BY lift DESC, products;
