-- A draft for `share` of a job's revenue. With `days_ago`, it was issued then.
create function pg_temp.make_invoice(
    about text, days_ago integer, rate numeric default 0, share numeric default 1)
returns uuid language plpgsql as $$
declare
    job constant job_orders := (select j from job_orders j where description = about);
    at constant timestamptz := coalesce(today_here() - days_ago + time '10:20', now());
    invoice constant uuid := new_id(at);
begin
    insert into invoices (id, created_at, job_id, job_number, customer_id, currency, decimals, tax_rate, note)
    values (invoice, at, job.id, job.number, job.customer_id, job.currency, job.decimals, rate,
            'Please pay by bank transfer, and quote the invoice number.');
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

    perform pg_temp.be('outsider');
    perform record_payment(pg_temp.make_invoice('Boundary survey', 4, 13),
                           null, 1000, today_here() - 1, 'Deposit');
end $$;
