-- Job orders: who may read them, their changes of status, and their actual costs. Profit is computed, never
-- stored.

create view jobs_here with (security_invoker) as
select j.*, costs.*,
       case when (select has_permission('revenue.view')) then
           (select coalesce(sum(amount), 0) from job_revenue_lines l
            where (l.org_id, l.job_id) = (j.org_id, j.id))
           - (select coalesce(sum(amount), 0) from job_reductions r
              where (r.org_id, r.job_id) = (j.org_id, j.id))
       end as revenue
from job_orders j left join lateral (
    select coalesce(sum(estimate), 0) as estimate, coalesce(sum(actual), 0) as actual,
           coalesce(sum(coalesce(actual, case when j.status <> 'cancelled' then estimate end)), 0)
               as expected_cost,
           count(*) filter (where actual is null) as unfilled_lines,
           count(*) filter (where actual > 0.9 * coalesce(estimate, 0)) as risky_lines
    from job_cost_lines l where (l.org_id, l.job_id) = (j.org_id, j.id)) costs on true
where j.org_id = (select current_org_id());

-- The permission that a person needs for a change of status, or null if nobody may make it by hand.
-- The other changes follow from issuing and voiding invoices.
create function job_step_permission(was job_status, will job_status) returns text
language sql immutable
return case when (was, will) in (('active', 'completed'), ('completed', 'active')) then 'costs.fill'
            when was in ('completed', 'invoiced') and will = 'closed' then 'invoices.manage'
            when (was, will) = ('closed', 'completed') then 'invoices.manage'
            when was in ('active', 'completed') and will = 'cancelled' then 'proformas.approve' end;

-- Whether a completed job has a draft or an issued invoice, other than a deposit. It is false for any other job, because a closed
-- job without invoices would give away that it had no revenue.
create function job_has_invoices(job uuid) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    return exists (select from invoices
                   where (org_id, job_id) = (current_org_id(), job) and status <> 'void'
                     and credited_id is null and is_credited is not true and is_deposit is not true)
       and has_permission('jobs.view')
       and (select status from job_orders where (org_id, id) = (current_org_id(), job)) = 'completed';
end $$;

-- A completed job can be closed for less than was agreed, but not with no invoice at all, or with a draft.
create function can_close_job(job uuid) returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    return has_permission('invoices.manage') and (
        select j.status = 'invoiced'
            or j.status = 'completed'
               and not exists (select from invoices i
                               where (i.org_id, i.job_id, i.status) = (j.org_id, job, 'draft'))
               and (revenue_beyond(job, '{}') = 0
                    or exists (select from invoices i
                               where (i.org_id, i.job_id) = (j.org_id, job) and i.status <> 'void'))
        from job_orders j where (j.org_id, j.id) = (current_org_id(), job));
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
    elsif will = 'closed' and not can_close_job(job) then
        perform refuse(403, '${NOT_FULLY_INVOICED}');
    elsif will = 'cancelled' and reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    elsif (was.status, will) = ('active', 'completed')
          and exists (select from job_cost_lines
                      where (org_id, job_id) = (was.org_id, job) and actual is null) then
        perform refuse(403, '${COSTS_MISSING}');
    end if;
    update job_orders
    set status = will,
        cancellation_reason = case when will = 'cancelled' then reason end,
        cancelled_on = case when will = 'cancelled' then today_here() end,
        was_completed_on = case when will = 'active' then completed_on end,
        completed_on = case when will in ('completed', 'closed')
                            then coalesce(completed_on, was_completed_on, today_here()) end
    where (org_id, id) = (was.org_id, job);
    perform settle_job(job);
end $$;

create function redate_job(job uuid, read_version integer, day date) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if not has_permission('costs.fill') then
        perform refuse(403, 'This takes the permission to fill in costs.');
    elsif day is null or day > today_here() then
        perform refuse(422, '${COMPLETED_IN_THE_FUTURE}', 'completed_on');
    end if;
    update job_orders set completed_on = day
    where (org_id, id, version) = (current_org_id(), job, read_version) and completed_on is not null;
    if not found then
        perform refuse(409, 'This job order was changed while you had it open, so nothing was saved. '
                            'Check it, then try again.');
    end if;
end $$;

-- A supplier's bill can come at any time, so costs change in every status. Each change raises
-- the job's version, and waits for its lock.
create function check_cost_line() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    line constant job_cost_lines := coalesce(new, old);
    job job_orders;
begin
    update job_orders set version = version where (org_id, id) = (line.org_id, line.job_id)
    returning * into job;
    if tg_op = 'DELETE' then
        return old;
    elsif job.completed_on is not null and new.actual is null and (tg_op = 'INSERT' or old.actual is not null) then
        perform refuse(403, '${COSTS_MISSING}');
    elsif new.description <> old.description and old.estimate is not null then
        perform refuse(403, 'A planned line keeps its description.');
    end if;
    new.actual := round(new.actual, job.decimals);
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
call audit_table('job_reductions', 'revenue.view', 'job_id, kind');

alter table job_reductions enable row level security;
alter table job_orders enable row level security;
alter table job_revenue_lines enable row level security;
alter table job_cost_lines enable row level security;

grant select on job_orders, jobs_here, job_revenue_lines, job_reductions to vantage_app;
grant select, delete, insert (job_id, position, description, actual, justification),
    update (description, actual, justification) on job_cost_lines to vantage_app;

create policy read on job_orders for select
using (org_id = (select current_org_id()) and (select has_permission('jobs.view')));

create policy read on job_revenue_lines for select
using (org_id = (select current_org_id())
       and (select has_permission('jobs.view') and has_permission('revenue.view')));

create policy read on job_reductions for select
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
