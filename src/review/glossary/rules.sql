-- The glossary of restricted terms: the limit on its size, and who may manage it.

-- An analysis holds the whole glossary in memory, and reads the text once more for each regular expression.
create function limit_glossary() returns trigger language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('glossary ' || current_org_id(), 0));
    if (select count(*) > 20000 or count(*) filter (where kind = 'regex') > 1000
        from glossary_terms where org_id = current_org_id()) then
        perform refuse(422, 'A glossary holds up to 20,000 terms, of which 1,000 can be '
                            || 'regular expressions. Delete some first.');
    end if;
    return null;
end $$;

create trigger within_limits after insert or update of kind on glossary_terms
execute function limit_glossary();
create trigger stamp before update on glossary_terms for each row execute function stamp_update();

call audit_table('glossary_terms', 'glossary.manage');

alter table glossary_terms enable row level security;

grant select, delete, insert (kind, text, category, severity, note, exceptions, is_active),
    update (kind, text, category, severity, note, exceptions, is_active) on glossary_terms to vantage_app;

create policy manage on glossary_terms
using (org_id = (select current_org_id()) and (select has_permission('glossary.manage')));

call track_changes('glossary_terms');
