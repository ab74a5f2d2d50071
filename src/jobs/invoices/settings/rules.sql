-- What every invoice of an organization shares: the seller's details, the numbering, the tax rates and the
-- reminders.

create trigger stamp before update on invoice_settings for each row execute function stamp_update();
create trigger stamp before update on tax_rates for each row execute function stamp_update();

-- The audit log names a logo through `invoice_settings`, and so never copies its bytes.
call close_table('invoice_logos');

-- A proforma's PDF has the same letterhead as an invoice, so these two take only `revenue.view`.
create function letterhead()
returns table (name text, address text, country text, tax_number text, bank_account text, email text,
               details text, logo_id uuid)
language sql stable security definer set search_path = public, pg_temp as $$
    select o.name, s.address, s.country::text, s.tax_number, s.bank_account, s.email, o.invoice_details, s.logo_id
    from organizations o left join invoice_settings s on s.org_id = o.id
    where o.id = current_org_id() and (select has_permission('revenue.view'))
$$;

create function invoice_logo(logo uuid) returns bytea
language sql stable security definer set search_path = public, pg_temp
return (select bytes from invoice_logos
        where (org_id, id) = (current_org_id(), logo) and (select has_permission('revenue.view')));

-- `document` is `invoice` or `credit`.
create function number_pattern(document text) returns text language sql stable
return coalesce((select case document when 'credit' then credit_pattern else invoice_pattern end
                 from invoice_settings where org_id = current_org_id()),
                case document when 'credit' then '${USUAL_CREDIT_PATTERN}' else '${USUAL_INVOICE_PATTERN}' end);

create function with_year(pattern text, day date) returns text language sql stable
return replace(replace(pattern, '{YYYY}', to_char(day, 'YYYY')), '{YY}', to_char(day, 'YY'));

-- Numbers that look alike count together, so a pattern with the year starts again each year. The usual
-- pattern's counter is called `invoice 2026`.
create function series_name(document text, pattern text, day date) returns text language sql stable
return document || ' ' || regexp_replace(regexp_replace(with_year(pattern, day), '\{N+\}', '#'),
                                         '^(\d{4})-#$', '\1');

create function document_number(pattern text, day date, serial integer) returns text language sql stable
return regexp_replace(with_year(pattern, day), '\{N+\}',
                      lpad(serial::text, greatest(length(serial::text),
                                                  length(substring(pattern from '\{(N+)\}'))), '0'));

create function first_number(series text) returns integer language sql stable
return coalesce((select (first_numbers ->> series)::integer from invoice_settings where org_id = current_org_id()),
                1);

-- It runs with its caller's rights. Like `next_number`, it leaves no gap and no repeat.
create function take_document_number(document text, day date) returns text language plpgsql as $$
declare
    pattern text;
    serial integer;
begin
    -- Waits for a change of the numbering, and keeps the next one waiting.
    perform pg_advisory_xact_lock_shared(hashtextextended('numbering ' || current_org_id(), 0));
    pattern := number_pattern(document);
    insert into counters
    select current_org_id(), series, first_number(series) from series_name(document, pattern, day) series
    on conflict (org_id, name) do update set last = counters.last + 1 returning last into serial;
    return document_number(pattern, day, serial);
end $$;

create function numbering(document text, out pattern text, out next_serial integer, out next_number text,
                          out has_begun boolean)
language plpgsql stable security definer set search_path = public, pg_temp as $$
declare
    series text;
begin
    perform require_invoicing();
    pattern := number_pattern(document);
    series := series_name(document, pattern, today_here());
    next_serial := (select last + 1 from counters where (org_id, name) = (current_org_id(), series));
    has_begun := next_serial is not null;
    next_serial := coalesce(next_serial, first_number(series));
    next_number := document_number(pattern, today_here(), next_serial);
end $$;

-- Makes the row if there is none. It runs with its caller's rights.
create function lock_invoice_settings(read_version integer) returns invoice_settings language plpgsql as $$
declare
    locked invoice_settings;
begin
    perform require_invoicing();
    insert into invoice_settings default values on conflict do nothing;
    select * into locked from invoice_settings where org_id = current_org_id() for no key update;
    if locked.version <> read_version then
        perform refuse(409, 'These settings were changed while you had them open, so nothing was saved. '
                            'Check them, then try again.');
    end if;
    return locked;
end $$;

-- `details` is an object with those of the columns that change, and perhaps `invoice_details`.
create function save_seller_details(read_version integer, details jsonb) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    typed constant invoice_settings := jsonb_populate_record(lock_invoice_settings(read_version), details);
begin
    update invoice_settings
    set (address, country, tax_number, bank_account, email)
        = (typed.address, typed.country, typed.tax_number, typed.bank_account, typed.email)
    where org_id = current_org_id();
    update organizations set invoice_details = details ->> 'invoice_details'
    where id = current_org_id() and details ? 'invoice_details'
      and invoice_details is distinct from details ->> 'invoice_details';
end $$;

-- Null removes it. A logo that no invoice has is deleted.
create function set_invoice_logo(jpeg bytea) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was constant invoice_settings := lock_invoice_settings(null);
    logo uuid;
begin
    perform pg_advisory_xact_lock(hashtextextended('numbering ' || was.org_id, 0));
    insert into invoice_logos (bytes) select jpeg where jpeg is not null returning id into logo;
    update invoice_settings set logo_id = logo where org_id = was.org_id;
    delete from invoice_logos
    where (org_id, id) = (was.org_id, was.logo_id)
      and not exists (select from invoices where (org_id, logo_id) = (was.org_id, was.logo_id));
end $$;

-- `first` is where the pattern's series starts. Once it has begun, it can only go on.
create function save_numbering(read_version integer, document text, pattern text, first integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was constant invoice_settings := lock_invoice_settings(read_version);
    other constant text := number_pattern(case document when 'credit' then 'invoice' else 'credit' end);
    series constant text := series_name(document, pattern, today_here());
    issued integer;
begin
    perform pg_advisory_xact_lock(hashtextextended('numbering ' || was.org_id, 0));
    issued := (select last from counters where (org_id, name) = (was.org_id, series));
    if document not in ('invoice', 'credit') or first not between 1 and 999999999
       or pattern !~ '^([A-Za-z0-9._/-]|\{YY(YY)?\})*\{N{1,9}\}([A-Za-z0-9._/-]|\{YY(YY)?\})*$' then
        perform refuse(422, '${PATTERN_RULE}', 'pattern');
    elsif series = series_name(document, other, today_here()) then
        perform refuse(422, 'Invoices and credit notes need patterns that differ.', 'pattern');
    elsif first <> issued + 1 then
        perform refuse(422, format('This series has reached %s, and may have no gap or repeat. To start at '
                                   'another number, change the pattern too.',
                                   document_number(pattern, today_here(), issued)), 'first_number');
    end if;
    update invoice_settings
    set invoice_pattern = case document when 'invoice' then pattern else invoice_pattern end,
        credit_pattern = case document when 'credit' then pattern else credit_pattern end,
        first_numbers = case when issued is null and first is not null
                             then coalesce(first_numbers, '{}') || jsonb_build_object(series, first)
                             else first_numbers end
    where org_id = was.org_id;
end $$;

create function save_reminder_days(read_version integer, days integer[]) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_invoice_settings(read_version);
    update invoice_settings set reminder_days = nullif(days, '{}') where org_id = current_org_id();
end $$;

-- A null `saved` adds one.
create function save_tax_rate(saved uuid, read_version integer, called text, sort tax_kind, percent numeric,
                              words text, as_default boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := (lock_invoice_settings(null)).org_id;
begin
    update tax_rates set is_default = false
    where org_id = org and is_default and as_default and id is distinct from saved;
    if saved is null then
        if (select count(*) from tax_rates where org_id = org) >= 30 then
            perform refuse(422, 'There can be up to 30 tax rates.');
        end if;
        insert into tax_rates (name, kind, rate, wording, is_default)
        values (called, sort, percent, words, as_default);
        return;
    end if;
    update tax_rates set (name, kind, rate, wording, is_default) = (called, sort, percent, words, as_default)
    where (org_id, id, version) = (org, saved, read_version);
    if not found then
        perform refuse(409, 'This rate was changed while you had it open, so nothing was saved.');
    end if;
end $$;

-- Lines have their own copy of a rate, so no invoice changes.
create function delete_tax_rate(saved uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_invoicing();
    delete from tax_rates where (org_id, id) = (current_org_id(), saved);
    if not found then
        perform refuse(404, 'There is no such tax rate.');
    end if;
end $$;

-- A changed bank account is how payments get stolen, so the owners hear of each change of the seller's details.

create function seller_notice_title(wanted uuid) returns text language plpgsql stable as $$
begin
    return (select 'Address, tax number and bank account on invoices' from invoice_settings
            where (org_id, id) = (current_org_id(), wanted) and (select has_permission('invoices.view')));
end $$;

create function notice_seller_details() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    org constant uuid := current_org_id();
begin
    if current_user_id() is not null then
        insert into invoice_settings default values on conflict do nothing;
        perform notify(org, array(select m.user_id from membership_roles m
                                  join roles r on (r.org_id, r.id) = (m.org_id, m.role_id)
                                  where m.org_id = org and r.built_in = 'owner'),
                       'invoice_settings', id, 'revised')
        from invoice_settings where org_id = org;
    end if;
    return null;
end $$;

create trigger notice after update on invoice_settings for each row
when ((old.address, old.country, old.tax_number, old.bank_account, old.email)
      is distinct from (new.address, new.country, new.tax_number, new.bank_account, new.email))
execute function notice_seller_details();
create trigger notice_seller_details after update on organizations for each row
when (old.invoice_details is distinct from new.invoice_details) execute function notice_seller_details();
