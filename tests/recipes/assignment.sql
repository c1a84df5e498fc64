-- The sample has three jobs, so three offers that share nothing are an assignment.
CREATE TEMP VIEW actual AS
SELECT count(DISTINCT worker), count(DISTINCT job), sum(cost)
FROM assignment_result NATURAL JOIN assignment_input;
CREATE TEMP VIEW expected AS
SELECT 3, 3, iif(maximize, max(a.cost + b.cost + c.cost), min(a.cost + b.cost + c.cost))
FROM assignment_input a, assignment_input b, assignment_input c,
     assignment_settings
WHERE a.job < b.job AND b.job < c.job AND a.worker NOT IN (b.worker, c.worker)
  AND b.worker <> c.worker;
