-- The batches that bring entries in.

create function distance_of_import(batch uuid) returns scope
language sql stable security definer set search_path = public, pg_temp
return (select owner_distance(imported_by, current_user_id()) from imports
        where org_id = current_org_id() and id = batch);

-- The scope of `entries.edit_transferred` that deleting a batch takes, or null if nothing in it is
-- transferred. It looks past row security because the batch may hold entries that I can't see.
create function import_lock(batch uuid) returns scope
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    return (select max(distance) from entries_here where import_id = batch and transfer_id is not null
              and (select has_permission('imports.manage')));
end $$;

call audit_table('imports', 'imports.manage');

alter table imports enable row level security;

grant select, insert (id, team_id, file_name, format, row_count, seconds), delete on imports to vantage_app;

create policy manage on imports
using (org_id = (select current_org_id())
       and (select granted_scope('imports.manage'))
           >= owner_distance(imported_by, (select current_user_id())))
with check (org_id = (select current_org_id()) and (select has_permission('imports.manage'))
            and team_id in (select id from teams where not is_archived));
