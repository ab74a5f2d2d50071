-- The functions that the profit and loss report reads. Profit is computed, never stored.

-- One row for each completed job. It needs only `profit.view`, and not the permission to see jobs.
create function job_results(first_day date, last_day date)
returns table (completed_on date, customer_id uuid, project_id uuid, currency text, decimals smallint,
               revenue numeric, cost numeric)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    if not has_permission('profit.view') then
        perform refuse(403, 'This takes the permission to see profit and margin.');
    end if;
    -- Ids rise with time, so one range of each index, from the lowest id to the highest, holds all the lines.
    return query
    with jobs as (select j.id, j.completed_on, j.customer_id, j.project_id, j.currency, j.decimals
                  from job_orders j
                  where j.org_id = current_org_id() and j.completed_on between first_day and last_day),
         ids as (select (select id from jobs order by id limit 1) as low,
                        (select id from jobs order by id desc limit 1) as high)
    select j.completed_on, j.customer_id, j.project_id, j.currency, j.decimals,
           coalesce(r.sum, 0), coalesce(c.sum, 0)
    from jobs j
    left join (select job_id, sum(amount) from job_revenue_lines
               where org_id = current_org_id()
                 and job_id between (select low from ids) and (select high from ids)
               group by job_id) r on r.job_id = j.id
    left join (select job_id, sum(actual) from job_cost_lines
               where org_id = current_org_id()
                 and job_id between (select low from ids) and (select high from ids)
               group by job_id) c on c.job_id = j.id;
end $$;

create function job_currencies(first_day date, last_day date) returns setof text
language sql stable security definer set search_path = public, pg_temp as $$
    select distinct currency from job_orders
    where org_id = current_org_id() and completed_on between first_day and last_day
      and (select has_permission('profit.view'))
$$;
