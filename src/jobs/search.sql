-- The newest matches for the search box. Under row security no index can serve a pattern, so these run without it.
-- They give only ids, and the query that reads those rows is checked by the policies as usual.
--
-- `pattern` is what the index can narrow by, and `spellings` has a regular expression for each word. The plan is made
-- for each pattern, since a common word is found sooner by reading the newest rows.

-- The `coalesce` keeps the planner from guessing that hardly a row passes, after it has counted those of `pattern`.
create function has_spellings(words text, spellings text[]) returns boolean language sql immutable
return coalesce(words collate "C" ~ all (spellings), false);

create function search_proformas(pattern text, spellings text[], most integer) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan as $$
begin
    return array(
        select id from proformas
        where org_id = (select current_org_id()) and (select has_permission('proformas.view'))
          and unaccented('PJO-' || number::text || ' ' || description) ilike pattern
          and has_spellings(concat_ws(' ', 'PJO-' || number, description), spellings)
        order by id desc limit most);
end $$;

create function search_job_orders(pattern text, spellings text[], most integer) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan as $$
begin
    return array(
        select id from job_orders
        where org_id = (select current_org_id()) and (select has_permission('jobs.view'))
          and unaccented('JO-' || number::text || ' ' || description) ilike pattern
          and has_spellings(concat_ws(' ', 'JO-' || number, description), spellings)
        order by id desc limit most);
end $$;

-- An invoice is also found by what its customer is called today.
create function search_invoices(pattern text, spellings text[], most integer) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan as $$
declare
    buyers constant uuid[] := array(
        select id from customers where org_id = current_org_id() and unaccented(name) ilike pattern);
begin
    return array(
        select id from invoices
        where org_id = (select current_org_id()) and (select has_permission('invoices.view'))
          and (unaccented(coalesce(number, '') || ' ' || coalesce(buyer_name, '') || ' ' || coalesce(order_number, ''))
               ilike pattern
               or customer_id = any (buyers))
          and has_spellings(concat_ws(' ', number, buyer_name, customer_name(customer_id), order_number), spellings)
        order by id desc limit most);
end $$;

create function search_payments(pattern text, spellings text[], most integer) returns uuid[]
language plpgsql stable security definer set search_path = public, pg_temp
set plan_cache_mode = force_custom_plan as $$
begin
    return array(
        select id from payments
        where org_id = (select current_org_id()) and (select has_permission('invoices.view')) and kind = 'payment'
          and unaccented(reference) ilike pattern and has_spellings(reference, spellings)
        order by id desc limit most);
end $$;
