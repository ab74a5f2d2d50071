-- Invoices that draft themselves. A schedule copies one invoice, and nothing is issued until a person issues it.

-- Always counted from the start, so that the 31st is the 31st again after a short month.
create function periods(period text, count integer) returns interval language sql immutable
return count * case period when 'week' then interval '7 days' when 'month' then interval '1 month'
                           when 'quarter' then interval '3 months' else interval '1 year' end;

-- It replaces the invoice's schedule, if it has one.
create function repeat_invoice(invoice uuid, every text, first_day date, last_day date) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    model constant invoices := lock_invoice(invoice, null, '{draft,sent,paid}');
begin
    if model.job_id is not null or model.credited_id is not null then
        perform refuse(403, '${ONLY_WITHOUT_A_JOB}');
    elsif first_day <= today_here() then
        perform refuse(422, '${STARTS_AFTER_TODAY}', 'starts_on');
    end if;
    perform require_an_amount(invoice);
    delete from recurring_invoices where (org_id, invoice_id) = (model.org_id, invoice);
    insert into recurring_invoices (invoice_id, period, starts_on, ends_on, next_on)
    values (invoice, every, first_day, last_day, first_day);
end $$;

create function stop_repeating_invoice(invoice uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_invoicing();
    delete from recurring_invoices where (org_id, invoice_id) = (current_org_id(), invoice);
    if not found then
        perform refuse(404, 'This invoice does not repeat.');
    end if;
end $$;

-- The dates of the work move on by whole periods, and a named rate is taken as it is today. It runs with its
-- caller's rights.
create function copy_recurring_invoice(schedule recurring_invoices) returns uuid language plpgsql as $$
declare
    shift constant interval := periods(schedule.period, schedule.turns + 1);
    copy uuid;
begin
    insert into invoices (customer_id, currency, decimals, tax_rate, note, subject, order_number,
                          work_from, work_to)
    select customer_id, currency, decimals, tax_rate, note, subject, order_number, work_from + shift,
           case when work_to is not null then greatest(work_from + shift, work_to + 1 + shift - interval '1 day') end
    from invoices where (org_id, id) = (schedule.org_id, schedule.invoice_id)
    returning id into copy;
    insert into invoice_lines (invoice_id, position, description, quantity, unit_price, discount_percent, discount,
                               tax_rate, tax_kind, tax_name, tax_wording)
    select copy, position, description, quantity, unit_price, discount_percent, discount,
           coalesce(r.rate, tax_rate), coalesce(r.kind, tax_kind), tax_name,
           case when r.id is null then tax_wording else r.wording end
    from invoice_lines l left join tax_rates r on (r.org_id, r.name) = (l.org_id, l.tax_name)
    where (l.org_id, l.invoice_id) = (schedule.org_id, schedule.invoice_id);
    return copy;
end $$;

-- A schedule is locked while it moves on, so each of its days drafts once, however many servers ask. Days that
-- passed while no server ran are caught up. Those of an archived customer, or of an area that is off, are skipped.
create function draft_recurring_invoices() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    schedule recurring_invoices;
begin
    perform require_no_identity();
    loop
        select r.* into schedule
        from recurring_invoices r join organizations o on o.id = r.org_id
        where next_on <= current_date + 2 and next_on <= (now() at time zone time_zone)::date
        order by next_on limit 1 for update of r skip locked;
        exit when not found;
        perform act_as(null, schedule.org_id);
        if is_area_on('jobs') and not (select c.is_archived from invoices i
                                       join customers c on (c.org_id, c.id) = (i.org_id, i.customer_id)
                                       where (i.org_id, i.id) = (schedule.org_id, schedule.invoice_id)) then
            perform notify(schedule.org_id, array(select id from holders_of('invoices.manage')), 'invoices',
                           copy, 'drafted', null)
            from copy_recurring_invoice(schedule) copy;
        end if;
        update recurring_invoices
        set turns = turns + 1,
            next_on = (select day::date from (select starts_on + periods(period, turns + 1) as day) next
                       where day <= coalesce(ends_on, 'infinity'))
        where (org_id, id) = (schedule.org_id, schedule.id);
    end loop;
    perform act_as(null, null);
end $$;
