-- What `make demo` shows.
.bail on
.mode box

.print 1. Every 3 of 5 in revolving-door order: at each step one comes in and one goes out.
.print "   SELECT rank, value, added, removed FROM ksubsets(5, 3, 'revdoor');"
SELECT rank, value, added, removed FROM ksubsets(5, 3, 'revdoor');

.print
.print 2. A shuffled deck, turned into one number and back.
CREATE TEMP TABLE new_deck AS
SELECT json_group_array(e2 || e1) AS cards
FROM tuples('[["c","d","h","s"], ["A",2,3,4,5,6,7,8,9,"T","J","Q","K"]]');

CREATE TEMP TABLE dealt AS
SELECT cards, value AS deck, perm_lex_rank(cards, value) AS rank
FROM new_deck, permutations(cards, 'shuffle', 7, top(1));

CREATE TEMP VIEW steps(step, result) AS
SELECT 'deck', deck FROM dealt UNION ALL
SELECT 'perm_lex_rank', rank FROM dealt UNION ALL
SELECT 'perm_lex_unrank', perm_lex_unrank(cards, rank) FROM dealt;

-- A deck is printed as two lines of 26 cards.
.mode list
.headers off
SELECT printf('   %s:%s%s', step, char(10), iif(json_type(result) = 'array',
              printf('     %.77s%s     %s', words, char(10), substr(words, 79)), '     ' || result))
FROM (SELECT *, replace(trim(result, '[]"'), '","', ' ') AS words FROM steps);

.print
.print "3. Darwin's maize: in 15 pairs, were cross-fertilised plants taller by chance?"
.print "   sql/exact_test.sql counts the ways to put signs on the 15 differences."
.read sql/exact_test.sql
