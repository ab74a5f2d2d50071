-- Proformas: their numbers, who may read and change them and their lines, and their notices.
-- Revenue is in a table of its own, so that a policy can hide it from people who see the rest.

call close_table('counters');

-- The row stays locked until the transaction ends, and a rollback takes the number back, so there is no gap
-- and no repeat. It runs with its caller's rights, so only `security definer` functions can use it.
create function next_number(org uuid, counter text) returns integer language sql as $$
    insert into counters values (org, counter, 1)
    on conflict (org_id, name) do update set last = counters.last + 1 returning last
$$;

-- A price has its currency's decimal places, and more only where it needs them.
create function tidy_price(price numeric, decimals integer) returns numeric language sql immutable
return round(price, greatest(decimals, min_scale(price)));

create view proformas_here with (security_invoker) as
select *,
       (select coalesce(sum(amount), 0) from proforma_cost_lines l
        where (l.org_id, l.proforma_id) = (p.org_id, p.id)) as cost,
       case when (select has_permission('revenue.view')) then
           (select coalesce(sum(amount), 0) from proforma_revenue_lines l
            where (l.org_id, l.proforma_id) = (p.org_id, p.id))
       end as revenue
from proformas p where org_id = (select current_org_id());

create function number_proforma() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    new.number := coalesce(new.number, next_number(new.org_id, 'proforma'));
    return new;
end $$;

create function check_proforma_change() returns trigger language plpgsql as $$
begin
    if old.status = 'pending'
       and (new.customer_id, new.project_id, new.description, new.start_date, new.end_date)
           is distinct from (old.customer_id, old.project_id, old.description, old.start_date, old.end_date)
    then
        perform refuse(409, '${AWAITING_APPROVAL}');
    elsif new.changed_job_id is not null then
        if tg_op = 'INSERT' then
            select customer_id, project_id, currency, decimals
            into new.customer_id, new.project_id, new.currency, new.decimals
            from job_orders
            where (org_id, id) = (new.org_id, new.changed_job_id) and status not in ('closed', 'cancelled');
            if not found then
                perform refuse(404, 'There is no such open job order.');
            end if;
        elsif (new.customer_id, new.project_id) is distinct from (old.customer_id, old.project_id) then
            perform refuse(403, 'A change order has its job''s customer and project.');
        end if;
    elsif new.customer_id is distinct from old.customer_id and not is_open_customer(new.customer_id) then
        perform refuse(404, 'There is no such customer.');
    elsif new.project_id is distinct from old.project_id and new.project_id is not null
          and not can_see_project(new.project_id) then
        perform refuse(404, 'There is no such project.');
    end if;
    return new;
end $$;

-- Lines change only in a draft. The lock keeps a line from slipping in while the proforma is submitted, and
-- submitting raises the version, so an approval covers exactly the lines that were read.
create function price_proforma_line() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    line constant record := coalesce(new, old);
    proforma proformas;
begin
    select * into proforma from proformas where (org_id, id) = (line.org_id, line.proforma_id) for share;
    -- Not found: the proforma itself is being deleted.
    if found and proforma.status <> 'draft' then
        perform refuse(409, 'Only a draft''s lines can be changed.');
    elsif tg_op = 'DELETE' then
        return old;
    end if;
    new.unit_price := tidy_price(new.unit_price, proforma.decimals);
    new.amount := round(new.quantity * new.unit_price, proforma.decimals);
    return new;
end $$;

create trigger check_change before insert or update on proformas
for each row when (row_security_active('proformas'::regclass)) execute function check_proforma_change();
create trigger number before insert on proformas for each row execute function number_proforma();
create trigger stamp before update on proformas for each row execute function stamp_update();
create trigger price before insert or update or delete on proforma_revenue_lines
for each row execute function price_proforma_line();
create trigger price before insert or update or delete on proforma_cost_lines
for each row execute function price_proforma_line();

call audit_table('proformas', 'proformas.view');
call audit_table('proforma_cost_lines', 'proformas.view', 'proforma_id, position');
call audit_table('proforma_revenue_lines', 'revenue.view', 'proforma_id, position');

alter table proformas enable row level security;
alter table proforma_revenue_lines enable row level security;
alter table proforma_cost_lines enable row level security;

grant select on proformas_here to vantage_app;
grant select, delete,
    insert (customer_id, project_id, description, start_date, end_date, currency, decimals, changed_job_id),
    update (customer_id, project_id, description, start_date, end_date, status) on proformas to vantage_app;
grant select, delete, insert (proforma_id, position, description, quantity, unit_price),
    update (description, quantity, unit_price) on proforma_revenue_lines, proforma_cost_lines to vantage_app;

create policy read on proformas for select
using (org_id = (select current_org_id()) and (select has_permission('proformas.view')));

create policy add on proformas for insert
with check (org_id = (select current_org_id()) and (select has_permission('proformas.create')));

-- A request can set only `draft` or `pending`. Approving and rejecting go through `decide_proforma`.
create policy change on proformas for update
using (org_id = (select current_org_id()) and (select has_permission('proformas.create'))
       and status <> 'approved')
with check (org_id = (select current_org_id()) and status in ('draft', 'pending'));

create policy remove on proformas for delete
using (org_id = (select current_org_id()) and (select has_permission('proformas.create'))
       and status in ('draft', 'rejected'));

create policy read on proforma_cost_lines for select
using (org_id = (select current_org_id()) and (select has_permission('proformas.view')));

create policy write on proforma_cost_lines
using (org_id = (select current_org_id()) and (select has_permission('proformas.create')));

create policy read on proforma_revenue_lines for select
using (org_id = (select current_org_id())
       and (select has_permission('proformas.view') and has_permission('revenue.view')));

create policy write on proforma_revenue_lines
using (org_id = (select current_org_id())
       and (select has_permission('proformas.create') and has_permission('revenue.view')));

call audit_table('proforma_rejections', 'revenue.view', 'proforma_id');
alter table proforma_rejections enable row level security;
grant select on proforma_rejections to vantage_app;

create policy read on proforma_rejections for select
using (org_id = (select current_org_id()) and (select has_permission('proformas.view'))
       and ((select has_permission('revenue.view')) or submitted_by = (select current_user_id())
            or exists (select from proformas p
                       where (p.org_id, p.id) = (proforma_rejections.org_id, proforma_id)
                         and p.created_by = (select current_user_id()))));

-- Notices.

create function proforma_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select 'PJO-' || number || ' · ' || left(description, 200) from proformas
            where (org_id, id) = (current_org_id(), wanted) and (select has_permission('proformas.view')));
end $$;

-- A decision goes to whoever drafted the proforma, and whoever submitted it.
create function notice_proforma() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.status = 'pending' then
        perform notify(new.org_id, array(select id from holders_of('proformas.approve')),
                       tg_table_name, new.id, 'submitted');
    elsif old.status = 'pending' then
        perform settle_notices(new.org_id, new.id, 'submitted');
        perform notify(new.org_id, array[new.created_by, old.updated_by],
                       tg_table_name, new.id, new.status::text::notice_event)
        where new.status <> 'draft';
    end if;
    return null;
end $$;

create trigger notice after update on proformas
for each row when (old.status <> new.status) execute function notice_proforma();

-- For the nav. The second condition on the status is that of the partial index of open proformas.
create function count_proformas_to_approve() returns bigint language plpgsql stable as $$
begin
    if not has_permission('proformas.approve') then
        return 0;
    end if;
    return (select count(*) from (
        select from proformas
        where org_id = current_org_id() and status = 'pending' and status <> 'approved'
        limit 10) waiting);
end $$;
