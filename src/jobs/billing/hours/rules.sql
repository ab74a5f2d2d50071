-- Billing's own view of the hours that were transferred to it. `entries` stays closed to it.

-- An entry that does not say whether it is billable is so once it has a project.
create function is_billable(billable boolean, project uuid) returns boolean language sql immutable
return coalesce(billable, project is not null);

-- Every billable entry, with today's rate for it. `standing` says what has become of it, or what stands in the way
-- of billing it. Requests can't read this: the functions below hand out what each permission may know.
create view priced_hours with (security_invoker) as
select e.id, e.date, e.seconds, e.transfer_id, e.member_id, m.user_id, m.name as person, e.project_id,
       coalesce(p.name, e.project) as project, p.customer_id, c.name as customer, e.task, e.description,
       h.state, h.invoice_id, h.note, r.amount as rate, r.currency, r.decimals, r.source as rate_source,
       case when h.state <> 'unbilled' then h.state::text
            when t.method <> 'hourly' then 'not_hourly'
            when p.id is null then 'no_project'
            when c.id is null then 'no_customer'
            when r.amount is null then 'no_rate'
            else 'ready' end as standing
from entries e
join team_members m on (m.org_id, m.id) = (e.org_id, e.member_id)
left join billable_hours h on (h.org_id, h.entry_id) = (e.org_id, e.id)
left join projects p on (p.org_id, p.id) = (e.org_id, e.project_id)
left join customers c on (c.org_id, c.id) = (p.org_id, p.customer_id)
left join project_terms t on (t.org_id, t.project_id) = (p.org_id, p.id)
join organizations o on o.id = e.org_id
-- With no sub-select among its arguments, the planner inlines it.
left join lateral (select * from rate_of_hour(e.org_id, p.id, c.id, m.user_id, e.date, coalesce(c.currency, o.currency))
                   where c.id is not null offset 0) r on true
where e.org_id = (select current_org_id()) and is_billable(e.billable, e.project_id) and (select is_area_on('time'));

-- Transferred hours in one state. Those on an invoice have the rate and the customer that they were drafted with.
create function billing_hours(wanted hour_state, since date, until date, of_invoice uuid default null)
returns table (id uuid, date date, seconds integer, person text, project_id uuid, project text, customer_id uuid,
               customer text, task text, description text, standing text, note text, invoice_id uuid, invoice text,
               rate numeric, rate_source text, currency text, decimals smallint, value numeric)
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan set jit = off as $$
#variable_conflict use_column
begin
    if not has_permission('invoices.view') then
        perform refuse(403, 'This takes the permission to see invoices.');
    elsif wanted = 'invoiced' then
        return query
        select entry_id, date, seconds, person, project_id, project, i.customer_id, c.name, task, description,
               'invoiced', null, i.id, coalesce(i.number, 'Draft'), rate, rate_source, i.currency, i.decimals,
               billed_seconds * rate / 3600
        from invoices i
        join customers c on (c.org_id, c.id) = (i.org_id, i.customer_id)
        join invoice_hours h on (h.org_id, h.invoice_id) = (i.org_id, i.id)
        where i.org_id = current_org_id() and i.hour_values is not null
          and i.status <> 'void' and i.is_credited is not true and (of_invoice is null or i.id = of_invoice)
          and (since is null or date >= since) and (until is null or date <= until);
    else
        return query
        select id, date, seconds,
               concat(person, case when user_id = any ((select namesakes())::uuid[]) then name_tag(user_id) end),
               project_id, project, customer_id, customer, task, description,
               standing, note, null::uuid, null, rate, rate_source, coalesce(currency, 'XXX'),
               coalesce(decimals, 2::smallint), seconds * rate / 3600
        from priced_hours
        where state = wanted and transfer_id is not null
          and (since is null or date >= since) and (until is null or date <= until);
    end if;
end $$;

-- Those of these entries that billing has.
create function transferred_seconds(ids uuid[]) returns table (id uuid, seconds integer)
language sql stable security definer set search_path = public, pg_temp as $$
    select id, seconds from entries
    where org_id = current_org_id() and id = any (ids) and transfer_id is not null
      and is_billable(billable, project_id) and (select has_permission('invoices.view'))
$$;

-- Drafting, setting aside, transferring and undoing run one at a time in an organization.
create function lock_billing() returns void language sql
return pg_advisory_xact_lock(hashtextextended('transfer ' || current_org_id(), 0));

-- Writes hours off, marks them as billed elsewhere, or takes either back. It changes all of them or none.
create function set_hours_aside(ids uuid[], outcome hour_state, remark text) returns void
language plpgsql security definer set search_path = public, pg_temp set plan_cache_mode = force_custom_plan as $$
begin
    perform require_invoicing();
    if outcome = 'invoiced' then
        perform refuse(403, 'Hours are billed by drafting an invoice from them.');
    end if;
    perform lock_billing();
    perform lock_entries(ids);
    if cardinality(ids) <> (select count(*) from transferred_seconds(ids)) then
        perform refuse(404, 'There are no such hours.');
    elsif exists (select from billable_hours
                  where org_id = current_org_id() and entry_id = any (ids) and state = 'invoiced') then
        perform refuse(409, 'Some of these hours have been billed meanwhile, so nothing was changed.');
    end if;
    update billable_hours set state = outcome, note = case when outcome <> 'unbilled' then remark end
    where org_id = current_org_id() and entry_id = any (ids);
end $$;

-- Keeps a row for each transferred, billable entry. One that was set aside keeps its row when its transfer is
-- undone, so that correcting it and transferring it again does not get it billed twice.
create function track_billable_hours() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    insert into billable_hours (org_id, entry_id)
    select org_id, id from new_rows where transfer_id is not null and is_billable(billable, project_id)
    on conflict do nothing;
    if tg_op = 'UPDATE' then
        delete from billable_hours
        where org_id = (select org_id from new_rows limit 1) and state = 'unbilled' and entry_id = any (array(
            select id from new_rows where transfer_id is null or not is_billable(billable, project_id)));
    end if;
    return null;
end $$;

create trigger track_new after insert on entries referencing new table as new_rows
execute function track_billable_hours();
create trigger track_changed after update on entries referencing new table as new_rows
execute function track_billable_hours();

-- It binds the tables' owner as well, so neither a function nor a cascade gets past it.
create function keep_billed_entry() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if exists (select from billable_hours where (org_id, entry_id) = (old.org_id, old.id) and state = 'invoiced') then
        perform refuse(403, '${IS_BILLED}');
    end if;
    return coalesce(new, old);
end $$;

create trigger keep_billed before update on entries for each row
when (old.transfer_id is not null
      and (old.transfer_id is distinct from new.transfer_id or work_of_entry(old) <> work_of_entry(new)))
execute function keep_billed_entry();
create trigger keep_billed_from_delete before delete on entries for each row
when (old.transfer_id is not null) execute function keep_billed_entry();

-- For those who could otherwise change the entry, or undo the transfer.
create function billed_entries_among(wanted uuid[]) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return array(select entry_id from billable_hours
                 where org_id = current_org_id() and entry_id = any (wanted) and state = 'invoiced'
                   and (select effective_scope('entries.edit')) >= distance_of_entry(entry_id));
end $$;

create function is_transfer_billed(batch uuid) returns boolean
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return has_permission('transfers.undo')
       and exists (select from entries e join billable_hours h on (h.org_id, h.entry_id) = (e.org_id, e.id)
                   where (e.org_id, e.transfer_id) = (current_org_id(), batch) and h.state = 'invoiced');
end $$;

-- A row comes and goes with its entry's transfer, which is logged itself. So only its changes are logged.
call audit_table('billable_hours', 'invoices.view', 'entry_id');
drop trigger audit_insert on billable_hours;
drop trigger audit_delete on billable_hours;

call close_table('billable_hours');

-- Notices.

create function notice_transfer() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if tg_op = 'UPDATE' then
        perform settle_notices(new.org_id, new.id, 'transferred');
    -- A firm that has set no rate bills its hours in some other way.
    elsif exists (select from billing_rates where org_id = new.org_id) then
        perform notify(new.org_id, array(select id from holders_of('invoices.manage')), 'billable_hours', new.id,
                       'transferred');
    end if;
    return null;
end $$;

create trigger notice after insert or update of undone_at on transfers for each row
execute function notice_transfer();

create function transfer_notice_title(wanted uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select to_char(first_date, 'FMDD Mon') || to_char(last_date, ' – FMDD Mon YYYY') from transfers
            where (org_id, id) = (current_org_id(), wanted) and has_permission('invoices.view'));
end $$;
