-- What the operator does from the command line. These run with their caller's rights, so no request can use them.

-- Where the view policy keeps super admins from doing such things in the app, the owners are told.
create function tell_owners(person uuid, event notice_event, only_in uuid default null) returns void language sql as $$
    select notify(o.id, array(select user_id from membership_roles h join roles r on (r.org_id, r.id) = (h.org_id, role_id)
                              where (r.org_id, built_in) = (o.id, 'owner')), 'users', person, event, null)
    from memberships m join organizations o on o.id = m.org_id
    where user_id = person and is_current(m) and view_policy <> 'open' and o.id = coalesce(only_in, o.id)
$$;

create function make_owner(org uuid, person uuid) returns void language plpgsql as $$
begin
    perform act_as(null, org), pg_advisory_xact_lock(hashtextextended('access ' || org, 0));
    insert into memberships as m (org_id, user_id) values (org, person)
    on conflict (org_id, user_id) do update
    set is_active = true, leaves_at = null, leaving_set_by = null, version = m.version + 1;
    insert into membership_roles select org, person, id from roles where (org_id, built_in) = (org, 'owner')
    on conflict do nothing;
    perform tell_owners(person, 'handed', org);
end $$;

-- Returns the token of a reset link.
create function issue_reset_link(person uuid) returns text language plpgsql as $$
begin
    perform act_as(null, home_organization(person, null)), tell_owners(person, 'revised');
    insert into audit_log (action, subject, row_id) values ('reset_link_shown', 'users', person);
    return issue_link(false, null, null, null, person, '24 hours');
end $$;
