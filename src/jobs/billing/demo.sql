select pg_temp.be('finance');
select set_billing_rate(customer, project, person, since, amount, currency, 2::smallint)
from (values (null::uuid, null::uuid, null::uuid, date '1970-01-01', 120),
             (null, null, pg_temp.person('adi'), '1970-01-01', 165),
             (pg_temp.customer('Harbor & Sons'), null, null, '1970-01-01', 132.25),
             (pg_temp.customer('Harbor & Sons'), null, null, date_trunc('month', today_here())::date, 137.75),
             (null, pg_temp.project('Library annex'), null, '1970-01-01', 112.65),
             (null, pg_temp.project('Library annex'), pg_temp.person('adi'), '1970-01-01', 151.35))
     rates (customer, project, person, since, amount),
     (select currency from organizations where id = current_org_id()) usual;
select set_cost_rate(pg_temp.person(account), '1970-01-01', amount, 2::smallint)
from (values ('adi', 71.43), ('manager', 69.87), ('member', 47.19), ('executive', 52.61), ('ops', 44.93))
     pay (account, amount);
select set_project_terms(pg_temp.project(project), null, method::billing_method, budget, currency, 2::smallint)
from (values ('Library annex', 'hourly', 86500), ('Studio B acoustics', 'fixed', null)) terms (project, method, budget),
     (select currency from organizations where id = current_org_id()) usual;

-- The first week is on a draft, and the weeks up to a month ago were billed before the firm moved here.
select draft_from_hours(pg_temp.customer('Harbor & Sons'), current_date - 84, current_date - 78, 'person', 900, true);
select set_hours_aside(array(select id from billing_hours('unbilled', null, current_date - 36)), 'elsewhere', null);
select set_hours_aside(
    array(select id from billing_hours('unbilled', null, null) where standing = 'ready' order by date, id limit 2),
    'written_off', 'We had to measure twice.');

select pg_temp.be('outsider');
select set_billing_rate(null, null, null, '1970-01-01', 110, currency, 2::smallint),
       set_cost_rate(current_user_id(), '1970-01-01', 58, 2::smallint)
from organizations where id = current_org_id();
