create function pg_temp.customer(called text) returns uuid language sql stable
return (select id from customers where name = called);

select pg_temp.be('finance');
insert into customers (name, address, country, tax_number, payment_terms_days, invoice_email, is_archived) values
    ('Café Nord', E'12 Strandgade\n1401 Copenhagen\nDenmark', 'DK', 'DK 31 44 20 98', 14,
     'bills@cafenord.example', false),
    ('Harbor & Sons', E'Pier 4, Dock Road\nLiverpool L3 7HJ\nUnited Kingdom', 'GB', 'GB 204 1187 53', 30,
     'payables@harbor.example', false),
    ('Lumen Pictures', E'800 Vine Street\nLos Angeles, CA 90038', 'US', '95-4410872', 45,
     'payables@lumen.example', false),
    ('Tidewater Council', E'1 Civic Square\nNorfolk, VA 23510', 'US', '54-6001455', 30,
     'treasury@tidewater.example', false),
    ('Al Noor Broadcasting', E'شارع الملك فهد ٢١\nالرياض', 'SA', '300 412 887 500 003', 30,
     'accounts@alnoor.example', false),
    ('Old Mill Bakery', '3 Mill Lane', 'IE', 'IE 6388047V', 14, null, true);

select pg_temp.be('outsider');
insert into customers (name, address, country) values ('Ridge Estates', 'Summit Road', 'CA');
insert into customer_contacts (customer_id, name, role, email)
values (pg_temp.customer('Ridge Estates'), 'Ingrid Solberg', 'Land agent', 'ingrid@ridge.example');
update projects set customer_id = pg_temp.customer('Ridge Estates') where name = 'Ridge boundary';

select pg_temp.be('finance');
insert into customer_contacts (customer_id, name, role, email, phone)
select pg_temp.customer(customer), name, role, email, phone from (values
    ('Café Nord', 'Søren Lund', 'Owner', 'soren@cafenord.example', '+45 32 00 01 47'),
    ('Harbor & Sons', 'Gwen Harbor', 'Managing director', 'gwen@harbor.example', '+44 151 496 0312'),
    ('Harbor & Sons', 'Tom Ashby', 'Accounts payable', 'accounts@harbor.example', '+44 151 496 0300 x21'),
    ('Harbor & Sons', 'Dev Malhotra', 'Site foreman', null, '+44 7700 900418'),
    ('Lumen Pictures', 'Carla Reyes', 'Head of facilities', 'carla@lumen.example', '+1 323 555 0164'),
    ('Lumen Pictures', 'Ben Whitlock', 'Production accountant', 'invoices@lumen.example', null),
    ('Tidewater Council', 'Denise Porter', 'Capital projects', 'dporter@tidewater.example',
     '+1 757 555 0119'),
    ('Al Noor Broadcasting', 'ليلى الحربي', 'مديرة المشتريات', 'layla@alnoor.example', null)
) contacts (customer, name, role, email, phone);

select pg_temp.be('adi');
update projects set customer_id = pg_temp.customer('Tidewater Council') where name = 'Library annex';
update projects set customer_id = pg_temp.customer('Lumen Pictures') where name = 'Studio B acoustics';

select pg_temp.be('manager');
update projects set customer_id = pg_temp.customer('Harbor & Sons') where name = 'Warehouse refit';
update projects set customer_id = pg_temp.customer('Café Nord') where name = 'Façade survey';
