-- Shapley attribution: each member's fair share of a joint result is what it adds to those before
-- it, averaged over every order of joining.
.bail on

-- Input: a row per non-empty coalition, as a JSON array in any order, with what it achieves.
-- The empty one is worth 0 unless it has a row.
CREATE TEMP VIEW IF NOT EXISTS shapley_input(coalition, worth) AS
VALUES ('["email"]', 20), ('["search"]', 50), ('["video"]', 10),
       ('["email","search"]', 90), ('["email","video"]', 30), ('["search","video"]', 80),
       ('["email","search","video"]', 130);

CREATE TEMP TABLE shapley_members AS
SELECT json_group_array(member) AS members, count(*) AS n
FROM (SELECT DISTINCT value AS member FROM shapley_input, json_each(coalition));

-- A subset's lex rank is its mask: a number with a bit for each member.
CREATE TEMP TABLE shapley_data(
    mask INTEGER NOT NULL UNIQUE,
    worth NUMERIC CONSTRAINT "every coalition needs a worth that is a number"
                  CHECK (typeof(worth) IN ('integer', 'real')));
INSERT INTO shapley_data
SELECT subset_lex_rank(members, coalition), worth FROM shapley_members, shapley_input;
INSERT INTO shapley_data  -- fails the check if a coalition is missing
SELECT mask, iif(size = 0, 0, NULL) FROM shapley_members, subsets(members)
WHERE mask NOT IN (SELECT mask FROM shapley_data);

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
