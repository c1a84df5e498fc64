# shellcheck shell=sh
# The cases that run.sh runs.

for oracle in "${root:?}"/tests/recipes/*.sql; do
    agrees "$(basename "$oracle" .sql)"
done

# ---- Where the input is found ----

for script in sql/*.sql; do
    grep -q '^-- ---- Inputs' "$script" || continue
    recipe=$(basename "$script" .sql)
    run "$recipe" '' ".read $script" && [ "$(grep -c 'so this is the sample' output)" -ge 2 ] &&
        half=$(($(wc -l <output) / 2)) &&
        [ "$(head -n "$half" output)" = "$(tail -n "$half" output)" ]
    verdict $? "$recipe should say that it uses its sample, and print the same when run twice"
done

rows="(7, 'x'), (7, 'y'), (8, 'y'), (8, 'x')"
for place in 'TABLE main' 'VIEW main' 'TABLE temp' 'TABLE shop' 'VIEW shop'; do
    run baskets "ATTACH ':memory:' AS shop;
CREATE $place.Baskets_Input AS SELECT column2 AS Product, column1 AS basket FROM (VALUES $rows);" &&
        grep -qF '["x","y"]' output && ! grep -q 'sample\|bread' output
    verdict $? "baskets should read its input from a $place"
done
run baskets '' "CREATE TABLE baskets_input(basket, product); INSERT INTO baskets_input VALUES $rows;
.read sql/baskets.sql" && grep -qF '["x","y"]' output
verdict $? 'baskets should prefer a table that was made after it ran on its sample'
printf 'basket,product\n7,x\n7,y\n8,y\n8,x\n' >lines.csv
answers baskets '.read sql/baskets.sql
.import --csv --schema temp lines.csv baskets_input' \
    'SELECT products FROM baskets_result' '["x","y"]'
prints baskets ".open shop.db
CREATE TABLE baskets_input(basket, product); INSERT INTO baskets_input VALUES $rows;
.open --readonly shop.db
.load '${library:?}'" '["x","y"]'
refuses baskets 'CREATE TABLE baskets_input("basket;product");' 'The command sqlite-combinatorics'

# The samples' database must move behind one that is attached later, and only if that has an input.
later="ATTACH ':memory:' AS shop; CREATE TABLE shop.baskets_input(basket, product);
INSERT INTO shop.baskets_input VALUES $rows;"
answers baskets ".read sql/baskets.sql
$later" 'SELECT products FROM baskets_result' '["x","y"]'
answers tour ".read sql/determinant.sql
$later" 'SELECT * FROM determinant_result' 42
# It cannot move while a transaction holds it. The sample must not then pass for the user's data.
run baskets "BEGIN;
.read sql/determinant.sql
$later"
grep -q 'baskets_input, so this is the sample\|recipe_sample is locked' output
verdict $? 'baskets should stop, or say that it uses its sample, when that hides the input'

# ---- What .import leaves in a table ----

printf 'person, household\na, x\nb, y\n' >people.csv
prints gifts '.import --csv people.csv gifts_input' "no column household, but has 'person',' house"
printf 'person,household\na,x\nb,y\n,\n,\n' >people.csv
refuses gifts '.import --csv people.csv gifts_input' 'a row is empty'
refuses gifts '.import --csv people.csv gifts_input' 'try the command sqlite-combinatorics'
loose="'e' || char(769)"
for input in 'gifts_input(person, household, n)' 'baskets_input(basket, product, n)' \
    'assignment_input(worker, job, cost)'; do
    prints "${input%%_*}" "$(view "$input" "('a', 'é', 1), ('b', $loose, 1)")" 'are separate'
done
prints team "$(view 'team_input(player, salary, points, club)' "('a', 1, 1, $loose)")" \
    'separate characters'

prints gifts "$(view 'gifts_input(person, household)' "('a', 'NA'), ('b', 'x')")" 'read as a name'

# ---- What a recipe leaves of the connection ----

# All of them, which is more than SQLite could attach a database each for.
everything=$(grep -l '^-- ---- Inputs' sql/*.sql | sed 's/^/.read /')
answers baskets "CREATE TABLE mine(x); BEGIN; INSERT INTO mine VALUES (1);
$everything" 'SELECT count(*) FROM mine; ROLLBACK; SELECT count(*) FROM mine' '1 0'

answers exact_test '' 'SELECT count(*), sum(difference) FROM exact_test_input' '15|314'
answers invoices '' "SELECT amount FROM invoices_csv WHERE invoice = 'A-104' UNION ALL
    SELECT amount FROM payments_csv WHERE payment = 'P-2'" '310.00 264.50'
run invoices '' && sed 's/│//g; s/  */ /g' output |
    grep -qx ' *payment customer amount open invoices matches *'
verdict $? 'invoices should print the columns of invoices_result'
run team '.headers on' '.mode csv
SELECT * FROM team_result;' && grep -q '^team,salary,points' output
verdict $? 'team should leave the headers on'

# follows RECIPE 'VIEW(COLUMNS)' ROWS: the result is still right once that view is replaced.
follows() {
    agrees "$1" '' "DROP VIEW ${2%%(*}; $(view "$2" "$3")"
}
follows baskets 'baskets_settings(min_baskets)' '(3)'
follows grid 'grid_input(axes)' "('{\"rate\": [0.1], \"depth\": [2, 4], \"loss\": [\"l1\"]}')"
follows invoices 'invoices_settings(max_invoices)' '(2)'
follows lottery 'lottery_settings(ticket)' "('1 8 15 22 30 49')"
follows team 'team_settings(team_size, cap)' "(3, '20.5')"
answers monte_carlo_test 'CREATE TABLE monte_carlo_settings AS SELECT 5 AS draws, 1 AS seed;' \
    'UPDATE monte_carlo_settings SET draws = 7; SELECT draws FROM monte_carlo_result' 7

# ---- The demo ----

run demo ''
listing=$(sed 's/│/ /g' output | awk '$2 ~ /^\[/ { printf "%s", $2 }')
[ "$listing" = '[1,2,3][1,3,4][2,3,4][1,2,4][1,4,5][2,4,5][3,4,5][1,3,5][2,3,5][1,2,5]' ]
verdict $? 'the demo should list 3 of 5 in revolving-door order'

# Recomputes the rank from the printed cards, by Horner's rule on their inversion counts.
awk '/^ *deck:/ { part = "deck"; next }
     /perm_lex_rank:/ { getline; rank = $1 ""; part = "" }
     /perm_lex_unrank:/ { part = "back"; next }
     NF == 26 { cards[part] = cards[part] $0 }
     function order(card) {
         return 13 * index("cdhs", substr(card, 2)) + index("A23456789TJQK", substr(card, 1, 1))
     }
     END {
         n = split(cards["deck"], deck)
         for (i = 1; i <= n; i++) {
             repeats += seen[deck[i]]++
             carry = 0
             for (j = i + 1; j <= n; j++) carry += order(deck[j]) < order(deck[i])
             for (d = 0; d < 70; d++) {
                 carry += digit[d] * (n - i + 1)
                 digit[d] = carry % 10
                 carry = int(carry / 10)
             }
         }
         for (d = 0; d < 70; d++) text = digit[d] text
         sub(/^0+/, "", text)
         exit !(n == 52 && !repeats && text == rank && cards["back"] == cards["deck"])
     }' output
verdict $? 'the demo should turn a deck into its rank and back'

# Fisher's counts, in The Design of Experiments.
prints demo '' ' 15 314 32768 835 28 '

# ---- Permutation tests ----

input='exact_test_input(difference)'
agrees exact_test "$(view "$input" "('0.1'), (0.2), (' -0.3'), (0), (NULL), (''), (0.2), (-1.5)")"
refuses exact_test "$(view "$input" "(1), ('1,5')")" 'a difference must be a number'

answers exact_test "$(view "$input" '(NULL)')" 'SELECT * FROM exact_test_result' '0||1|0|1|1.0|1.0'
# 2^-20, to 8 decimals.
answers exact_test 'CREATE TABLE exact_test_input AS
SELECT 1 AS difference FROM generate_series(1, 20);' \
    'SELECT round(1e10 * p_greater) FROM exact_test_result' 9500.0

# Too many totals to tabulate, so the two halves' ways are listed.
agrees exact_test "$(view "$input" '(1000000.01), (-2000000.03), (1000000.02), (7)')"

input='two_sample_test_input(sample, measurement)'
tied=$(view "$input" "('a', 0.3), ('B', '0.1'), ('b', 0.2), ('a', 0.2), ('a', NULL), ('A', 0.2),
    ('b', 0.7), ('a', -1)")
agrees two_sample_test "$tied"
agrees two_sample_test "$tied $(view 'two_sample_test_settings(ranks)' '(1)')"
refuses two_sample_test "$(view "$input" "('a', 1), ('b', 2), ('c', 3)")" '2 samples, not 3'
refuses two_sample_test "$(view "$input" "('a', 1), ('b', '2 cm')")" "a number, not '2 cm'"

input='monte_carlo_input(treated, measurement)'
agrees monte_carlo_test "$(view "$input" "(0, 0.3), ('1', '0.1'), (1, 0.2), (0, 0), (0, NULL),
    ('0', 0.2), (1, ''), (0, 0.1), (1, 0.7)")"
refuses monte_carlo_test "$(view "$input" "(1, 1), ('yes', 2)")" "must be 1 or 0, not 'yes'"
refuses monte_carlo_test "$(view "$input" "(1, 1), (0, 'n/a')")" "a number, not 'n/a'"
prints monte_carlo_test "$(view "$input" '(1, 1), (1, 2)')" 'nothing to test'

# ---- Baskets ----

agrees baskets "$(view 'baskets_settings(min_baskets)' '(1)')
$(view 'baskets_input(basket, product)' "(1, 'b'), ('1', 'a \"x\"'), (1, ' b '), (1, 10), (1, 9),
    (2, '9'), (2, NULL), (2, '10'), (2, ''), (NULL, 'b'), (3, 'é'), (3, 'b'), (3, '[1]')")"
prints baskets "$(view 'baskets_settings(min_baskets)' '(4)')" 'No two products share 4'

# ---- Team ----

input='team_input(player, salary, points)'
settings=$(view 'team_settings(team_size, cap)' '(2, 0.3)')
agrees team "$settings $(view "$input" "('a', '0.1', '1.1'), ('b', 0.2, 2.2), ('c', 0.2, 2.2),
    ('d', 0.3, 3.3), ('e', 0, 0)")"
refuses team "$(view "$input" "('a', '9k', 1)")" 'a salary must be a number'
refuses team "$(view "$input" "('a', 1, NULL)")" 'points must be a number'
refuses team "$(view "$input" "('a', 1, 1), ('a ', 1, 1)")" 'a is listed twice'
prints team "$(view 'team_settings(team_size, cap)' '(5, 10)')" 'No team fits'
answers team '' "SELECT count(*) FROM team_result WHERE salary > '29.7'" 1
# All 16 choose 8 teams tie.
answers team "$(view 'team_settings(team_size, cap)' '(8, 8)')
CREATE TABLE team_input AS SELECT value player, 1 salary, 1 points FROM generate_series(1, 16);" \
    'SELECT count(*) FROM team_result' 12870
# Without limits a and b would win, but they share a club; a and c share a position.
squad="$(view 'team_input(player, salary, points, club, position)' "('a', 1, 9, 'x', 'GK'),
    ('b', 1, 8, 'X', 'FWD'), ('c', 1, 7, NULL, 'gk'), ('d', 1, 1, NULL, 'FWD')")
$(view 'team_settings(team_size, cap, max_per_club)' '(2, 9, 1)')"
limits='team_positions(position, min_players, max_players)'
prints team "$squad $(view "$limits" "('GK', NULL, 1)")" ' ["b","c"] 2 15 '
refuses team "$squad $(view "$limits" "('GKP', 1, 1)")" 'no player has it'

answers team "$(view "$input" "(7, 1, 3), (8, 1, 2), (9, 1, 1)")
$(view 'team_settings(team_size, cap, locked)' '(2, 9, 9)')" \
    'SELECT lineup, quote(player) FROM team_lineups' '1|7 1|9'

# ---- Balanced teams, a Swiss round and an assignment ----

refuses balanced_teams "$(view 'balanced_teams_settings(teams)' '(9)')" "8 players, not '9'"
refuses balanced_teams "$(view 'balanced_teams_settings(teams, exhaustive)' "(2, 'yes')")" "not 'yes'"
refuses balanced_teams "$(view 'balanced_teams_input(player, rating)' "('a', 1e13), ('b', 1)")" \
    'the ratings add up to 1e+13'
games='swiss_games(player, opponent)'
agrees swiss "$(view "$games" "('Ana', 'bo'), ('Cy', 'Ana'), ('Gil', NULL), ('Di', 'Ed')")"
prints swiss "$(view 'swiss_input(player, score)' "('a', 1), ('b', 0)")
$(view "$games" "('b', 'a')")" 'No pairing exists'
# Only the leader has had no bye, however the others' are written.
prints swiss "$(view 'swiss_input(player, score)' "('a', 3), ('b', 1), ('c', 1)")
$(view "$games" "('b', 'BYE'), ('Bye', 'c')")" ' 1 b 1 c 1 '
prints swiss "$(view 'swiss_input(player, score)' "('a', 1), ('Bye', 0)")
$(view "$games" "('a', 'bye')")" 'No pairing exists'
agrees assignment "$(view 'assignment_settings(maximize)' '(1)')"
prints assignment "$(view 'assignment_input(worker, job, cost)' "('a', 'x', 1), ('b', 'x', 1),
    ('c', 'y', 1), ('c', 'z', 1)")" 'No assignment exists'

# ---- Grid ----

agrees grid "$(view 'grid_settings(points, seed)' '(100, 5)')"
prints grid "$(view 'grid_input(axes)' "('{\"epochs\": 3}')")" 'epochs is the lone number 3'
prints grid "$(view 'grid_input(axes)' "('[1000000000,1000000000,1000]')")" \
    ' 1000000000000000000000 '

# ---- Shapley ----

input='shapley_input(coalition, worth)'
# The glove game: a left glove is worth nothing without one of two right gloves.
gloves="('[\"l\"]', 0), ('[\"r\"]', 0), ('[\"s\"]', 0), ('[\"r\",\"l\"]', '1'),
    ('[\"l\",\"s\"]', 1), ('[\"s\",\"r\",\"l\"]', 1)"
prints shapley "$(view "$input" "$gloves, ('[\"r\",\"s\"]', 0)")" ' l 0.666667 '
agrees shapley "$(view "$input" "$gloves, ('[\"r\",\"s\"]', -0.5), ('[]', 0.25)")"
refuses shapley "$(view "$input" "$gloves")" 'needs a worth, but ["r","s"] has no row'
refuses shapley "$(view "$input" "('l+r', 1)")" "must be a JSON array"
refuses shapley "$(view "$input" "('[\"l\"]', '1,5')")" "a number, not '1,5'"
refuses shapley "CREATE TABLE shapley_input AS
SELECT json_array(value) AS coalition, 1 AS worth FROM generate_series(1, 40);" 'has no row'
refuses shapley "$(view "$input" "$gloves, ('[\"l\",\"r\"]', 2)")" '["l","r"] is listed twice'

# ---- Tour ----

input='tour_input(origin, destination, distance)'
agrees tour "$(view "$input" "('a', 'b', '1.5'), ('b', 'a', 9), ('b', 'c', 1), ('c', 'd', 1),
    ('d', 'a', 7), ('a', 'c', 0.1), ('a', 'c', 0.1)")"
refuses tour "$(view "$input" "('a', 'b', '12 km')")" "must be a number, not '12 km'"
refuses tour "$(view "$input" "('a', 'b', 1), ('a', 'b', 2)")" 'a to b has the distances 1 and 2'
prints tour "$(view "$input" "('a', 'b', 1), ('b', 'c', 1)")" 'no round trip'

# ---- Determinant ----

input='determinant_input(matrix)'
# Vandermonde's for 1..5 is the product of their differences, 1! 2! 3! 4!.
prints determinant "$(view "$input" \
    "('[[1,1,1,1,1],[1,2,4,8,16],[1,3,9,27,81],[1,4,16,64,256],[1,5,25,125,625]]')")" ' 288 '
agrees determinant "$(view "$input" "('[[0,\"2\",1],[0.5,0,3],[4,1,0]]')")"
refuses determinant "CREATE VIEW $input AS SELECT json_group_array(json(value))
FROM (SELECT value FROM permutations(80) LIMIT 80);" 'would never end'
refuses determinant "$(view "$input" "('[[1,2],[3]]')")" 'must be square'
refuses determinant "$(view "$input" "('[[1,2],[3,null]]')")" 'must be a number'

# ---- Gifts ----

input='gifts_input(person, household)'
for seed in 1 2 3; do
    agrees gifts "$(view 'gifts_settings(seed, max_tries)' "($seed, 1000)")
$(view "$input" "('a', 'x'), ('b', 'x'), ('c', 'x'), ('d', ''), ('e', ''), ('f', NULL)")"
done
refuses gifts "$(view "$input" "('a', 'x'), ('b', 'x'), ('c', NULL)")" 'no draw found'
refuses gifts "$(view "$input" "('a', NULL)")" 'no draw found'
refuses gifts "$(view "$input" "('a', NULL), ('A', NULL)")" 'is listed twice'
# One derangement in 10^6 suits two households of 12, so the draw must be built.
agrees gifts "$(view 'gifts_settings(seed, max_tries)' '(1, 100)')
CREATE TABLE gifts_input AS SELECT 'p' || value AS person, value % 2 AS household
FROM generate_series(1, 24);"
prints gifts "$(view 'gifts_input(person)' "('a'), ('b')")" ' a b '

# ---- Round robin ----

for teams in 2 3 8; do
    agrees round_robin "$(view 'round_robin_settings(legs)' '(2)')
CREATE TABLE round_robin_input AS SELECT 't' || value AS team FROM generate_series(1, $teams);"
done
refuses round_robin "$(view 'round_robin_input(team)' "('a')")" 'fewer than 2 teams'
refuses round_robin "$(view 'round_robin_settings(legs)' "('two')")" "not 'two'"

# ---- Lottery ----

input='lottery_input(drawn_on, balls)'
agrees lottery "$(view "$input" "('first', '1 2 3 4 5 6'), ('last', '44,45,46,47,48,49')")"
refuses lottery "$(view "$input" "('x', '1 2 3 4 5 50')")" 'element 50 is outside 1..49'
refuses lottery "$(view "$input" "('x', '1 2 3 4 5 5')")" 'element 5 is repeated'

# ---- Picture ----

run picture '' && grep -v '^<!--' output | cmp -s - "$root/docs/orderings.svg"
verdict $? 'docs/orderings.svg should be what sql/picture.sql prints; run make picture'
input='picture_input(gray, revdoor, k, tj)'
prints picture "$(view "$input" "('[\"<b>&\"]', 2, 1, 2)")" '>&lt;b&gt;&amp;</text>'
# Element 1 in 123, 132, 312, 321, 231, 213, where places 1, 2 and 3 are at y = 236, 256 and 276.
prints picture "$(view "$input" '(1, 1, 1, 3)')" \
    '"80.0,236 216.0,236 352.0,256 488.0,276 624.0,276 760.0,256"'

# ---- Invoices ----

# invoices LINES, with printf's escapes, replaces the file of invoices.
invoices() {
    printf '%b' "$1" >sql/data/invoices.csv
}
header='invoice,customer,amount\n'
printf 'payment,customer,amount\nP,x,0.30\nQ,x,0\nR,nobody,1\n' >sql/data/payments.csv

invoices "${header}a,x,0.1\nb,x,0.20\nc,x,0.3\nd,x,-0.1\ne,x,0.1\nf,y,0.3\n"
agrees invoices
agrees invoices "$(view 'invoices_settings(max_invoices)' '(2)')"
invoices '\0357\0273\0277Amount,Note,Invoice,Customer\r\n 0.1 ,"1,2",a,X\r\n\r\n,,,\r\n.2,,b, x\r\n'
prints invoices '' ' P x 0.30 2 ["a","b"] 1 '

for amount in '"1,200.00"' '"12,50"' '1.200' '£12' '(45.50)' '45.50-' '1.2E+07' '1 200' ''; do
    invoices "${header}a,x,1\nb,x,$amount\n"
    refuses invoices '' "invoices.csv line 3: the amount '$(echo "$amount" | tr -d '"')'"
done
invoices "${header}a,x,1,200.00\n"
refuses invoices '' 'line 2: there are more fields than the header'
invoices "${header}a,\"x,1\nb,x,1\n"
refuses invoices '' 'line 2: a quote is not closed'
invoices "${header}a,x,1\na,x,1\n"
refuses invoices '' 'invoice a is repeated'
invoices "${header}a,,1\n"
refuses invoices '' 'the customer is missing'
invoices "${header}a,Caf\0351,1\n"
refuses invoices '' 'not UTF-8'
invoices 'invoice;customer;amount\na;x;1\n'
refuses invoices '' 'line 1 must name the columns'
refuses invoices '' 'sqlite-combinatorics invoices'
refuses invoices '.import --csv sql/data/invoices.csv invoices_input' 'invoices_input must name the'
invoices '\0377\0376i\0n\0v\0'
refuses invoices '' 'is UTF-16'
invoices "${header}a,Caf\0303\0251,1\nb,Cafe\0314\0201,1\n"
refuses invoices '' 'line 3: the accents of'
invoices "${header}\"a \"\"1\"\",\n2\",x,0.3\n5\" \\\\n,x,0.3\n"
prints invoices '' '["a \"1\",\n2"]'
prints invoices '' '["5\" \\n"]'

# A no-break space in a name is a space.
printf 'payment,customer,amount\nP,x y,1\n' >sql/data/payments.csv
invoices "${header}a,x\0302\0240y,1\n"
prints invoices '' ' P x y 1 1 ["a"] 1 '

# A script that imports the files itself.
printf '%s\n' '.import --csv --schema temp sql/data/invoices.csv invoices_csv' \
    '.import --csv --schema temp sql/data/payments.csv payments_csv' \
    "$(view 'invoices_files(kind, path)' "('invoice', 'sql/data/invoices.csv')")" \
    '.read sql/invoices_checks.sql' 'SELECT * FROM invoices_entries;' >sql/importing.sql
prints importing '' 'invoice|2|a|x y|1'

# Tables need no files.
rm -r sql/data
refuses invoices '' 'cannot read sql/data/invoices.csv'
tables="CREATE TABLE invoices_input AS SELECT value AS invoice, 'x' AS customer, 0.1 * 3 AS amount
FROM generate_series(1, 20);
CREATE TABLE payments_input(payment, customer, amount);
INSERT INTO payments_input VALUES ('P', 'x', 0.6), ('Q', 'x', 0.65);"
prints invoices "$tables" '1 of the payments have more than the 100 explanations listed, such as P.'
prints invoices "$tables" 'Q has no exact match. ["1","2"] makes 0.60, a difference of 0.05.'
answers invoices "$tables" 'SELECT DISTINCT payment, matches, more FROM invoices_report' \
    'P|100|1 Q|0|0'
