-- Credit notes. One is a row of `invoices` that names the invoice which it credits, and is issued as it is made.

-- What a credit note for all that is left of an invoice says: the invoice's own lines, or after an earlier
-- credit note one line for each tax. It runs with its caller's rights.
create function uncredited_lines(invoice uuid) returns setof invoice_lines language plpgsql stable as $$
declare
    org constant uuid := current_org_id();
    credits constant uuid[] :=
        array(select id from invoices where (org_id, credited_id, status) = (org, invoice, 'paid'));
begin
    if credits = '{}' then
        return query select * from invoice_lines where (org_id, invoice_id) = (org, invoice) order by position;
        return;
    end if;
    return query
    select (jsonb_populate_record(null::invoice_lines, to_jsonb(rest))).*
    from (select 'Remainder of invoice ' || i.number as description, 1 as quantity,
                 sum(signed) as unit_price, sum(signed) as amount, min(l.position) as position,
                 nullif(coalesce(l.tax_rate, i.tax_rate), case when l.tax_name is null then i.tax_rate end)
                     as tax_rate,
                 l.tax_kind, l.tax_name, l.tax_wording
          from invoices i
          join invoice_lines l on l.org_id = org and l.invoice_id = any (credits || invoice),
          lateral (select case when l.invoice_id = invoice then l.amount else -l.amount end as signed) s
          where (i.org_id, i.id) = (org, invoice)
          group by i.number, 6, l.tax_kind, l.tax_name, l.tax_wording) rest
    where amount <> 0 order by position;
end $$;

-- Null `lines` credit all that is left. Returns the credit note.
create function credit_invoice(invoice uuid, read_version integer, reason text, lines jsonb) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    issued constant invoices := lock_invoice(invoice, read_version, '{sent,paid}');
    org constant uuid := issued.org_id;
    credit invoices;
    share record;
begin
    if issued.credited_id is not null or issued.is_credited then
        perform refuse(403, '${NOTHING_TO_CREDIT}');
    elsif reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    insert into invoices (credited_id, note, job_id, job_number, customer_id, currency, decimals, tax_rate,
                          subject, work_from, work_to, order_number)
    values (invoice, reason, issued.job_id, issued.job_number, issued.customer_id, issued.currency,
            issued.decimals, issued.tax_rate, issued.subject, issued.work_from, issued.work_to,
            issued.order_number)
    returning * into credit;
    perform write_invoice_lines(credit.id, coalesce(lines, (select jsonb_agg(l) from uncredited_lines(invoice) l)));
    perform require_an_amount(credit.id);

    -- For each rate: this credit note together with the earlier ones, against the invoice.
    for share in
        select t.rate, sum(t.net) as net, sum(t.tax) as tax,
               (select coalesce(sum(net), 0) from invoice_taxes(org, invoice, issued.tax_rate, issued.decimals) o
                where o.rate = t.rate) as invoiced
        from invoices c, invoice_taxes(org, c.id, c.tax_rate, c.decimals) t
        where (c.org_id, c.credited_id) = (org, invoice) and c.status <> 'void'
        group by t.rate having bool_or(c.id = credit.id)
    loop
        if share.net not between least(share.invoiced, 0) and greatest(share.invoiced, 0) then
            perform refuse(422, format('These lines credit more than is left of this invoice at %s%% tax.',
                                       trim_scale(share.rate)));
        end if;
        update invoice_lines
        set tax_rounding = nullif(round(share.net * share.rate * 0.01, issued.decimals) - share.tax, 0)
        where (org_id, invoice_id) = (org, credit.id)
          and position = (select min(position) from invoice_lines
                          where (org_id, invoice_id) = (org, credit.id)
                            and coalesce(tax_rate, issued.tax_rate) = share.rate);
    end loop;

    perform issue_invoice_on(credit, today_here());
    perform settle_invoice(invoice);
    if (select credited > total from invoices_here where id = invoice) then
        perform refuse(422, 'These lines credit more than is left of this invoice.');
    elsif (select written_off > 0 and balance < 0 from invoices_here where id = invoice) then
        perform refuse(422, 'Part of this amount has been written off. Reverse the write-off first.');
    end if;
    return credit.id;
end $$;
