-- What hours are worth and what they cost, as totals. A null customer or project stands for any, and the nil id
-- for none.

-- The value of billable work, by how far it has come. `billed` and `not_hourly` are given only for one project,
-- whose budget they count against. Work with no rate has no currency and no value.
create function value_of_hours(since date, until date, buyer uuid, wanted uuid)
returns table (stage text, currency text, decimals smallint, seconds bigint, value numeric)
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan set jit = off as $$
#variable_conflict use_column
begin
    if not has_permission('revenue.view') then
        perform refuse(403, 'This takes the permission to see revenue.');
    end if;
    return query
    with candidates as (
        select 'waiting' as stage, * from priced_hours where transfer_id is null and state is null
        union all
        select 'unbilled', * from priced_hours where state = 'unbilled'
    ), hours as (
        select case when standing = 'not_hourly' then standing else stage end as stage, date, customer_id,
               project_id, currency, decimals, seconds, seconds * rate as worth
        from candidates where customer_id is not null and (standing <> 'not_hourly' or wanted is not null)
        union all
        select case when i.status = 'draft' then 'drafted' else 'billed' end, date, i.customer_id, project_id,
               currency, decimals, seconds, billed_seconds * rate
        from invoices i join invoice_hours h on (h.org_id, h.invoice_id) = (i.org_id, i.id)
        where i.org_id = current_org_id() and hour_values is not null and is_credited is not true
          and (i.status = 'draft' or i.status <> 'void' and hour_values ? wanted::text)
    )
    select stage, currency, max(decimals), sum(seconds), sum(worth) / 3600 from hours
    where date between since and until and (buyer is null or customer_id = buyer)
      and (wanted is null or project_id = wanted)
    group by stage, currency;
end $$;

-- What every entry cost, billable or not, by month, project and person. Hours with no cost rate have no currency.
-- Billed hours stay with the customer who was invoiced, as their revenue does. `is_rated` asks for only the hours
-- that have a cost rate, or only those that have none, and then skips the people who can have no such hours.
create function labour_costs(since date, until date, buyer uuid, wanted uuid, is_rated boolean default null)
returns table (month date, customer_id uuid, project_id uuid, person_id uuid, person text, currency text,
               decimals smallint, seconds bigint, labour numeric)
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan set jit = off as $$
#variable_conflict use_column
declare
    org constant uuid := current_org_id();
    nil constant uuid := '00000000-0000-0000-0000-000000000000';
    lines uuid[];
    buyers_projects uuid[];
begin
    if not has_permission('labour.manage') then
        perform refuse(403, 'This takes the permission to manage labour costs.');
    elsif not is_area_on('time') or not exists (select from cost_rates where org_id = org) then
        return;
    end if;
    lines := array(
        select m.id from team_members m
        left join (select user_id, min(start_date) as rated_since from cost_rates where org_id = org group by 1) r
            using (user_id)
        where m.org_id = org and case when is_rated then rated_since <= until
                                      else (rated_since <= since) is not true end);
    buyers_projects := array(
        select id from projects where (org_id, customer_id) = (org, buyer)
        union
        select jsonb_object_keys(hour_values)::uuid from invoices
        where (org_id, customer_id) = (org, buyer) and hour_values is not null);
    return query
    with rates as materialized (
        select *, coalesce(lead(start_date) over (partition by user_id order by start_date), 'infinity') as end_date
        from cost_rates where org_id = org
    ), sums as (
        select greatest(date_trunc('month', date::timestamp)::date, since) as month, e.project_id, m.user_id,
               i.customer_id as invoiced,
               case when m.user_id is null then m.id end as member_id, r.currency, r.decimals,
               sum(e.seconds) as seconds, round(sum(e.seconds * r.amount) / 3600, r.decimals) as labour
        from entries e
        join team_members m on (m.org_id, m.id) = (e.org_id, e.member_id)
        left join billable_hours h on (h.org_id, h.entry_id) = (e.org_id, e.id) and h.invoice_id is not null
        left join invoices i on (i.org_id, i.id) = (h.org_id, h.invoice_id)
        left join rates r on r.user_id = m.user_id and date >= start_date and date < end_date
        where e.org_id = org and date between since and until
          and (wanted is null or e.project_id = wanted or wanted = nil and e.project_id is null)
          and (buyer is null or buyer = nil or e.project_id = any (buyers_projects))
          and (is_rated is null or e.member_id = any (lines) and is_rated = (r.currency is not null))
        group by 1, 2, 3, 4, 5, 6, 7
    )
    select month, coalesce(invoiced, p.customer_id), s.project_id, coalesce(s.user_id, member_id), coalesce(u.name, m.name), currency,
           decimals, seconds, labour
    from sums s
    left join projects p on (p.org_id, p.id) = (org, s.project_id)
    left join users u on u.id = s.user_id
    left join team_members m on (m.org_id, m.id) = (org, member_id)
    where buyer is null or coalesce(invoiced, p.customer_id, nil) = buyer;
end $$;
