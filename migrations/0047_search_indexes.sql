-- For the search box, which looks through all of these, however old.
create index proformas_search on proformas
using gin (unaccented('PJO-' || number::text || ' ' || description) gin_trgm_ops) with (fastupdate = off);

create index job_orders_search on job_orders
using gin (unaccented('JO-' || number::text || ' ' || description) gin_trgm_ops) with (fastupdate = off);

create index invoices_search on invoices
using gin (unaccented(coalesce(number, '') || ' ' || coalesce(buyer_name, '') || ' ' || coalesce(order_number, ''))
           gin_trgm_ops) with (fastupdate = off);

create index payments_search on payments using gin (unaccented(reference) gin_trgm_ops) with (fastupdate = off)
where kind = 'payment';
