-- Invitations: sending, listing, withdrawing and accepting them.

alter table invitations enable row level security;

grant select on invitations to vantage_app;

create policy read on invitations for select
using (org_id = (select current_org_id()) and (select has_permission('people.manage')));

call audit_table('invitations', 'people.manage');

create function is_member_by_address(org uuid, address text) returns boolean language sql stable
return exists (select from users u join memberships m on (m.org_id, m.user_id) = (org, u.id)
               where u.email = address);

create function sender_is_super_admin(invitation invitations) returns boolean language sql stable
return invitation.sent_as_super_admin
    and exists (select from users where id = invitation.sent_by and is_super_admin and is_active);

-- The roles that accepting would give now: those its sender may still give. Null if it can't be accepted.
create function roles_on_offer(invitation invitations) returns uuid[] language plpgsql stable as $$
declare
    org constant uuid := invitation.org_id;
    is_super constant boolean := sender_is_super_admin(invitation);
    offered uuid[];
begin
    if invitation.id is null or invitation.accepted_at is not null or invitation.expires_at <= now()
       or is_member_by_address(org, invitation.email)
       or not (is_super
               or is_active_member(org, invitation.sent_by)
                  and grants_json(org, invitation.sent_by, false) ?| '{people.manage,access.manage}')
    then
        return null;
    end if;
    offered := roles_or_viewer(org, array(
        select role from unnest(invitation.role_ids) role
        where role_refusal(org, invitation.sent_by, array[role], is_super) is null));
    return case when role_refusal(org, invitation.sent_by, offered, is_super) is null then offered end;
end $$;

-- Whether accepting it would give all that it says, and its mail has not been given up.
create function invitation_still_works(invitation uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return exists (select from invitations i
               where (i.org_id, i.id) = (current_org_id(), invitation) and has_permission('people.manage')
                 and roles_on_offer(i) @> i.role_ids
                 and not exists (select from links l join outbox o on o.link = l.token_hash
                                 where l.invitation_id = i.id and o.state = 'abandoned'));

create function names_of_roles(org uuid, role_ids uuid[]) returns text[] language sql stable
return array(select name from roles where org_id = org and id = any (role_ids) order by position);

-- Inviting an address again replaces its pending invitation, and the earlier link stops working.
create function invite(address text, full_name text, roles uuid[], by_mail boolean,
                       out id uuid, out email text, out token text)
language plpgsql security definer set search_path = public, pg_temp as $$
#variable_conflict use_column
begin
    perform lock_access('people.manage', 'access.manage');
    perform require_roles_here(roles);
    roles := roles_or_viewer(current_org_id(), array(select distinct unnest(roles)));
    perform refuse_if(my_role_refusal(roles));
    if is_member_by_address(current_org_id(), address) then
        perform refuse(422, format('%s is already a member here.', address), 'email');
    end if;
    insert into invitations as i (email, name, role_ids, sent_as_super_admin)
    values (address, full_name, roles, is_super_admin())
    on conflict (org_id, email) where accepted_at is null do update
    set name = coalesce(excluded.name, i.name), role_ids = excluded.role_ids, sent_by = excluded.sent_by,
        sent_as_super_admin = excluded.sent_as_super_admin, expires_at = excluded.expires_at
    returning i.id, i.email into invite.id, invite.email;
    delete from links where invitation_id = invite.id;
    token := issue_link(by_mail, address, '{"kind": "invitation"}', invite.id, null, null);
end $$;

create function resend_invitation(invitation uuid, by_mail boolean)
returns table (id uuid, email text, token text)
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    return query select sent.* from invitations i, invite(i.email, i.name, i.role_ids, by_mail) sent
                 where (i.org_id, i.id) = (current_org_id(), invitation) and i.accepted_at is null;
    if not found then
        perform refuse(404, '${NO_LONGER_PENDING}');
    end if;
end $$;

create function withdraw_invitation(invitation uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    delete from invitations where (org_id, id) = (current_org_id(), invitation) and accepted_at is null;
    if not found then
        perform refuse(404, '${NO_LONGER_PENDING}');
    end if;
end $$;

-- An invitation works only while its sender may invite, so a leaver's pass to someone else. Their links stay.
create function hand_over_invitations(leaver uuid, successor uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(power_refusal(leaver));
    if not is_active_member(current_org_id(), successor) then
        perform refuse(403, 'An invitation can pass only to an active member.');
    end if;
    -- Otherwise a successor who holds more could bring a void invitation back to life.
    update invitations set sent_by = successor, sent_as_super_admin = false
    where (org_id, sent_by) = (current_org_id(), leaver) and accepted_at is null and expires_at > now()
      and my_role_refusal(role_ids) is null;
end $$;

create function pending_invitations(before_id uuid, most integer)
returns table (id uuid, email text, name text, roles text[], sender text, expires_at timestamptz, state text,
               can_resend boolean, manager_email text)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    if not has_permission('people.manage') then
        perform refuse(403, '${NEEDS_PEOPLE_MANAGE}');
    end if;
    return query
    select i.id, i.email, i.name,
           names_of_roles(i.org_id, coalesce(offered, roles_or_viewer(i.org_id, i.role_ids))),
           display_name(i.sent_by), i.expires_at,
           case when has_joined then 'joined'
                when i.expires_at <= now() then 'expired'
                when offered is null then 'void'
                when o.state = 'waiting' and o.attempts > 1 then 'retrying'
                else coalesce(o.state, 'shown') end,
           not has_joined and my_role_refusal(roles_or_viewer(i.org_id, i.role_ids)) is null,
           i.manager_email
    from invitations i
    cross join roles_on_offer(i) offered
    cross join is_member_by_address(i.org_id, i.email) has_joined
    left join links l on l.invitation_id = i.id
    left join outbox o on o.link = l.token_hash
    where i.id in (select p.id from invitations p
                   where p.org_id = current_org_id() and p.accepted_at is null
                     and (before_id is null or p.id < before_id)
                   order by p.id desc limit most)
      and i.org_id = current_org_id()
    order by i.id desc;
end $$;

create function invitation_of_link(hash bytea) returns invitations language sql stable
return (select i from links l join invitations i on (i.org_id, i.id) = (l.org_id, l.invitation_id)
        where l.token_hash = hash);

-- An account whose password an administrator could know needs a mailed link, or a super admin's.
create function needs_mailed_link(hash bytea) returns boolean language sql stable
return exists (select from links l, invitation_of_link(hash) i join users u on u.email = i.email
               where l.token_hash = hash and l.was_shown and u.admin_could_know_password
                 and not sender_is_super_admin(i));

-- What the holder of a link is told, or null if the link no longer works. Looking does not use the link up.
create function describe_invitation(hash bytea) returns jsonb
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    return (select jsonb_build_object(
                'email', i.email, 'name', i.name, 'roles', names_of_roles(i.org_id, offered),
                'organization', (select name from organizations where id = i.org_id),
                'sender', (select name from users where id = i.sent_by),
                'account', (select id from users where email = i.email),
                'needs_mailed_link', needs_mailed_link(hash))
            from invitation_of_link(hash) i, roles_on_offer(i) offered where offered is not null);
end $$;

create function lock_open_invitation(hash bytea) returns invitations language plpgsql as $$
declare
    invitation invitations;
begin
    perform lock_access_of_link(hash);
    invitation := invitation_of_link(hash);
    if roles_on_offer(invitation) is null then
        perform refuse(404, 'This invitation no longer works.');
    end if;
    return invitation;
end $$;

create function spend_invitation(invitation invitations, person uuid) returns void language plpgsql as $$
begin
    perform act_as(person, invitation.org_id);
    update invitations set accepted_at = now(), accepted_by = person
    where (org_id, id) = (invitation.org_id, invitation.id);
    perform join_on_offer(invitation.org_id, person, roles_on_offer(invitation), invitation.sent_by,
                          'joined_by_invitation');
    delete from links where invitation_id = invitation.id;
end $$;

create function accept_as_newcomer(hash bytea, full_name text, password_hash text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person constant uuid := new_id();
    invitation invitations;
begin
    perform require_no_identity();
    invitation := lock_open_invitation(hash);
    perform act_as(person, invitation.org_id);
    insert into users (id, email, name, admin_could_know_password)
    select person, invitation.email, full_name, was_shown from links where token_hash = hash
    on conflict (email) do nothing;
    if not found then
        perform refuse(403, 'This address has an account. Sign in to it, and open the link again.');
    end if;
    insert into credentials values (person, password_hash);
    perform spend_invitation(invitation, person);
    return person;
end $$;

create function accept_as_myself(hash bytea, session uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    me constant uuid := current_user_id();
    invitation constant invitations := lock_open_invitation(hash);
begin
    perform require_no_token();
    -- Locked, so that a reset link can't be used between this check and the joining.
    perform from users where id = me and email = invitation.email and is_active for no key update;
    if not found or current_view_id() is not null then
        perform refuse(
            403, 'An invitation is accepted only by the account that it was sent to, and not from a view.');
    elsif needs_mailed_link(hash) then
        perform refuse(403, 'This account needs an invitation that comes by e-mail, or from a super admin.');
    end if;
    perform act_as(me, invitation.org_id);
    perform spend_invitation(invitation, me);
    update sessions set org_id = invitation.org_id where id = session and user_id = me;
end $$;

create function drop_role_from_invitations() returns trigger language plpgsql as $$
begin
    update invitations set role_ids = array_remove(role_ids, old.id)
    where org_id = old.org_id and accepted_at is null and old.id = any (role_ids);
    return null;
end $$;

create trigger drop_from_invitations after delete on roles
for each row execute function drop_role_from_invitations();
