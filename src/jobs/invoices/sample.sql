-- An invoice for each closed job that has none. All are paid but the last month's.
create temporary table new_invoices on commit drop as
select new_id(completed_on + time '10:20') as id, id as job, completed_on as day,
       'invoice ' || to_char(completed_on, 'YYYY') as counter,
       row_number() over (partition by to_char(completed_on, 'YYYY') order by completed_on, id) as serial
from job_orders j
where org_id = current_org_id() and status = 'closed'
  and not exists (select from invoices i where (i.org_id, i.job_id) = (j.org_id, j.id));
analyze new_invoices;

insert into invoices (id, created_at, job_id, job_number, customer_id, currency, decimals)
select n.id, day + time '10:20', job, number, customer_id, currency, decimals
from new_invoices n join job_orders j on j.id = job;
-- Without fresh statistics, each line would look for its invoice with a plan made for a small table.
analyze invoices;
insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
select id, position, description, quantity, unit_price
from new_invoices join job_revenue_lines on job_id = job;
insert into payments (invoice_id, amount, paid_on, reference)
select id, sum(amount), day + 25, 'Bank transfer'
from new_invoices join job_revenue_lines on job_id = job
where day < current_date - 30 group by id, day;

update invoices i set status = case when day < current_date - 30 then 'paid' else 'sent' end::invoice_status,
    number = to_char(day, 'YYYY') || to_char(coalesce(k.last, 0) + serial, '"-"FM9999990000'),
    issued_on = day, issued_by = current_user_id(), due_on = day + c.payment_terms_days,
    seller_name = o.name, buyer_name = c.name, buyer_address = c.address, buyer_tax_number = c.tax_number
from new_invoices n left join counters k on (k.org_id, k.name) = (current_org_id(), n.counter),
     customers c join organizations o on o.id = c.org_id
where (i.org_id, i.id) = (current_org_id(), n.id) and (c.org_id, c.id) = (i.org_id, i.customer_id);
insert into counters select current_org_id(), counter, count(*) from new_invoices group by counter
on conflict (org_id, name) do update set last = counters.last + excluded.last;
