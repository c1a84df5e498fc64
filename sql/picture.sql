-- Draws the Gray, revolving-door and Trotter-Johnson orderings as SVG, with rank running to the
-- right. `make picture` saves the output as docs/orderings.svg.
-- Size: about 60 ranks fit in a panel.

-- ---- Inputs: your tables or views of these names, or else these samples ----
.bail on
.mode list
.headers off

-- The samples' database is attached last, so yours are found first. SQL has no conditional ATTACH,
-- but the shell's sha3_query() runs any text: attach it if it is missing, or would hide your input.
SELECT 1 FROM (SELECT max(seq) AS ours FROM pragma_database_list WHERE name = 'recipe_sample')
WHERE '' = sha3_query(CASE WHEN ours IS NULL THEN '' WHEN EXISTS (
    SELECT 1 FROM json_each('["picture_input"]')
    CROSS JOIN pragma_database_list AS db CROSS JOIN pragma_table_xinfo(value, db.name)
    WHERE db.seq > ours) THEN 'DETACH recipe_sample;' END
    || 'ATTACH ''file:recipe_sample?mode=memory'' AS recipe_sample');
DROP VIEW IF EXISTS recipe_sample.picture_input;

-- A source for each panel, as a number or a JSON array of short labels.
--   gray, revdoor, k, tj
CREATE VIEW recipe_sample.picture_input(gray, revdoor, k, tj) AS VALUES (5, 7, 3, 4);

SELECT '<!-- No table or view is named picture_input, so this is the sample. -->' AS note
WHERE (SELECT schema FROM pragma_table_list('picture_input')) = 'recipe_sample';

-- ---- The recipe ----
DROP TABLE IF EXISTS temp.picture_panels; DROP VIEW IF EXISTS temp.picture_dots;
DROP VIEW IF EXISTS temp.picture_strands;

CREATE TEMP TABLE picture_panels AS
WITH panels(panel, source, ranks, title) AS (
    SELECT 1, gray, subset_count(gray), 'Gray code: one comes in (orange) or goes out (ring)'
    FROM picture_input UNION ALL
    SELECT 2, revdoor, ksubset_count(revdoor, k), 'Revolving door: one comes in and one goes out'
    FROM picture_input UNION ALL
    SELECT 3, tj, perm_count(tj), 'Trotter-Johnson: two neighbours change places'
    FROM picture_input),
sized AS (SELECT *, ksubset_count(source, 1) AS n FROM panels)
-- Place p of rank r is drawn at x = 80 + r * step, y = top + 20 * p.
SELECT *, 680.0 / max(ranks - 1, 1) AS step,
       sum(20 * n + 70) OVER (ORDER BY panel) - 20 * n - 34 AS top
FROM sized;

CREATE TEMP VIEW picture_dots AS
WITH members AS (
    SELECT p.*, rank, bits, added, removed
    FROM picture_panels AS p, subsets(n, 'gray') WHERE panel = 1 UNION ALL
    SELECT p.*, rank, bits, added, removed
    FROM picture_panels AS p, picture_input, ksubsets(n, k, 'revdoor') WHERE panel = 2)
SELECT panel, m.rank, e1 AS place, 80 + m.rank * step AS x, top + 20 * e1 AS y,
       CASE WHEN e1 = m.added THEN 'added' WHEN e1 = m.removed THEN 'removed'
            WHEN substr(m.bits, e1, 1) = '1' THEN 'in' ELSE 'out' END AS state
FROM members AS m, ksubsets(n, 1);

CREATE TEMP VIEW picture_strands AS
SELECT DISTINCT entry.value AS element,
       group_concat(printf('%.1f,%d', 80 + rank * step, top + 20 * (entry.key + 1)), ' ') OVER (
           PARTITION BY entry.value ORDER BY rank
           ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING) AS points
FROM picture_panels, permutations(n, 'tj') AS p, json_each(p.value) AS entry
WHERE panel = 3;

SELECT printf('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 790 %d" width="790" '
              || 'font-family="sans-serif" font-size="13">', sum(20 * n + 70))
FROM picture_panels;
.print <title>Three orderings that change as little as possible at each step</title>
.print <style>.in{fill:#0072b2} .added{fill:#e69f00} .out{fill:#ddd}
.print .removed{fill:none;stroke:#555} polyline{fill:none;stroke-width:3}</style>
SELECT '<rect width="100%" height="100%" fill="white"/>';

SELECT printf('<text x="20" y="%d" font-weight="bold">%s</text>', top - 6, title)
FROM picture_panels;

-- Labels are the user's text, so escape them.
SELECT printf('<text x="64" y="%d" text-anchor="end">%s</text>', top + 20 * rank + 25,
              replace(replace(replace(e1, '&', '&amp;'), '<', '&lt;'), '>', '&gt;'))
FROM picture_panels, ksubsets(source, 1) ORDER BY panel, rank;

SELECT printf('<text x="%.1f" y="%d" text-anchor="middle" font-size="10" fill="#555">%d</text>',
              80 + rank * step, top + 20 * n + 24, rank)
FROM picture_panels, ksubsets(ranks, 1) WHERE rank % (ranks / 40 + 1) = 0 ORDER BY panel, rank;

SELECT printf('<circle class="%s" cx="%.1f" cy="%d" r="%d"/>', state, x, y,
              CASE state WHEN 'out' THEN 2 WHEN 'removed' THEN 5 ELSE 7 END)
FROM picture_dots ORDER BY panel, rank, place;

SELECT printf('<polyline stroke="%s" points="%s"/>',
              '["#0072b2","#009e73","#cc79a7","#e69f00","#555"]' ->> ((element - 1) % 5), points)
FROM picture_strands ORDER BY element;
.print </svg>
