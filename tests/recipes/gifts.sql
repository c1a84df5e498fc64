-- Everyone gives once and receives once, in a pair that the rules allow.
CREATE TEMP VIEW allowed AS
SELECT a.person AS giver, b.person AS receiver FROM gifts_input a, gifts_input b
WHERE a.person <> b.person AND (coalesce(a.household, '') = '' OR a.household IS NOT b.household);

CREATE TEMP VIEW actual AS
SELECT 'gives', giver FROM gifts_result UNION ALL
SELECT 'receives', receiver FROM gifts_result NATURAL JOIN allowed;
CREATE TEMP VIEW expected AS
SELECT 'gives', person FROM gifts_input UNION ALL
SELECT 'receives', person FROM gifts_input;
