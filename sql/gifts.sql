-- A gift exchange: everyone gives once and receives once, never to themselves or their household.
-- The first derangement that fits, in a shuffled order, is a fair draw among all that fit.
-- Whoever knows the seed can repeat the draw, so choose a new one.
.bail on

-- Input: a row per person. The household may be blank.
CREATE TEMP VIEW IF NOT EXISTS gifts_input(person, household) AS
VALUES ('Ana', 'north'), ('Bo', 'north'), ('Cy', 'south'), ('Di', 'south'),
       ('Ed', NULL), ('Flo', NULL);
CREATE TEMP VIEW IF NOT EXISTS gifts_settings(seed, max_tries) AS VALUES (2024, 100000);

CREATE TEMP TABLE gifts_people(
    id INTEGER PRIMARY KEY,
    person TEXT NOT NULL UNIQUE COLLATE NOCASE CONSTRAINT "a name is blank" CHECK (person <> ''),
    household TEXT COLLATE NOCASE);
INSERT INTO gifts_people(person, household)
SELECT trim(person), nullif(trim(household), '') FROM gifts_input ORDER BY 1;

-- Person i gives to entry i of the derangement.
CREATE TEMP TABLE gifts_draw(
    receivers CONSTRAINT "no draw found: too few people, or too many in one household"
              CHECK (receivers IS NOT NULL));
INSERT INTO gifts_draw SELECT (
    SELECT draw.value
    FROM gifts_settings, derangements((SELECT count(*) FROM gifts_people), 'shuffle', seed) AS draw
    WHERE draw.rank < max_tries AND NOT EXISTS (
        SELECT 1 FROM gifts_people AS giver
        JOIN gifts_people AS receiver ON receiver.id = draw.value ->> (giver.id - 1)
        WHERE receiver.household = giver.household)
    LIMIT 1);

CREATE TEMP VIEW gifts_result AS
SELECT giver.person AS giver, receiver.person AS receiver
FROM gifts_draw, gifts_people AS giver
JOIN gifts_people AS receiver ON receiver.id = receivers ->> (giver.id - 1);

.mode box
SELECT * FROM gifts_result ORDER BY giver;
