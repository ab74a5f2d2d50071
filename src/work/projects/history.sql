-- A project's history: the audit records of what I may see of it today. It needs no `audit.view`.

-- `about` is the member or the document.
-- `after` holds the changed fields, with the owner and customer by name.
create function project_history(project uuid, most integer)
returns table (at timestamptz, who text, subject text, action text, about text, changed text[], after jsonb)
language plpgsql stable security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
begin
    return query
    with found as (
        select a.*, coalesce(a.after ->> 'user_id', a.before ->> 'user_id')::uuid as member
        from audit_log a
        where (org_id, row_id) = (current_org_id(), project) and (select can_see_project(project))
          and (subject = 'projects' or subject = 'project_members'
               and ((select can_manage_project_members(project))
                    or coalesce(a.after ->> 'user_id', a.before ->> 'user_id') = current_user_id()::text))
        union all
        select a.*, null from audit_log added join audit_log a using (org_id, row_id)
        where (added.org_id, added.subject, added.action) = (current_org_id(), 'documents', 'insert')
          and added.after ->> 'project_id' = project::text and (select has_project_role(project, 'viewer'))
          and (a.subject = 'documents' and coalesce(a.after, a.before) ? 'name'
               or (a.subject, a.action) = ('document_versions', 'insert')
                  and (a.after -> 'number')::integer > 1)
        order by at desc, id desc limit most
    )
    select at, display_name(user_id), subject, action,
           coalesce(display_name(member),
                    (select coalesce(n.after, n.before) ->> 'name' from audit_log n
                     where (n.org_id, n.row_id, n.subject) = (f.org_id, f.row_id, 'documents')
                       and n.id <= f.id
                       and coalesce(n.after, n.before) ? 'name' order by n.id desc limit 1)),
           array(select jsonb_object_keys(coalesce(before, '{}') || coalesce(after, '{}'))),
           jsonb_strip_nulls(jsonb_build_object(
               'name', after -> 'name', 'status', after -> 'status', 'is_archived', after -> 'is_archived',
               'role', after -> 'role', 'number', after -> 'number',
               'owner', display_name((after ->> 'owner_id')::uuid),
               'customer', customer_name((after ->> 'customer_id')::uuid)))
    from found f order by at desc, id desc;
end $$;
