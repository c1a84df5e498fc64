// Runs every job of the playground's menu, and checks it against brute force on the job's own data.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, Playground } from "./browser.js";

const sum = (numbers) => numbers.reduce((a, b) => a + Number(b), 0);
const column = (rows, i) => rows.map((row) => row[i]);
const numbers = (rows, i) => column(rows, i).map(Number);
const ascending = (values) => values.toSorted((a, b) => a - b);
const range = (n) => Array.from({ length: n }, (_, i) => i + 1);
const areDistinct = (values) => new Set(values).size === values.length;
const cents = (amount) => Math.round(100 * amount);
const subsets = (items) => items.reduce((all, x) => [...all, ...all.map((s) => [...s, x])], [[]]);

function choose(items, k) {
  if (k === 0) return [[]];
  return items.flatMap((x, i) => choose(items.slice(i + 1), k - 1).map((rest) => [x, ...rest]));
}

function orders(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((x, i) => orders(items.toSpliced(i, 1)).map((rest) => [x, ...rest]));
}

/** Each item of a round trip, with the next. */
const neighbours = (items) => items.map((x, i) => [x, items[(i + 1) % items.length]]);

/** Every split into unnamed groups of one size. */
function splits([first, ...others], size) {
  if (!first) return [[]];
  return choose(others, size - 1).flatMap((mates) =>
    splits(
      others.filter((x) => !mates.includes(x)),
      size,
    ).map((rest) => [[first, ...mates], ...rest]),
  );
}

/** The page shows only the first rows of a long result. */
function assertBegins(actual, expected) {
  assert.ok(actual.length >= Math.min(100, expected.length) && actual.length > 0);
  assert.deepEqual(actual, expected.slice(0, actual.length));
}

/** For each job, a check of its rows, given the rows of the table that it creates. */
const checks = {
  "The best lineups under a budget"(rows, players) {
    const lineups = choose(players, 5).filter(
      (team) =>
        column(team, 1).join() === "GK,DEF,DEF,MID,FWD" &&
        !choose(column(team, 2), 3).some((clubs) => new Set(clubs).size === 1) &&
        sum(column(team, 3)) <= 330,
    );
    const shown = lineups.map((team) => [
      JSON.stringify(column(team, 0)),
      sum(column(team, 4)),
      sum(column(team, 3)),
    ]);
    assertBegins(rows.map(String), shown.sort((a, b) => b[1] - a[1]).map(String));
  },
  "Assign people to tasks"(rows, offers) {
    const plans = choose(offers, 4).filter((plan) =>
      [0, 1].every((i) => areDistinct(column(plan, i))),
    );
    assert.deepEqual(numbers(rows, 1), ascending(plans.map((plan) => sum(column(plan, 2)))));
  },
  "Pair a tournament round"(rows, players) {
    const rounds = splits(players, 2).filter((games) => games.every(([a, b]) => a[2] !== b[0]));
    const gaps = rounds.map((games) => sum(games.map(([a, b]) => Math.abs(a[1] - b[1]))));
    assert.deepEqual(numbers(rows, 1), ascending(gaps));
  },
  "Fair teams"(rows, players) {
    const spreads = splits(players, 4)
      .filter((teams) => teams.every((team) => column(team, 2).includes("keeper")))
      .map((teams) => ascending(teams.map((team) => sum(column(team, 1)))))
      .map(([least, , most]) => most - least);
    assertBegins(numbers(rows, 2), ascending(spreads));
  },
  "Which invoices does a payment settle?"(rows, invoices) {
    const matches = subsets(invoices).filter((some) => cents(sum(column(some, 1))) === 13049);
    const expected = matches.map((some) => JSON.stringify(column(some, 0)));
    assertBegins(column(rows, 0).sort(), expected.sort());
  },
  "The closest sum"(rows, invoices) {
    const misses = ascending(
      subsets(invoices).map((some) => Math.abs(cents(sum(column(some, 1)) - 500))),
    );
    assert.ok(misses[0] > 0);
    assertBegins(numbers(rows, 2).map(cents).map(Math.abs), misses);
  },
  "An exact p-value"(rows, plants) {
    const growth = (some) => cents(sum(column(some, 1)));
    const observed = growth(plants.filter(([treated]) => treated === "1"));
    const totals = choose(plants, 8).map(growth);
    const asLarge = totals.filter((total) => total >= observed).length;
    assert.deepEqual(rows[0].map(Number), [
      observed / 100,
      asLarge,
      totals.length,
      asLarge / totals.length,
    ]);
  },
  "What might a sample add up to?"(rows, claims) {
    const ways = new Map();
    for (const total of ascending(choose(claims.flat(), 8).map(sum))) {
      ways.set(total, (ways.get(total) ?? 0) + 1);
    }
    assertBegins(
      rows.map((row) => row.slice(0, 2).map(Number)),
      [...ways],
    );
  },
  "Ten dice"(rows) {
    const throwAgain = (ways) =>
      range(61).map((end) => sum(ways.slice(Math.max(0, end - 7), end - 1)));
    const ways = range(10).reduce(throwAgain, [1]);
    assert.deepEqual(numbers(rows, 1), ways.slice(10));
  },
  "The sum of a lottery draw"(rows) {
    // Up to 43 above the least sum, the draws are the partitions into at most 6 parts.
    const partitions = (n, most) =>
      n === 0 ? 1 : sum(range(Math.min(n, most)).map((part) => partitions(n - part, part)));
    const expected = range(30).map((n) => [20 + n, partitions(n - 1, 6)]);
    assert.deepEqual(
      rows.slice(0, 30).map((row) => row.slice(0, 2).map(Number)),
      expected,
    );
  },
  "Every lottery ticket"(rows) {
    const first = choose(range(49).slice(4), 2).map((last) =>
      JSON.stringify([1, 2, 3, 4, ...last]),
    );
    assertBegins(column(rows, 1), first);
  },
  "Sample a parameter grid"(rows) {
    assert.equal(new Set(rows.flat()).size, 10);
    for (const [point] of rows)
      assert.match(point, /^{"rate":0\.0*1,"depth":(2|4|8|16),"loss":"l[12]"}$/);
  },
  "A gift exchange"(rows) {
    assert.deepEqual(column(rows, 1).sort(), ["Ana", "Bo", "Cy", "Di", "Ed", "Flo"]);
    assert.ok(rows.every(areDistinct) && areDistinct(column(rows, 0)));
  },
  "A shuffled deck as one number"(rows) {
    const [deck, rank, unranked, count] = column(rows, 1);
    const cards = JSON.parse(deck);
    const digits = cards.map((card, i) => cards.slice(i).filter((later) => later < card).length);
    assert.equal(
      BigInt(rank),
      digits.reduce((r, digit, i) => r * BigInt(52 - i) + BigInt(digit), 0n),
    );
    assert.equal(
      BigInt(count),
      range(52).reduce((product, n) => product * BigInt(n), 1n),
    );
    assert.deepEqual([ascending(cards), unranked], [range(52), deck]);
  },
  "Products bought together"(rows, sales) {
    const pairs = choose(sales, 2)
      .filter(([a, b]) => a[0] === b[0])
      .map((two) => JSON.stringify(column(two, 1).sort()));
    const expected = [...new Set(pairs)].map((pair) => [
      pair,
      pairs.filter((p) => p === pair).length,
    ]);
    assertBegins(rows.map(String).sort(), expected.map(String).sort());
  },
  "The shortest tour"(rows, [home, ...others]) {
    const gap = ([a, b]) => Math.abs(a[1] - b[1]) + Math.abs(a[2] - b[2]);
    const lengths = orders(others).map((tour) => sum(neighbours([home, ...tour]).map(gap)));
    assertBegins(numbers(rows, 1), ascending(lengths));
  },
  "Cutting stock"([[value, size, bound]], pieces) {
    const bars = JSON.parse(value);
    assert.deepEqual(ascending(bars.flat()), ascending(numbers(pieces, 0)));
    assert.ok(bars.every((bar) => sum(bar) <= 6000));
    const fewest = Math.ceil(sum(bars.flat()) / 6000);
    assert.deepEqual([bars.length, Number(size), Number(bound)], [fewest, fewest, fewest]);
  },
  "The odds of a hand"(rows) {
    const binomial = (n, k) => range(k).reduce((ways, i) => (ways * (n + 1 - i)) / i, 1);
    const hands = sum([2, 3, 4].map((lands) => binomial(24, lands) * binomial(36, 7 - lands)));
    assert.deepEqual(rows[0].map(Number), [hands, binomial(60, 7)]);
  },
  "A fair seating"(rows, guests) {
    const homes = Object.fromEntries(guests);
    assert.ok(rows.length === 5 && areDistinct(column(rows, 0)));
    for (const seating of rows.map(([value]) => JSON.parse(value))) {
      assert.deepEqual(seating.toSorted(), column(guests, 0));
      assert.ok(neighbours(seating).every(([a, b]) => homes[a] !== homes[b]));
    }
  },
  "Orders of tasks"(rows, tasks) {
    const isInOrder = (names) =>
      tasks.every(([name, need]) => names.indexOf(need) < names.indexOf(name));
    const expected = orders(column(tasks, 0)).filter(isInOrder);
    assert.deepEqual(
      rows.map(([value]) => JSON.parse(value)),
      expected,
    );
  },
  "Every table and function"(rows) {
    assert.ok(rows.length >= 100 && rows.flat().includes("subsets"));
  },
};

const browser = await launch();
const playground = await Playground.open(browser);
const titles = await playground.page.locator("#jobs optgroup option").allTextContents();
after(() => playground.close().finally(() => browser.close()));

test("the page opens on its first job, and every job has a check", async () => {
  assert.equal(await playground.page.inputValue("#jobs"), titles[0]);
  assert.deepEqual(titles.toSorted(), Object.keys(checks).sort());
});

for (const title of titles) {
  test(title, async () => {
    const rows = await playground.choose(title);
    assert.ok(await playground.page.isHidden("#error"), await playground.text("#error"));
    const [setup, table] = /CREATE TEMP TABLE (\w+)[^;]*;[^;]*;/.exec(await playground.sql()) ?? [];
    checks[title](rows, setup && (await playground.run(`${setup} SELECT * FROM ${table}`)));
  });
}
