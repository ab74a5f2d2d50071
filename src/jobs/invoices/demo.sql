select pg_temp.be('owner');
select save_seller_details(null, jsonb_build_object(
    'address', E'12 Quay Street\nPort Meridian', 'country', 'IE', 'tax_number', 'IE 4471092T',
    'bank_account', 'IE29 AIBK 9311 5212 3456 78', 'email', 'accounts@example.com'));
select pg_temp.be('outsider');
select save_seller_details(null, '{"address": "4 Ridge Road", "country": "CA", "tax_number": "81234 5678 RT0001",
                                   "bank_account": "Transit 00011, account 7654321"}');
select save_tax_rate(null, null, 'HST', 'rate', 13, null, true);
select pg_temp.be('finance');
select save_tax_rate(null, null, 'VAT', 'rate', 20, null, true),
       save_tax_rate(null, null, 'Reduced VAT', 'rate', 9, null, false),
       save_tax_rate(null, null, 'Exempt', 'exempt', 0, 'This service is exempt from VAT.', false),
       save_tax_rate(null, null, 'Reverse charge', 'reverse_charge', 0,
                     'VAT is due from the customer, by reverse charge.', false);

-- A draft for `share` of a job's revenue. With `days_ago`, it was issued then.
create function pg_temp.make_invoice(
    about text, days_ago integer, rate numeric default 0, share numeric default 1)
returns uuid language plpgsql as $$
declare
    job constant job_orders := (select j from job_orders j where description = about);
    at constant timestamptz := coalesce(today_here() - days_ago + time '10:20', now());
    invoice constant uuid := new_id(at);
begin
    insert into invoices (id, created_at, job_id, job_number, customer_id, currency, decimals, tax_rate,
                          subject, work_from, work_to, note)
    values (invoice, at, job.id, job.number, job.customer_id, job.currency, job.decimals, rate,
            job.description, job.start_date, job.completed_on, 'Please pay by bank transfer, and quote the invoice number.');
    insert into invoice_lines (invoice_id, position, description, quantity, unit_price)
    select invoice, position, description, quantity * share, unit_price
    from job_revenue_lines where job_id = job.id;
    perform issue_invoice_on(i, today_here() - days_ago)
    from invoices i where id = invoice and days_ago is not null;
    return invoice;
end $$;

-- In the order of issue, so that the numbers rise with the dates.
do $$
declare
    plan record;
    invoice invoices_here;
    made uuid;
begin
    perform pg_temp.be('finance');
    for plan in
        select description, today_here() - completed_on - 2 as days_ago,
               row_number() over (order by completed_on) as n
        from job_orders
        where org_id = current_org_id() and description like '%, phase _'
        order by completed_on
    loop
        if plan.n = 5 then
            perform void_invoice(pg_temp.make_invoice(plan.description, plan.days_ago + 1, 12),
                                 null, 'The tax rate was wrong.');
        end if;
        made := pg_temp.make_invoice(plan.description, plan.days_ago,
                                     case when plan.n % 4 = 3 then 0 else 20 end,
                                     case when plan.n = 12 then 0.5 else 1 end);
        select * into invoice from invoices_here where id = made;
        if plan.n = 8 then
            perform record_payment(made, null, invoice.total, invoice.due_on - 9, 'Cheque 004417');
            perform reverse_payment(id, 'The cheque bounced.') from payments where invoice_id = made;
        end if;
        if plan.n in (1, 2, 3, 4, 5, 7) then
            perform record_payment(made, null, invoice.total, invoice.due_on - 3, 'Bank transfer');
        elsif plan.n in (6, 10) then
            perform record_payment(made, null, 40000, invoice.due_on - 5, 'First instalment');
        end if;
        update job_orders set status = 'closed' where id = invoice.job_id and plan.n <= 9;
        if plan.n = 12 then
            perform pg_temp.make_invoice(plan.description, null, 20, 0.5);
        end if;
    end loop;
    perform pg_temp.make_invoice('Sound stage fit-out', 17);
    perform follow_up_invoice(i.id, 'note', null, 'Rang their accounts team, who will pay with the next run.')
    from invoices i join payments p on p.invoice_id = i.id where p.reversed_at is not null;

    -- A retainer that repeats, with a discount, two taxes and a credit note.
    made := draft_one_off_invoice(pg_temp.customer('Café Nord'), 'EUR', 2::smallint);
    perform save_draft(made, null,
        jsonb_build_object('subject', 'Monthly inspection retainer', 'order_number', 'PO-2291',
                           'work_from', date_trunc('month', today_here())::date,
                           'work_to', (date_trunc('month', today_here()) + interval '1 month - 1 day')::date),
        '[{"description": "Inspections", "quantity": 6, "unit_price": 140, "discount_percent": 10,
           "tax_rate": 20, "tax_kind": "rate", "tax_name": "VAT"},
          {"description": "Printed pages", "quantity": 800, "unit_price": 0.125,
           "tax_rate": 9, "tax_kind": "rate", "tax_name": "Reduced VAT"}]');
    perform issue_invoice_on(i, today_here() - 3) from invoices i where id = made;
    perform repeat_invoice(made, 'month', (date_trunc('month', today_here()) + interval '1 month')::date, null);
    perform credit_invoice(made, null, 'One inspection was called off.',
        '[{"description": "Inspections", "quantity": 1, "unit_price": 140, "discount_percent": 10,
           "tax_rate": 20, "tax_kind": "rate", "tax_name": "VAT"}]');

    perform pg_temp.be('outsider');
    perform record_payment(pg_temp.make_invoice('Boundary survey', 4, 13),
                           null, 1000, today_here() - 1, 'Deposit');
end $$;
