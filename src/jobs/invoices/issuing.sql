-- Issuing and voiding an invoice or a credit note.

-- Numbers it, and copies into it both parties as they are now. It runs with its caller's rights.
create function issue_invoice_on(draft invoices, day date) returns void language plpgsql as $$
declare
    is_credit constant boolean := draft.credited_id is not null;
    taken constant text := take_document_number(case when is_credit then 'credit' else 'invoice' end, day);
begin
    if exists (select from invoices where (org_id, number) = (draft.org_id, taken)) then
        perform refuse(422, format('The number %s has been used before. Choose another pattern in the invoice '
                                   'settings.', taken));
    end if;
    update invoices i
    set status = case when is_credit then 'paid' else 'sent' end::invoice_status,
        number = taken, issued_on = day, issued_by = current_user_id(),
        due_on = case when is_credit then day else coalesce(i.due_on, day + c.payment_terms_days) end,
        seller_name = o.name, seller_details = o.invoice_details, seller_address = s.address,
        seller_country = s.country, seller_tax_number = s.tax_number, seller_bank_account = s.bank_account,
        seller_email = s.email, logo_id = s.logo_id,
        buyer_name = c.name, buyer_address = c.address, buyer_tax_number = c.tax_number,
        buyer_country = c.country
    from customers c join organizations o on o.id = c.org_id left join invoice_settings s on s.org_id = o.id
    where (i.org_id, i.id) = (draft.org_id, draft.id) and (c.org_id, c.id) = (i.org_id, i.customer_id);
    perform settle_job(draft.job_id) where draft.job_id is not null;
end $$;

create function issue_invoice(invoice uuid, read_version integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    draft constant invoices := lock_invoice(invoice, read_version, '{draft}');
begin
    if draft.due_on < today_here() then
        perform refuse(422, 'The due date has passed. Edit the draft, and choose a later one or none.',
                       'due_date');
    end if;
    perform require_an_amount(invoice);
    perform issue_invoice_on(draft, today_here());
end $$;

create function void_invoice(invoice uuid, read_version integer, reason text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    original constant uuid := (select credited_id from invoices where (org_id, id) = (current_org_id(), invoice));
    issued invoices;
begin
    perform lock_invoice(original, null, '{sent,paid}') where original is not null;
    issued := lock_invoice(invoice, read_version,
                           case when original is null then '{sent}' else '{paid}' end::invoice_status[]);
    if exists (select from invoices_here
               where id = invoice and (paid <> 0 or written_off > 0 or credited > 0)) then
        perform refuse(403, '${HAS_PAYMENTS}');
    elsif reason is null then
        perform refuse(422, 'Reason is required.', 'reason');
    end if;
    update invoices set status = 'void', void_reason = reason where (org_id, id) = (issued.org_id, invoice);
    if original is not null then
        perform settle_invoice(original);
        if issued.job_id is not null and revenue_beyond(issued.job_id) < 0 then
            perform refuse(422, 'What this credit note freed has been invoiced again. '
                                'Void or delete that invoice first.');
        end if;
    else
        delete from recurring_invoices where (org_id, invoice_id) = (issued.org_id, invoice);
        update job_orders set status = 'completed'
        where (org_id, id, status) = (issued.org_id, issued.job_id, 'closed');
        perform settle_job(issued.job_id) where issued.job_id is not null;
    end if;
end $$;
