-- Drafting invoices from hours, and freeing the hours of an invoice that no longer stands.

alter table invoice_hours enable row level security;

grant select on invoice_hours to vantage_app;

create policy read on invoice_hours for select
using (org_id = (select current_org_id()) and (select has_permission('invoices.view')));

-- One line for each group and rate, at the default tax. Lines that would read alike get their dates.
-- It runs with its caller's rights.
create function write_lines_of_hours(invoice uuid, lines_by text) returns void language plpgsql as $$
declare
    lines constant jsonb := (
        select jsonb_agg(jsonb_build_object(
                   'description', label || dates, 'quantity', quantity, 'unit_price', g.rate, 'tax_rate', t.rate,
                   'tax_kind', t.kind, 'tax_name', t.name, 'tax_wording', t.wording) order by day, label, first_day, g.rate)
        from (select *, case when count(*) over (partition by label) > 1 and day is null then span else '' end as dates
              from (select left(min(case lines_by when 'person' then person when 'day' then to_char(date, 'FMDD Mon YYYY')
                                            when 'task' then concat_ws(': ', project, task) else project end),
                          160) as label, min(date) as first_day,
                     concat(' (', to_char(nullif(min(date), max(date)), 'FMDD Mon – '),
                            to_char(max(date), 'FMDD Mon YYYY)')) as span,
                     min(date) filter (where lines_by = 'day') as day, rate,
                     trim_scale(round(sum(billed_seconds) / 3600.0, 4)) as quantity
              from invoice_hours where (org_id, invoice_id) = (current_org_id(), invoice)
              group by rate, case lines_by when 'person' then person_id::text when 'day' then date::text
                                           when 'task' then concat(project_id, task) else project_id::text end) groups) g
        left join tax_rates t on t.org_id = current_org_id() and t.is_default
        where quantity > 0);
    buyer constant text := (select customer_name(customer_id) from invoices
                            where (org_id, id) = (current_org_id(), invoice));
begin
    if jsonb_array_length(lines) > 100 then
        perform refuse(422, format('The invoice for %s would have %s lines, and one holds up to 100. Choose lines '
                                   'by project, or a shorter period.', buyer, jsonb_array_length(lines)), 'lines');
    elsif exists (select from jsonb_array_elements(lines) line
                  where (line ->> 'quantity')::numeric >= 1e6
                     or (line ->> 'quantity')::numeric * (line ->> 'unit_price')::numeric >= 1e12) then
        perform refuse(422, format('A line of the invoice for %s would be too large. Check its rates, or choose a '
                                   'shorter period.', buyer));
    end if;
    perform write_invoice_lines(invoice, coalesce(lines, '[]'));
end $$;

-- Drafts one invoice for each customer and currency that has hours ready in these dates. A null `buyer` stands for
-- every customer. Each entry is rounded up to a whole number of `step` seconds.
create function draft_from_hours(buyer uuid, since date, until date, lines_by text, step integer,
                                 with_timesheet boolean) returns uuid[]
language plpgsql security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan set jit = off as $$
declare
    org constant uuid := current_org_id();
    chosen uuid[];
    drafts uuid[];
begin
    perform require_invoicing();
    if buyer is not null and not exists (select from customers where (org_id, id) = (org, buyer)) then
        perform refuse(404, 'There is no such customer.');
    elsif step not between 1 and 3600 then
        perform refuse(422, 'Time can be rounded to an hour at most.', 'rounding');
    end if;
    perform lock_billing();
    chosen := array(select id from priced_hours
                    where state = 'unbilled' and date between since and until
                      and (buyer is null or customer_id = buyer));
    -- The hours are read again once they are locked, since one may have been edited in between.
    perform lock_entries(chosen);

    with hours as materialized (
        select *, (seconds + step - 1) / step * step as billed_seconds from priced_hours
        where id = any (chosen) and standing = 'ready' and transfer_id is not null
          and date between since and until and (buyer is null or customer_id = buyer)
    ), made as (
        insert into invoices (customer_id, currency, decimals, subject, work_from, work_to, hour_values,
                              has_timesheet)
        select customer_id, currency, max(decimals), left('Hours on ' || string_agg(project, ', ' order by project), 2000),
               min(first_day), max(last_day), jsonb_object_agg(project_id, round(value, 4)), with_timesheet
        from (select customer_id, currency, project_id, project, max(decimals) as decimals, min(date) as first_day,
                     max(date) as last_day, sum(billed_seconds * rate) / 3600 as value
              from hours group by 1, 2, 3, 4) projects
        group by customer_id, currency having round(sum(value), max(decimals)) > 0
        returning id, customer_id, currency
    ), copied as (
        insert into invoice_hours (invoice_id, entry_id, date, person_id, person, project_id, project, task,
                                   description, seconds, billed_seconds, rate, rate_source)
        select made.id, hours.id, date, coalesce(user_id, member_id), person, project_id, project, task,
               description, seconds, billed_seconds, rate, rate_source
        from hours join made using (customer_id, currency)
    )
    select array_agg(id order by id) into drafts from made;

    perform take_hours(draft), write_lines_of_hours(draft, lines_by) from unnest(drafts) draft;
    return coalesce(drafts, '{}');
end $$;

-- Marks an invoice's hours as billed by it. The caller holds their locks. It runs with its caller's rights.
create function take_hours(invoice uuid) returns void
language plpgsql set plan_cache_mode = force_custom_plan as $$
declare
    wanted constant uuid[] := array(select entry_id from invoice_hours
                                    where (org_id, invoice_id) = (current_org_id(), invoice));
    taken bigint;
begin
    update billable_hours set state = 'invoiced', invoice_id = invoice
    where org_id = current_org_id() and entry_id = any (wanted) and state = 'unbilled';
    get diagnostics taken = row_count;
    if taken <> cardinality(wanted) then
        perform refuse(409, '${HOURS_MOVED_ON}');
    end if;
end $$;

-- Deleting a draft, voiding an invoice or crediting it in full frees its hours. Voiding that credit note bills them
-- again, if they are still as they were.
create function follow_invoice_with_hours() returns trigger language plpgsql as $$
begin
    perform lock_billing();
    if tg_op = 'DELETE' or new.status = 'void' or new.is_credited then
        update billable_hours set state = 'unbilled', invoice_id = null
        where (org_id, invoice_id) = (old.org_id, old.id);
        return coalesce(new, old);
    end if;
    perform lock_entries(array(select entry_id from invoice_hours where (org_id, invoice_id) = (old.org_id, old.id)));
    if exists (select from invoice_hours h left join entries e on (e.org_id, e.id) = (h.org_id, h.entry_id)
               where (h.org_id, h.invoice_id) = (old.org_id, old.id)
                 and (e.date, e.seconds, e.project_id) is distinct from (h.date, h.seconds, h.project_id)) then
        perform refuse(409, '${HOURS_MOVED_ON}');
    end if;
    perform take_hours(old.id);
    return new;
end $$;

create trigger follow_with_hours after update on invoices for each row
when (old.hour_values is not null
      and (old.is_credited is distinct from new.is_credited or new.status = 'void'))
execute function follow_invoice_with_hours();
create trigger free_hours before delete on invoices for each row
when (old.hour_values is not null) execute function follow_invoice_with_hours();
