create function pg_temp.customer(called text) returns uuid language sql stable
return (select id from customers where name = called);

select pg_temp.be('finance');
insert into customers (name, address, tax_number, payment_terms_days, is_archived) values
    ('Café Nord', E'12 Strandgade\n1401 Copenhagen\nDenmark', 'DK 31 44 20 98', 14, false),
    ('Harbor & Sons', E'Pier 4, Dock Road\nLiverpool L3 7HJ\nUnited Kingdom', 'GB 204 1187 53', 30, false),
    ('Lumen Pictures', E'800 Vine Street\nLos Angeles, CA 90038', '95-4410872', 45, false),
    ('Tidewater Council', E'1 Civic Square\nNorfolk, VA 23510', null, 30, false),
    ('Al Noor Broadcasting', E'شارع الملك فهد ٢١\nالرياض', '300 412 887 500 003', 30, false),
    ('Old Mill Bakery', '3 Mill Lane', null, 14, true);

select pg_temp.be('outsider');
insert into customers (name, address) values ('Ridge Estates', 'Summit Road');
