CREATE TABLE authors (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
CREATE TABLE books (
    id INTEGER PRIMARY KEY,
    author_id INTEGER NOT NULL REFERENCES authors,
    title TEXT NOT NULL,
    published_on TEXT NOT NULL,
    in_stock INTEGER NOT NULL
);

INSERT INTO authors (name) VALUES ('Ada Marsh'), ('Bruno Keel'), ('Chloé Varga'), ('Dev O''Neill');

WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 40)
INSERT INTO books
SELECT n, n % 4 + 1, 'Volume ' || n || ' of the collected works', date('2001-01-01', (n * 97) || ' days'), n % 3 > 0
FROM numbers;
