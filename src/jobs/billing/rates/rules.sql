-- What an hour is billed at, what it costs, and how a project is billed. Requests only read these tables.

call audit_table('billing_rates', 'revenue.view');
call audit_table('project_terms', 'revenue.view', 'project_id');
call audit_table('cost_rates', 'labour.manage');

alter table billing_rates enable row level security;
alter table project_terms enable row level security;
alter table cost_rates enable row level security;

grant select on billing_rates, project_terms, cost_rates to vantage_app;

create policy read on billing_rates for select
using (org_id = (select current_org_id()) and (select has_permission('revenue.view')));
create policy read on project_terms for select
using (org_id = (select current_org_id()) and (select has_permission('revenue.view')));
create policy read on cost_rates for select
using (org_id = (select current_org_id()) and (select has_permission('labour.manage')));

create trigger stamp before update on project_terms for each row execute function stamp_update();

-- The most specific rate that had begun on this day. A person's rate and the organization's are for no customer
-- in particular, so they count only in the `usual` currency of this one. It runs with its caller's rights.
create function rate_of_hour(org uuid, project uuid, customer uuid, person uuid, day date, usual text)
returns table (amount numeric, currency text, decimals smallint, source text) language sql stable as $$
    select r.amount, r.currency, r.decimals, source
    from (values (1, project, person, 'project_and_person'), (2, project, org, 'project'),
                 (3, customer, org, 'customer'), (4, org, person, 'person'), (5, org, org, 'organization'))
         wanted (rank, about, who, source),
    lateral (select * from billing_rates b
             where b.org_id = org and coalesce(project_id, customer_id, org_id) = about
               and coalesce(user_id, org_id) = who and start_date <= day and (rank <= 3 or b.currency = usual)
             order by start_date desc limit 1) r
    order by rank limit 1
$$;

-- Whoever sets rates may price any customer and any customer's project, and learns only their names and currency.
create function customers_to_price() returns table (id uuid, name text, currency text)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, name, currency from customers
    where org_id = current_org_id() and (select has_permission('rates.manage'))
$$;

create function projects_to_price() returns table (id uuid, name text, currency text)
language sql stable security definer set search_path = public, pg_temp as $$
    select p.id, concat_ws(' · ', p.name, c.name), c.currency
    from projects p left join customers c on (c.org_id, c.id) = (p.org_id, p.customer_id)
    where p.org_id = current_org_id() and (select has_permission('rates.manage'))
      and (c.id is not null or can_see_project(p.id))
$$;

create function require_pricing() returns void language plpgsql as $$
begin
    if not has_permission('rates.manage') then
        perform refuse(403, 'This takes the permission to set rates.');
    end if;
    perform pg_advisory_xact_lock(hashtextextended('rates ' || current_org_id(), 0));
end $$;

-- It replaces a rate for the same thing that starts on the same day.
create function set_billing_rate(customer uuid, project uuid, person uuid, since date, rate numeric, code text,
                                 places smallint) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    saved uuid;
begin
    perform require_pricing();
    if customer is not null and not exists (select from customers_to_price() where id = customer)
       or project is not null and not exists (select from projects_to_price() where id = project)
       or person is not null and not exists (select from people_in_reach('rates.manage') where id = person) then
        perform refuse(404, 'There is no such customer, project or person.');
    end if;
    update billing_rates set (amount, currency, decimals) = (rate, code, places)
    where org_id = current_org_id() and start_date = since
      and (customer_id, project_id, user_id) is not distinct from (customer, project, person)
      and (currency = code or coalesce(customer, project) is not null)
    returning id into saved;
    if not found then
        insert into billing_rates (customer_id, project_id, user_id, start_date, amount, currency, decimals)
        values (customer, project, person, since, rate, code, places)
        returning id into saved;
    end if;
    return saved;
end $$;

create function delete_billing_rate(wanted uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_pricing();
    delete from billing_rates where (org_id, id) = (current_org_id(), wanted);
    if not found then
        perform refuse(404, 'There is no such rate.');
    end if;
end $$;

-- A null `read_version` skips the check of the version. A project with no terms yet is at version 0.
create function set_project_terms(project uuid, read_version integer, billed billing_method, most numeric,
                                  code text, places smallint) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_pricing();
    if not exists (select from projects_to_price() where id = project) then
        perform refuse(404, 'There is no such project.');
    elsif read_version <> coalesce((select version from project_terms
                                    where (org_id, project_id) = (current_org_id(), project)), 0) then
        perform refuse(409, 'This project''s billing was changed while you had it open, so nothing was saved.');
    end if;
    insert into project_terms (project_id, method, budget, currency, decimals)
    values (project, billed, most, code, places)
    on conflict (org_id, project_id) do update set (method, budget, currency, decimals) = (billed, most, code, places);
end $$;

create function set_cost_rate(person uuid, since date, rate numeric, places smallint) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    saved uuid;
begin
    if not has_permission('labour.manage') then
        perform refuse(403, 'This takes the permission to manage labour costs.');
    elsif not exists (select from people_in_reach('labour.manage') where id = person) then
        perform refuse(404, 'There is no such person.');
    end if;
    insert into cost_rates (user_id, start_date, amount, currency, decimals)
    select person, since, rate, currency, places from organizations where id = current_org_id()
    on conflict (org_id, user_id, start_date) do update
    set (amount, currency, decimals) = (excluded.amount, excluded.currency, excluded.decimals)
    returning id into saved;
    return saved;
end $$;

create function delete_cost_rate(wanted uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if not has_permission('labour.manage') then
        perform refuse(403, 'This takes the permission to manage labour costs.');
    end if;
    delete from cost_rates where (org_id, id) = (current_org_id(), wanted);
    if not found then
        perform refuse(404, 'There is no such rate.');
    end if;
end $$;
