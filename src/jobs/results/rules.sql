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

-- One row for each job that was completed or cancelled, and for each result without a job. It needs only
-- `profit.view`, and so gives a job's or an invoice's id only to someone who may open it.
create function job_results(first_day date, last_day date)
returns table (completed_on date, customer_id uuid, project_id uuid, currency text, decimals smallint,
               revenue numeric, cost numeric, is_job boolean, job_id uuid, invoice_id uuid)
language plpgsql stable security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    sees_jobs constant boolean := has_permission('jobs.view');
    sees_invoices constant boolean := has_permission('invoices.view');
begin
    if not has_permission('profit.view') then
        perform refuse(403, 'This takes the permission to see profit and margin.');
    end if;
    -- Ids rise with time, so one range of each index, from the lowest id to the highest, holds all the lines.
    return query
    with jobs as (select id, coalesce(completed_on, cancelled_on) as day, status = 'cancelled' as is_cancelled,
                         customer_id, project_id, currency, decimals
                  from job_orders
                  where org_id = org and (completed_on between first_day and last_day
                                          or cancelled_on between first_day and last_day)),
         ids as (select (select id from jobs order by id limit 1) as low,
                        (select id from jobs order by id desc limit 1) as high),
         earned as (select job_id, amount from job_revenue_lines where org_id = org
                    union all select job_id, -amount from job_reductions where org_id = org)
    select j.day, j.customer_id, j.project_id, j.currency, j.decimals, coalesce(r.sum, 0),
           coalesce(case when is_cancelled then c.spent else c.expected end, 0),
           true, case when sees_jobs then j.id end, null::uuid
    from jobs j
    left join (select job_id, sum(amount) from earned
               where job_id between (select low from ids) and (select high from ids)
               group by job_id) r on r.job_id = j.id
    left join (select job_id, sum(actual) as spent, sum(coalesce(actual, estimate)) as expected
               from job_cost_lines
               where org_id = org and job_id between (select low from ids) and (select high from ids)
               group by job_id) c on c.job_id = j.id
    where not is_cancelled or r.sum <> 0 or c.spent <> 0
    union all
    select r.day, i.customer_id, null, i.currency, i.decimals, r.revenue, 0,
           false, null, case when sees_invoices then i.id end
    from results_without_job(first_day, last_day) r join invoices i on (i.org_id, i.id) = (org, r.invoice_id);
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
