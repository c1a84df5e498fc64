-- Shapley attribution: each member's fair share of a joint result.
-- That is what it adds to those before it, averaged over every order of joining.
-- Size: 15 members, which make 32,767 coalitions.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["shapley_input"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.shapley_input;

-- A row per non-empty coalition, as a JSON array in any order, with what it achieves. The empty
-- one is worth 0 unless it has a row.
--   coalition JSON NOT NULL, worth NUMERIC NOT NULL
CREATE VIEW recipe_sample.shapley_input(coalition, worth) AS
VALUES ('["email"]', 20), ('["search"]', 50), ('["video"]', 10),
       ('["email","search"]', 90), ('["email","video"]', 30), ('["search","video"]', 80),
       ('["email","search","video"]', 130);

SELECT 'No table or view is named shapley_input, so this is the sample.' AS note
WHERE (SELECT schema FROM pragma_table_list('shapley_input')) = 'recipe_sample';
SELECT 'shapley_input needs coalition and worth, but has ' || has
       || '. The command sqlite-combinatorics reads files that .import cannot.' AS note
FROM (SELECT group_concat(name) AS has, total(lower(name) IN ('coalition', 'worth')) AS n
      FROM pragma_table_xinfo('shapley_input'))
WHERE n < 2;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.shapley_members; DROP TABLE IF EXISTS temp.shapley_data;
DROP VIEW IF EXISTS temp.shapley_form_problems; DROP VIEW IF EXISTS temp.shapley_problems;
DROP VIEW IF EXISTS temp.shapley_result;

CREATE TEMP VIEW shapley_form_problems(problem) AS
SELECT printf('a coalition must be a JSON array, such as ["email","search"], not %Q', coalition)
FROM shapley_input WHERE typeof(coalition) <> 'blob' AND json_valid(coalition) IS NOT TRUE;
SELECT * FROM shapley_form_problems LIMIT 20;
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM shapley_form_problems;

CREATE TEMP TABLE shapley_members AS
SELECT json_group_array(member) AS members, count(*) AS n
FROM (SELECT DISTINCT value AS member FROM shapley_input, json_each(coalition));

-- A subset's lex rank is its mask: a number with a bit for each member.
CREATE TEMP TABLE shapley_data(mask INTEGER, worth NUMERIC);
INSERT INTO shapley_data
SELECT subset_lex_rank(members, coalition), worth FROM shapley_members, shapley_input;
INSERT INTO shapley_data SELECT 0, 0 WHERE 0 NOT IN (SELECT mask FROM shapley_data);

-- With many members and few rows, the missing coalitions are too many to list.
CREATE TEMP VIEW shapley_problems(problem) AS
SELECT * FROM (
    SELECT printf('every coalition needs a worth, but %s has no row', value)
    FROM shapley_members, subsets(members) WHERE mask NOT IN (SELECT mask FROM shapley_data)
    LIMIT 20) UNION ALL
SELECT printf('%s: a worth must be a number, not %Q', subset_lex_unrank(members, mask), worth)
FROM shapley_members, shapley_data WHERE typeof(worth) NOT IN ('integer', 'real') UNION ALL
SELECT printf('%s is listed twice', subset_lex_unrank(members, mask))
FROM shapley_members, shapley_data GROUP BY mask HAVING count(*) > 1;
SELECT * FROM shapley_problems LIMIT 20;
CREATE UNIQUE INDEX temp.shapley_masks ON shapley_data(mask);
INSERT INTO recipe_stop SELECT * FROM shapley_problems;

CREATE TEMP VIEW shapley_result AS
SELECT one.e1 AS member,
       round(sum(1.0 * (joined.worth - alone.worth) / (n * binomial(n - 1, others.size))), 6)
       AS share
FROM shapley_members, ksubsets(members, 1) AS one, subsets(members) AS others
CROSS JOIN shapley_data AS alone ON alone.mask = others.mask
CROSS JOIN shapley_data AS joined ON joined.mask = others.mask | one.mask
WHERE others.mask & one.mask = 0
GROUP BY member;

.mode box
SELECT * FROM shapley_result ORDER BY share DESC, member;
