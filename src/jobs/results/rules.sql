-- The functions that the profit and loss report reads. Profit is computed, never stored.

-- What was earned outside any job, each on its own day. It runs with its caller's rights.
create function results_without_job(first_day date, last_day date)
returns table (day date, invoice_id uuid, revenue numeric) language sql stable as $$
    select i.issued_on, i.id,
           (select sum(amount) from invoice_lines l where (l.org_id, l.invoice_id) = (i.org_id, i.id))
           * case when i.credited_id is null then 1 else -1 end
    from invoices i
    where i.org_id = current_org_id() and i.job_id is null and i.status in ('sent', 'paid')
      and i.issued_on between first_day and last_day
    union all
    select p.paid_on, i.id, -p.net
    from payments p join invoices i on (i.org_id, i.id) = (p.org_id, p.invoice_id)
    where p.org_id = current_org_id() and p.kind = 'write_off' and p.reversed_at is null and i.job_id is null
      and p.paid_on between first_day and last_day
$$;

-- Shares an amount out by the value of an invoice's hours on each project. Each share is the difference of two
-- rounded running totals, so the shares add up to the amount exactly.
create function shares_by_project(amount numeric, hour_values jsonb, places integer)
returns table (project_id uuid, share numeric) language sql immutable as $$
    select key::uuid, round(amount * so_far / whole, places) - round(amount * (so_far - worth) / whole, places)
    from (select key, value::numeric as worth, sum(value::numeric) over (order by key) as so_far,
                 nullif(sum(value::numeric) over (), 0) as whole
          from jsonb_each_text(hour_values)) running
$$;

-- One row for each job that was completed or cancelled, and for each result without a job, on each of its
-- projects. It needs only `profit.view`, and so gives a job's or an invoice's id only to someone who may open it.
-- `buyer` and `wanted` narrow it to a customer and a project. The nil id stands for no project.
create function job_results(first_day date, last_day date, buyer uuid default null, wanted uuid default null)
returns table (completed_on date, customer_id uuid, project_id uuid, currency text, decimals smallint,
               revenue numeric, cost numeric, is_job boolean, job_id uuid, invoice_id uuid, is_from_hours boolean)
language plpgsql stable security definer set search_path = public, pg_temp set jit = off as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    nil constant uuid := '00000000-0000-0000-0000-000000000000';
    sees_jobs constant boolean := has_permission('jobs.view');
    sees_invoices constant boolean := has_permission('invoices.view');
begin
    if not has_permission('profit.view') then
        perform refuse(403, 'This takes the permission to see profit and margin.');
    end if;
    -- Each job looks up its own lines. A join of the sums could be planned to take the square of the jobs' number.
    return query
    with jobs as (select id, coalesce(completed_on, cancelled_on) as day, status = 'cancelled' as is_cancelled,
                         customer_id, project_id, currency, decimals
                  from job_orders
                  where org_id = org and (completed_on between first_day and last_day
                                          or cancelled_on between first_day and last_day)
                    and (buyer is null or customer_id = buyer)
                    and (wanted is null or coalesce(project_id, nil) = wanted)),
         earned as (select job_id, amount from job_revenue_lines where org_id = org
                    union all select job_id, -amount from job_reductions where org_id = org)
    select j.day, j.customer_id, j.project_id, j.currency, j.decimals, coalesce(r.sum, 0),
           coalesce(case when is_cancelled then c.spent else c.expected end, 0),
           true, case when sees_jobs then j.id end, null::uuid, false
    from jobs j,
    lateral (select sum(amount) from earned where job_id = j.id) r,
    lateral (select sum(actual) as spent, sum(coalesce(actual, estimate)) as expected
             from job_cost_lines where (org_id, job_id) = (org, j.id)) c
    where not is_cancelled or r.sum <> 0 or c.spent <> 0
    union all
    select r.day, i.customer_id, s.project_id, i.currency, i.decimals, coalesce(s.share, r.revenue), 0,
           false, null, case when sees_invoices then i.id end, s.project_id is not null
    from results_without_job(first_day, last_day) r
    join invoices i on (i.org_id, i.id) = (org, r.invoice_id)
    left join invoices credited on (credited.org_id, credited.id) = (org, i.credited_id)
    left join shares_by_project(r.revenue, coalesce(credited.hour_values, i.hour_values), i.decimals) s on true
    where (buyer is null or i.customer_id = buyer) and (wanted is null or coalesce(s.project_id, nil) = wanted);
end $$;

create function job_currencies(first_day date, last_day date) returns setof text
language sql stable security definer set search_path = public, pg_temp as $$
    select currency from (
        select currency from job_orders
        where org_id = current_org_id()
          and (completed_on between first_day and last_day or cancelled_on between first_day and last_day)
        union
        select i.currency from results_without_job(first_day, last_day) r
        join invoices i on (i.org_id, i.id) = (current_org_id(), r.invoice_id)) used
    where (select has_permission('profit.view'))
$$;

-- Those results and, for whoever may know it, what the hours of each month and project cost.
create function results_with_labour(first_day date, last_day date, buyer uuid, wanted uuid, with_labour boolean)
returns table (completed_on date, customer_id uuid, project_id uuid, currency text, decimals smallint,
               revenue numeric, cost numeric, is_job boolean, job_id uuid, invoice_id uuid, is_from_hours boolean,
               labour numeric)
language plpgsql stable as $$
begin
    return query select *, null::numeric from job_results(first_day, last_day, buyer, wanted);
    if with_labour then
        return query
        select l.month, l.customer_id, l.project_id, l.currency, l.decimals, 0::numeric, 0::numeric, false, null::uuid,
               null::uuid, false, l.labour
        from labour_costs(first_day, last_day, buyer, wanted, is_rated => true) l;
    end if;
end $$;
