-- Draws the permutation distribution of docs/distributions.md as SVG.
-- `make distribution-picture` saves it. The data are Crampton's (1947), orange juice last.
.bail on

CREATE TEMP TABLE drawn AS
SELECT total, p, p_at_least, total >= 619.9 AS in_tail,
       70 + (total - 440) * 2.6 AS x, 250 - p * 140000 AS y
FROM ksubset_totals(
    '[4.2,11.5,7.3,5.8,6.4,10,11.2,11.2,5.2,7,16.5,16.5,15.2,17.3,22.5,17.3,13.6,14.5,18.8,15.5,
      23.6,18.5,33.9,25.5,26.4,32.5,26.7,21.5,23.3,29.5,15.2,21.5,17.6,9.7,14.5,10,8.2,9.4,16.5,9.7,
      19.7,23.3,23.6,26.4,20,25.2,25.8,21.2,14.5,27.3,25.5,26.4,22.4,24.5,24.8,30.9,26.4,27.3,29.4,
      23]', 30)
WHERE total BETWEEN 440 AND 690;

SELECT '<svg xmlns="http://www.w3.org/2000/svg" width="760" height="305" viewBox="0 0 760 305"'
    || ' font-family="sans-serif" font-size="13" fill="#333">' || char(10)
    || '<rect width="760" height="305" fill="white"/>' || char(10)
    || '<text x="70" y="24" font-size="15">All ' || printf('%,d', ksubset_count(60, 30))
    || ' ways to pick 30 of the 60 lengths</text>';

-- The outline goes through every tenth total, which is finer than the eye can tell.
SELECT printf('<path fill="%s" d="M%.1f 250%sV250Z"/>', iif(in_tail, '#e07b24', '#9dbcd9'), min(x),
              group_concat(printf('L%.1f %.1f', x, y), ''))
FROM (SELECT side AS in_tail, x, y
      FROM (SELECT 0 AS side UNION ALL SELECT 1), drawn
      WHERE total = 619.9 OR (in_tail = side AND total = round(total))
      ORDER BY side, total)
GROUP BY in_tail;

SELECT '<path stroke="#333" fill="none" d="M70 40V250H720"/>';
SELECT printf('<path stroke="#333" d="M%.1f 250v5"/>'
              || '<text x="%.1f" y="270" text-anchor="middle">%d</text>', x, x, total)
FROM drawn WHERE total = round(total / 25) * 25;
SELECT printf('<path stroke="#333" d="M70 %d h-5"/>'
              || '<text x="61" y="%d" text-anchor="end">%.4f</text>',
              250 - 70 * (e1 - 1), 254 - 70 * (e1 - 1), 0.0005 * (e1 - 1))
FROM ksubsets(4, 1);
SELECT '<text x="395" y="293" text-anchor="middle">total</text><text x="80" y="50">p</text>';

SELECT printf('<path stroke="#333" stroke-dasharray="3 3" d="M%.1f 250V130"/>'
              || '<text x="%.1f" y="142">observed total %.1f</text>'
              || '<text x="%.1f" y="162" fill="#b35a0c">p_at_least = %.4f</text>',
              x, x + 8, total, x + 8, p_at_least)
FROM drawn WHERE total = 619.9;
SELECT '</svg>';
