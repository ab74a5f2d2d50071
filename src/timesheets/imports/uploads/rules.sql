-- A file between its upload and its import. All of it lives here, so any node can show the preview.

create function empty_upload() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    delete from upload_parts where (org_id, upload_id) = (old.org_id, old.id);
    delete from upload_rows where (org_id, upload_id) = (old.org_id, old.id);
    -- A finished upload keeps its problems, so that the rows left out can be downloaded.
    if tg_op = 'DELETE' then
        delete from upload_problems where (org_id, upload_id) = (old.org_id, old.id);
        delete from upload_readings where (org_id, upload_id) = (old.org_id, old.id);
    end if;
    return null;
end $$;

create function delete_upload_with_batch() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    delete from uploads where (org_id, id) = (old.org_id, old.id);
    return null;
end $$;

create function sweep_uploads() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from uploads u where uploaded_at < now() - interval '1 day'
      and not exists (select from imports i where (i.org_id, i.id) = (u.org_id, u.id));
end $$;

create trigger empty after delete or update of outcome on uploads
for each row execute function empty_upload();
create trigger delete_upload after delete on imports for each row execute function delete_upload_with_batch();

call audit_table('uploads', 'imports.manage');
call audit_table('column_mappings', 'imports.manage', 'user_id, header_hash');

alter table uploads enable row level security;
alter table column_mappings enable row level security;

grant select, insert (team_id, file_name), update (outcome), delete on uploads to vantage_app;
grant select, insert (header_hash, mapping), update (mapping) on column_mappings to vantage_app;

create policy mine on uploads
using (org_id = (select current_org_id()) and uploaded_by = (select current_user_id())
       and (select has_permission('imports.manage')))
with check (org_id = (select current_org_id()) and (select has_permission('imports.manage'))
            and team_id in (select id from teams));

create policy mine on column_mappings using (
    org_id = (select current_org_id()) and user_id = (select current_user_id())
    and (select has_permission('imports.manage')));

do $$
declare
    staging_table text;
begin
    foreach staging_table in array '{upload_readings,upload_parts,upload_rows,upload_problems}'::text[] loop
        execute format('alter table %I enable row level security', staging_table);
        execute format('grant select, insert, update, delete on %I to vantage_app', staging_table);
        execute format('create policy mine on %I using (
            org_id = (select current_org_id()) and upload_id in (select id from uploads))', staging_table);
    end loop;
end $$;
