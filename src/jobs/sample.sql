-- One job for every hundred entries, fourteen a day. The latest two hundred are active, and the rest closed.
create temporary table new_jobs on commit drop as
select n, new_id(at) as id, at,
       (array(select id from customers where org_id = current_org_id() and not is_archived))[1 + n % 5]
           as customer
from generate_series((select count(*) from job_orders where org_id = current_org_id()),
                     (select count(*) from entries where org_id = current_org_id()) / 100 - 1) n,
     lateral (select now() - n * interval '100 min' as at) made;

insert into proformas (id, created_at, customer_id, description, currency, decimals)
select id, at, customer, w.description, 'EUR', 2
from new_jobs join demo_work w on w.number = n % 11
order by n desc;
insert into proforma_revenue_lines (proforma_id, position, description, quantity, unit_price)
select id, 1, 'Professional fees', 20 + n % 90, 140 from new_jobs;
insert into proforma_cost_lines (proforma_id, position, description, quantity, unit_price)
select id, line, 'Subcontractor ' || line, 1, 400 + n % 300 from new_jobs, generate_series(1, 3) line;
update proformas set status = 'approved', decided_by = current_user_id(), decided_at = created_at
where org_id = current_org_id() and id in (select id from new_jobs);

insert into job_orders (org_id, id, proforma_id, created_at, number, customer_id, description,
                        currency, decimals, status, completed_on)
select org_id, id, id, at, number, customer_id, description, currency, decimals,
       case when n < 200 then 'active' else 'closed' end::job_status,
       case when n >= 200 then at::date + 10 end
from proformas join new_jobs using (id);
insert into job_revenue_lines select l.* from proforma_revenue_lines l join new_jobs on id = proforma_id;
insert into job_cost_lines (job_id, position, description, estimate, actual)
select id, position, description, amount, case when n >= 100 then amount - n % 200 end
from proforma_cost_lines join new_jobs on id = proforma_id;
