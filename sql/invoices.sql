-- Which of a customer's open invoices does each payment settle, to the cent?
-- The simplest explanations come first. A payment that has none gets the nearest sums instead.
-- Size: 10,000 invoices, with 300 for one customer.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["invoices_input", "payments_input", "invoices_settings"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.invoices_input; DROP VIEW IF EXISTS recipe_sample.payments_input;
DROP VIEW IF EXISTS recipe_sample.invoices_settings; DROP TABLE IF EXISTS recipe_sample.csv_bytes;
DROP VIEW IF EXISTS recipe_sample.invoices_files; DROP TABLE IF EXISTS recipe_sample.csv_pieces;
DROP TABLE IF EXISTS recipe_sample.csv_cells; DROP TABLE IF EXISTS recipe_sample.csv_lines;
DROP TABLE IF EXISTS recipe_sample.invoices_csv; DROP TABLE IF EXISTS recipe_sample.payments_csv;

-- In the shell, these files stand in for a table that you do not have. You may change the paths.
CREATE VIEW recipe_sample.invoices_files(kind, path) AS
VALUES ('invoice', 'sql/data/invoices.csv'), ('payment', 'sql/data/payments.csv');
CREATE TABLE recipe_sample.csv_bytes AS
SELECT kind, path, readfile(path) AS bytes FROM recipe_sample.invoices_files
WHERE NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(kind || 's_input'));

-- .import would fail where the files are missing but not needed, and would only warn of an
-- unquoted 1,200.00. So cut the text before each comma and line end, and rejoin what is in quotes.
CREATE TABLE recipe_sample.csv_pieces AS
WITH texts AS (
    SELECT kind, char(10) || replace(replace(ltrim(bytes, char(65279)), char(13, 10), char(10)),
                                     char(13), char(10)) AS text
    FROM recipe_sample.csv_bytes)
SELECT kind, value AS piece FROM texts, json_each('[' || replace(
    json_quote(replace(replace(text, ',', char(1, 44)), char(10), char(1, 10))), '\u0001', '","')
    || ']');

CREATE TABLE recipe_sample.csv_cells AS
WITH RECURSIVE cell(kind, at, line, field, text) AS (
    SELECT kind, min(rowid), 0, 0, '' FROM recipe_sample.csv_pieces GROUP BY kind
    UNION ALL
    SELECT kind, at + 1, line + (NOT is_open AND piece NOT LIKE ',%'),
           iif(is_open, field, iif(piece LIKE ',%', field + 1, 1)),
           iif(is_open, text || piece, substr(piece, 2))
    FROM cell JOIN recipe_sample.csv_pieces AS p USING (kind)
    JOIN (SELECT 0 AS is_open UNION ALL SELECT 1)
      ON is_open = (text LIKE '"%' AND (length(text) - length(replace(text, '"', ''))) % 2)
    WHERE p.rowid = at + 1 AND NOT (is_open AND length(text) > 20000))
SELECT kind, line, field, max(at),
       text LIKE '"%' AND (rtrim(text) NOT LIKE '"%"' OR length(text) > 20000) AS is_broken,
       trim(iif(text LIKE '"%', replace(substr(rtrim(text), 2, length(rtrim(text)) - 2), '""', '"'),
                text)) AS text
FROM cell WHERE line > 0 GROUP BY kind, line, field;

CREATE TABLE recipe_sample.csv_lines AS
SELECT kind, printf('%s line %d', path, cell.line) AS file_line,
       max(cell.text) FILTER (WHERE lower(head.text) = kind) AS id,
       max(cell.text) FILTER (WHERE lower(head.text) = 'customer') AS customer,
       max(cell.text) FILTER (WHERE lower(head.text) = 'amount') AS amount,
       CASE WHEN max(cell.is_broken) THEN 'a quote is not closed'
            WHEN count(head.text) < count(*) AND max(lower(head.text) = kind)
            THEN 'there are more fields than the header has; write 1200.50, not 1,200.50' END
       AS fault
FROM recipe_sample.csv_bytes JOIN recipe_sample.csv_cells AS cell USING (kind)
LEFT JOIN (SELECT kind, field, text FROM recipe_sample.csv_cells WHERE line = 1) AS head
    USING (kind, field)
WHERE cell.line > 1 GROUP BY kind, cell.line ORDER BY kind, cell.line;

CREATE TABLE recipe_sample.invoices_csv(invoice TEXT, customer TEXT, amount TEXT);
INSERT INTO recipe_sample.invoices_csv
SELECT id, customer, amount FROM recipe_sample.csv_lines WHERE kind = 'invoice' AND id <> '';
CREATE TABLE recipe_sample.payments_csv(payment TEXT, customer TEXT, amount TEXT);
INSERT INTO recipe_sample.payments_csv
SELECT id, customer, amount FROM recipe_sample.csv_lines WHERE kind = 'payment' AND id <> '';

-- A row per open invoice. Credit notes are invoices with a negative amount.
--   invoice TEXT NOT NULL, customer TEXT COLLATE NOCASE NOT NULL, amount MONEY TEXT NOT NULL,
--   file_line
CREATE VIEW recipe_sample.invoices_input(invoice, customer, amount, file_line) AS
SELECT printf('%s', id), printf('%s', customer), printf('%s', amount), file_line
FROM recipe_sample.csv_lines WHERE kind = 'invoice';

-- A row per payment.
--   payment TEXT NOT NULL, customer TEXT COLLATE NOCASE NOT NULL, amount MONEY TEXT NOT NULL,
--   file_line
CREATE VIEW recipe_sample.payments_input(payment, customer, amount, file_line) AS
SELECT printf('%s', id), printf('%s', customer), printf('%s', amount), file_line
FROM recipe_sample.csv_lines WHERE kind = 'payment';

--   max_invoices INTEGER NOT NULL,  -- the most invoices that one payment may settle
--   max_matches INTEGER,            -- the most explanations to list for a payment; 100 if not set
--   max_nearest INTEGER             -- how many sums to list where none is exact; 3 if not set
CREATE VIEW recipe_sample.invoices_settings(max_invoices) AS VALUES (6);

SELECT printf('No table or view is named %ss_input, so this is the sample file %s.', kind, path)
       AS note
FROM recipe_sample.csv_bytes;

DROP TABLE IF EXISTS temp.invoices_file_problems;
CREATE TEMP TABLE invoices_file_problems AS
WITH headers(kind, origin, name) AS (
    SELECT kind, path || ': line 1', text FROM recipe_sample.csv_bytes
    LEFT JOIN (SELECT * FROM recipe_sample.csv_cells WHERE line = 1) USING (kind)
    UNION ALL
    SELECT value, value || 's_input', name
    FROM json_each('["invoice", "payment"]'), pragma_table_xinfo(value || 's_input')
    WHERE value NOT IN (SELECT kind FROM recipe_sample.csv_bytes))
SELECT printf(iif(bytes IS NULL, 'cannot read %s', '%s is UTF-16, not UTF-8'), path) AS problem
FROM recipe_sample.csv_bytes WHERE bytes IS NULL OR substr(bytes, 1, 2) IN (x'FFFE', x'FEFF')
UNION ALL
SELECT printf('%s must name the columns %s, customer and amount, between commas and in UTF-8; '
              || 'found %Q', origin, kind, substr(group_concat(name), 1, 80))
FROM headers GROUP BY kind HAVING total(lower(name) IN (kind, 'customer', 'amount')) <> 3
UNION ALL
SELECT printf('%s: %s', file_line, fault) FROM recipe_sample.csv_lines
WHERE fault IS NOT NULL LIMIT 20;

SELECT * FROM invoices_file_problems;
SELECT 'The command reads more forms of file: sqlite-combinatorics invoices INVOICES PAYMENTS'
       AS note
WHERE EXISTS (SELECT 1 FROM invoices_file_problems);
CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));
INSERT INTO recipe_stop SELECT * FROM invoices_file_problems;

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.invoices_rules; DROP TABLE IF EXISTS temp.invoices_entries;
DROP VIEW IF EXISTS temp.invoices_problems; DROP TABLE IF EXISTS temp.invoices_open;
DROP TABLE IF EXISTS temp.invoices_twins; DROP TABLE IF EXISTS temp.invoices_exact;
DROP TABLE IF EXISTS temp.invoices_near; DROP VIEW IF EXISTS temp.invoices_report;
DROP VIEW IF EXISTS temp.invoices_search; DROP VIEW IF EXISTS temp.invoices_result;

CREATE TEMP TABLE IF NOT EXISTS recipe_stop(why CONSTRAINT
    "see the problems listed; for a file, try the command sqlite-combinatorics" CHECK (0));

CREATE TEMP TABLE invoices_rules(max_invoices NUMERIC, max_matches NUMERIC, max_nearest NUMERIC);
INSERT INTO invoices_rules
SELECT max_invoices, coalesce(max_matches, 100), coalesce(max_nearest, 3)
FROM invoices_settings NATURAL LEFT JOIN (SELECT NULL AS max_matches, NULL AS max_nearest);

-- A NATURAL LEFT JOIN supplies the optional columns that a table lacks.
CREATE TEMP TABLE invoices_entries(kind, origin, id, customer COLLATE NOCASE, amount, value REAL);
WITH given(kind, origin, id, customer, amount) AS (
    SELECT 'invoice', coalesce(file_line, 'invoices_input'), invoice, customer, +amount
    FROM invoices_input NATURAL LEFT JOIN (SELECT NULL AS file_line) UNION ALL
    SELECT 'payment', coalesce(file_line, 'payments_input'), payment, customer, +amount
    FROM payments_input NATURAL LEFT JOIN (SELECT NULL AS file_line)),
spaces(blank) AS (VALUES (char(9, 13, 32, 160)))
INSERT INTO invoices_entries
SELECT kind, origin, trim(id, blank), trim(replace(customer, char(160), ' '), blank),
       iif(typeof(amount) = 'text', trim(amount, blank), amount), round(trim(amount, blank), 6)
FROM given, spaces WHERE trim(printf('%s%s%s', id, customer, amount), blank) <> '';

-- On its own, SQLite would read '1,200.00' as 1. An accent may be a character of its own: such a
-- name, with _ for each accented letter, finds the same name spelled the usual way.
CREATE TEMP VIEW invoices_problems(problem) AS
WITH RECURSIVE loose(name, rest, pattern) AS (
    SELECT DISTINCT customer, customer, '' FROM invoices_entries
    WHERE customer GLOB printf('*[%s-%s]*', char(768), char(879))
    UNION ALL
    SELECT name, substr(rest, 2), iif(unicode(rest) BETWEEN 768 AND 879,
        substr(pattern, 1, length(pattern) - 1) || '_', pattern || substr(rest, 1, 1))
    FROM loose WHERE rest <> ''),
split AS MATERIALIZED (
    SELECT name FROM loose WHERE rest = '' AND EXISTS (
        SELECT 1 FROM invoices_entries WHERE customer LIKE pattern AND customer GLOB '*[^ -~]*'))
SELECT printf('%s: %s', origin, problem) FROM (
    SELECT rowid, origin, CASE
        WHEN coalesce(id, '') = '' THEN printf('the %s number is missing', kind)
        WHEN count(*) OVER (PARTITION BY kind, id) > 1 THEN printf('%s %s is repeated', kind, id)
        WHEN coalesce(customer, '') = '' THEN printf('the customer is missing from %s', id)
        WHEN id || customer GLOB printf('*[%s]*', char(65533))
        THEN 'the text is not UTF-8; save the file as CSV UTF-8'
        WHEN customer IN split
        THEN printf('the accents of %Q are separate characters here, but not elsewhere', customer)
        WHEN typeof(amount) IN ('integer', 'real') THEN NULL
        WHEN amount IS NULL OR amount <> CAST(amount AS REAL) OR amount GLOB '*[eE]*'
          OR amount GLOB '*.???*'
        THEN printf('the amount %Q of %s must look like 1200.50 or -45', amount, id) END AS problem
    FROM invoices_entries ORDER BY rowid)
WHERE problem IS NOT NULL UNION ALL
SELECT 'invoices_settings must have one row, of whole numbers; only max_nearest may be 0'
WHERE (SELECT count(*) = 1 AND min(max_invoices, max_matches) >= 1 AND max_nearest >= 0
              AND typeof(max_invoices) || typeof(max_matches) || typeof(max_nearest)
                  = 'integerintegerinteger' FROM invoices_rules) IS NOT TRUE;
SELECT * FROM invoices_problems LIMIT 20;
SELECT 'The command reads more forms of file: sqlite-combinatorics invoices INVOICES PAYMENTS'
       AS note
WHERE EXISTS (SELECT 1 FROM invoices_problems);
INSERT INTO recipe_stop SELECT * FROM invoices_problems;

CREATE TEMP TABLE invoices_open(customer PRIMARY KEY COLLATE NOCASE, n, ids, amounts);
INSERT INTO invoices_open
SELECT customer, count(*), json_group_array(id), json_group_array(value)
FROM invoices_entries WHERE kind = 'invoice' GROUP BY customer;

-- Which of the customer's invoices for the same amount each one is: the first, the second...
CREATE TEMP TABLE invoices_twins(
    customer COLLATE NOCASE, value, twin, id, entry, PRIMARY KEY (customer, value, twin));
INSERT INTO invoices_twins
SELECT customer, value, row_number() OVER (PARTITION BY customer, value ORDER BY rowid), id, rowid
FROM invoices_entries WHERE kind = 'invoice';

-- The sum is exact for decimals. One match more than is wanted shows that there are more.
CREATE TEMP VIEW invoices_search AS
WITH rules AS MATERIALIZED (
    SELECT max_invoices + 0 AS max_invoices, coalesce(max_matches + 0, 100) AS most
    FROM invoices_settings NATURAL LEFT JOIN (SELECT NULL AS max_matches))
SELECT p.id AS payment, p.customer, p.amount, p.value AS paid, coalesce(n, 0) AS open, (
    SELECT json_group_array(json(s.value))
    FROM subsets(ids, sum_exactly(p.value, amounts), size_between(1, max_invoices),
                 'size', top(most + 1)) AS s) AS found, most
FROM rules, invoices_entries AS p LEFT JOIN invoices_open USING (customer)
WHERE kind = 'payment';

-- This view searches whenever it is read, and so follows the settings.
CREATE TEMP VIEW invoices_result AS
WITH searched AS MATERIALIZED (SELECT * FROM invoices_search)
SELECT payment, customer, amount, open, CAST(match.value AS TEXT) AS invoices,
       min(json_array_length(found), CAST(most AS INTEGER)) AS matches
FROM searched LEFT JOIN json_each(found) AS match ON match.key < most
ORDER BY payment, match.key;

SELECT printf('%s has %,d open invoices. To search them may take minutes, or never end; a lower '
              || 'max_invoices helps.', customer, n) AS warning
FROM invoices_open, invoices_rules WHERE n > 1000 AND max_invoices > 2
  AND customer IN (SELECT customer FROM invoices_entries WHERE kind = 'payment') LIMIT 3;

-- Searching for exact matches.
CREATE TEMP TABLE invoices_exact AS SELECT * FROM invoices_search;

-- Searching for the nearest sums.
-- Each size is searched apart, so that of two sums as near, the simpler comes first. The search
-- chooses amounts, which are then named by the first invoices that have them.
CREATE TEMP TABLE invoices_near AS
WITH ranked AS (
    SELECT payment, e.customer, near.value -> 0 AS chosen, near.value ->> 1 AS sum,
           row_number() OVER (PARTITION BY payment
                              ORDER BY round(abs((near.value ->> 1) - paid), 6), k.e1, near.key)
           AS place
    FROM invoices_rules CROSS JOIN invoices_exact AS e
    CROSS JOIN invoices_open AS o ON o.customer = e.customer
    CROSS JOIN ksubsets(min(n, max_invoices), 1) AS k
    CROSS JOIN json_each((
        SELECT json_group_array(json_array(json(value), total))
        FROM distinct_ksubsets(amounts, k.e1, 'nearest', paid, top(max_nearest)))) AS near
    WHERE found = '[]')
SELECT payment, sum, (
    SELECT json_group_array(id) FROM (
        SELECT t.id
        FROM (SELECT round(value, 6) AS amount, count(*) AS times FROM json_each(chosen) GROUP BY 1)
        CROSS JOIN invoices_twins AS t
        ON t.customer = ranked.customer AND t.value = amount AND twin <= times
        ORDER BY entry)) AS invoices
FROM ranked WHERE place <= (SELECT max_nearest FROM invoices_rules);

-- The exact matches of this run, with the nearest sums beside them.
CREATE TEMP VIEW invoices_report AS
SELECT e.payment, customer, amount, open, match.value AS invoices,
       min(json_array_length(found), max_matches) AS matches,
       json_array_length(found) > max_matches AS more,
       near.invoices AS nearest, near.sum AS nearest_sum, round(paid - near.sum, 6) AS difference
FROM invoices_rules, invoices_exact AS e
LEFT JOIN json_each(found) AS match ON match.key < max_matches
LEFT JOIN invoices_near AS near ON near.payment = e.payment
ORDER BY e.payment, json_array_length(match.value), match.value,
         abs(difference), json_array_length(nearest), nearest;

SELECT printf('%d of the payments have more than the %d explanations listed, such as %s.',
              count(*), max_matches, min(payment)) AS note
FROM invoices_rules, invoices_exact WHERE json_array_length(found) > max_matches
GROUP BY max_matches;
SELECT printf('%d of the payments are from a customer who has no invoice, such as %Q.', n, customer)
       AS note
FROM (SELECT count(*) AS n, min(customer) AS customer FROM invoices_exact WHERE open = 0) WHERE n;

-- ---- For the shell alone. Python and the command give invoices_report instead. ----
SELECT printf('%s has no exact match. %s makes %.2f, a difference of %.2f.',
              payment, nearest, nearest_sum, difference) AS note
FROM invoices_report WHERE nearest IS NOT NULL;

.mode box
SELECT DISTINCT payment, customer, amount, open, invoices, matches FROM invoices_report
ORDER BY payment, json_array_length(invoices), invoices;
