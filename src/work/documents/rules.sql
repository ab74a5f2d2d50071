-- A project's documents. They take a project role: no grant short of `projects.administer` shows them.

-- This organization's documents, each with its latest version.
create view documents_here with (security_invoker) as
select d.*, v.number, v.size, v.uploaded_by, v.uploaded_at
from documents d,
     lateral (select * from document_versions v
              where (v.org_id, v.document_id) = (d.org_id, d.id)
              order by number desc limit 1) v
where d.org_id = (select current_org_id());

create function project_of_document(document uuid) returns uuid language sql stable
return (select project_id from documents where (org_id, id) = (current_org_id(), document));

-- The update locks the document, so that two uploads can't get the same number. It also raises the row's
-- version, so that a "Delete" form opened before the upload is refused.
create function number_document_version() returns trigger language plpgsql as $$
begin
    update documents set name = name where (org_id, id) = (new.org_id, new.document_id);
    new.number := 1 + (select coalesce(max(number), 0) from document_versions
                       where (org_id, document_id) = (new.org_id, new.document_id));
    return new;
end $$;

create trigger number before insert on document_versions
for each row execute function number_document_version();
create trigger stamp before update on documents for each row execute function stamp_update();

call audit_table('documents', 'projects.administer');
call audit_table('document_versions', 'projects.administer', 'document_id, number');

alter table documents enable row level security;
alter table document_versions enable row level security;
alter table document_parts enable row level security;

grant select on documents_here to vantage_app;
grant select, delete, insert (project_id, name), update (name) on documents to vantage_app;
grant select, insert (document_id, file_name, size) on document_versions to vantage_app;
grant select, insert (version_id, number, bytes) on document_parts to vantage_app;

create policy read on documents for select using (
    org_id = (select current_org_id())
    and (project_id = any ((select my_project_ids('viewer'))::uuid[])
         or (select has_permission('projects.administer'))));

create policy manage on documents using (
    org_id = (select current_org_id())
    and (project_id = any ((select my_project_ids('editor'))::uuid[])
         or (select has_permission('projects.administer'))));

create policy read on document_versions for select using (
    exists (select from documents d where (d.org_id, d.id) = (document_versions.org_id, document_id)));

create policy add on document_versions for insert with check (
    exists (select from documents d
            where (d.org_id, d.id) = (document_versions.org_id, document_id)
              and has_project_role(d.project_id, 'editor')));

create policy read on document_parts for select using (
    exists (select from document_versions v where (v.org_id, v.id) = (document_parts.org_id, version_id)));

-- Only in the transaction that made the version, so a stored file never changes.
create policy add on document_parts for insert with check (
    exists (select from document_versions v
            where (v.org_id, v.id) = (document_parts.org_id, version_id)
              and (v.uploaded_by, v.uploaded_at) = (current_user_id(), now())
              and (document_parts.number::bigint << 20) + length(bytes) <= v.size));
