-- Job orders: who may read them, how an approved proforma becomes one, their changes of status, and their
-- actual costs. Profit is computed, never stored.

create view jobs_here with (security_invoker) as
select j.*, costs.*,
       case when (select has_permission('revenue.view')) then
           (select coalesce(sum(amount), 0) from job_revenue_lines l
            where (l.org_id, l.job_id) = (j.org_id, j.id))
       end as revenue
from job_orders j left join lateral (
    select coalesce(sum(estimate), 0) as estimate, coalesce(sum(actual), 0) as actual,
           coalesce(sum(coalesce(actual, estimate)), 0) as expected_cost,
           count(*) filter (where actual is null) as unfilled_lines,
           count(*) filter (where actual > 0.9 * coalesce(estimate, 0)) as risky_lines
    from job_cost_lines l where (l.org_id, l.job_id) = (j.org_id, j.id)) costs on true
where j.org_id = (select current_org_id());

-- Approves or, with a reason, rejects the version that was read. Returns the job, if it made one.
-- The approver need not see the revenue that it copies.
create function decide_proforma(proforma uuid, read_version integer, reason text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
    job uuid;
begin
    if not has_permission('proformas.approve') then
        perform refuse(403, 'You may not approve or reject proformas.');
    end if;
    update proformas set decided_by = current_user_id(), decided_at = now(), rejection_reason = reason,
        status = case when reason is null then 'approved' else 'rejected' end::proforma_status
    where (org_id, id, version, status) = (org, proforma, read_version, 'pending');
    if not found then
        perform refuse(409,
            'This proforma has changed since you read it, so nothing was decided. Read it again.');
    elsif reason is not null then
        return null;
    end if;
    insert into job_orders (org_id, proforma_id, number, customer_id, project_id, description,
                            start_date, end_date, currency, decimals)
    select org_id, id, number, customer_id, project_id, description,
           start_date, end_date, currency, decimals
    from proformas where (org_id, id) = (org, proforma) returning id into job;
    insert into job_revenue_lines
    select org, job, position, description, quantity, unit_price, amount
    from proforma_revenue_lines where (org_id, proforma_id) = (org, proforma);
    insert into job_cost_lines (job_id, position, description, estimate)
    select job, position, description, amount
    from proforma_cost_lines where (org_id, proforma_id) = (org, proforma);
    return job;
end $$;

-- The permission that a person needs for a change of status, or null if nobody may make it by hand.
-- The other changes follow from issuing and voiding invoices.
create function job_step_permission(was job_status, will job_status) returns text
language sql immutable
return case when (was, will) in (('active', 'completed'), ('completed', 'active')) then 'costs.fill'
            when was in ('completed', 'invoiced') and will = 'closed' then 'invoices.manage'
            when was in ('active', 'completed') and will = 'cancelled' then 'proformas.approve' end;

-- Whether a completed job has a draft or an issued invoice. It is false for any other job, because a closed
-- job without invoices would give away that it had no revenue.
create function job_has_invoices(job uuid) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    return exists (select from invoices
                   where (org_id, job_id) = (current_org_id(), job) and status <> 'void')
       and has_permission('jobs.view')
       and (select status from job_orders where (org_id, id) = (current_org_id(), job)) = 'completed';
end $$;

create function move_job(job uuid, read_version integer, will job_status, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was job_orders;
begin
    select * into was from job_orders
    where (org_id, id) = (current_org_id(), job) and has_permission('jobs.view')
    for update;
    if not found then
        perform refuse(404, 'There is no such job order.');
    elsif was.version <> read_version then
        perform refuse(409, 'This job order was changed while you had it open, so nothing was saved. '
                            'Check it, then try again.');
    elsif not coalesce(has_permission(job_step_permission(was.status, will)), false) then
        perform refuse(403, 'You may not take this step on this job order.');
    elsif will in ('active', 'cancelled') and job_has_invoices(job) then
        perform refuse(403, '${HAS_INVOICES}');
    elsif (was.status, will) = ('completed', 'closed')
          and (select revenue from jobs_here where id = job) > 0 then
        perform refuse(403, '${NOT_FULLY_INVOICED}');
    elsif will = 'cancelled' and reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    elsif will = 'completed' and exists (select from job_cost_lines
                                         where (org_id, job_id) = (was.org_id, job) and actual is null) then
        perform refuse(403, '${COSTS_MISSING}');
    end if;
    update job_orders
    set status = will,
        cancellation_reason = case when will = 'cancelled' then reason end,
        completed_on = case will when 'completed' then today_here() when 'closed' then completed_on end
    where (org_id, id) = (was.org_id, job);
end $$;

-- Costs change only on an active job. Each change raises the job's version, and waits for its lock.
create function check_cost_line() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    line constant job_cost_lines := coalesce(new, old);
    places smallint;
begin
    update job_orders set version = version
    where (org_id, id, status) = (line.org_id, line.job_id, 'active')
    returning decimals into places;
    if not found then
        perform refuse(409, 'Costs can be changed only while the job is active.');
    elsif tg_op = 'DELETE' then
        return old;
    elsif new.description <> old.description and old.estimate is not null then
        perform refuse(403, 'A planned line keeps its description.');
    end if;
    new.actual := round(new.actual, places);
    return new;
end $$;

-- Saving costs begins here, so that of two people who read one version only one gets through.
create function lock_job_costs(job uuid, read_version integer) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform from job_orders
    where (org_id, id, version) = (current_org_id(), job, read_version) and has_permission('costs.fill')
    for no key update;
    return found;
end $$;

create trigger stamp before update on job_orders for each row execute function stamp_update();
create trigger stamp before update on job_cost_lines for each row execute function stamp_update();
create trigger check_job before insert or update or delete on job_cost_lines
for each row when (row_security_active('job_cost_lines'::regclass)) execute function check_cost_line();

call audit_table('job_orders', 'jobs.view');
call audit_table('job_cost_lines', 'jobs.view', 'job_id, position');
call audit_table('job_revenue_lines', 'revenue.view', 'job_id, position');

alter table job_orders enable row level security;
alter table job_revenue_lines enable row level security;
alter table job_cost_lines enable row level security;

grant select on job_orders, jobs_here, job_revenue_lines to vantage_app;
grant select, delete, insert (job_id, position, description, actual, justification),
    update (description, actual, justification) on job_cost_lines to vantage_app;

create policy read on job_orders for select
using (org_id = (select current_org_id()) and (select has_permission('jobs.view')));

create policy read on job_revenue_lines for select
using (org_id = (select current_org_id())
       and (select has_permission('jobs.view') and has_permission('revenue.view')));

create policy read on job_cost_lines for select
using (org_id = (select current_org_id()) and (select has_permission('jobs.view')));

create policy add on job_cost_lines for insert
with check (org_id = (select current_org_id()) and (select has_permission('costs.fill')));

create policy change on job_cost_lines for update
using (org_id = (select current_org_id()) and (select has_permission('costs.fill')));

create policy remove on job_cost_lines for delete
using (org_id = (select current_org_id()) and (select has_permission('costs.fill')) and estimate is null);
