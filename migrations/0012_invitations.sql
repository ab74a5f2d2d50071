-- Invitations, reset links, and the outbox that carries them.
--
-- Tokens are made here, and a mailed one is never handed to the request that asked for it. So "this link was
-- mailed" proves a mailbox even if the server's guards fail.

create table invitations (
    org_id uuid not null default current_org_id() references organizations,
    id uuid not null default new_id(),
    email text not null check (email = lower(btrim(email)) and length(email) between 3 and 254),
    name text check (length(name) between 1 and 200),
    role_ids uuid[] not null,
    sent_by uuid not null default current_user_id() references users,
    -- False in a view, where only the sender's roles count.
    sent_as_super_admin boolean not null default is_super_admin(),
    expires_at timestamptz not null default now() + interval '7 days',
    accepted_at timestamptz,
    primary key (org_id, id)
);
create unique index invitations_pending on invitations (org_id, email) where accepted_at is null;

alter table invitations enable row level security;
grant select on invitations to vantage_app;
create policy read on invitations for select
using (org_id = (select current_org_id()) and (select holds('people.manage')));
call audit_table('invitations', 'people.manage');

-- Apart from `invitations`, so that no hash reaches the audit log. A link is for an invitation or a password.
create table links (
    token_hash bytea primary key,
    was_shown boolean not null,
    invitation_id uuid unique,
    user_id uuid references users,
    expires_at timestamptz,
    -- Who made it, where and in which view. Null for someone who forgot their password.
    org_id uuid default current_org_id(),
    sent_by uuid default current_user_id(),
    view_id uuid default current_view_id(),
    foreign key (org_id, invitation_id) references invitations on delete cascade,
    check ((invitation_id is null) = (user_id is not null and expires_at is not null))
);
create index on links (user_id);
call close_table('links');

create table outbox (
    id uuid primary key default new_id(),
    recipient text not null,
    -- What `mail::Letter` reads. It holds a token, so it is erased once the mail is sent or abandoned.
    body jsonb,
    -- A mail whose link has died is not sent.
    link bytea references links on delete cascade,
    state text not null default 'waiting' check (state in ('waiting', 'sent', 'abandoned')),
    attempts integer not null default 0,
    due_at timestamptz not null default now(),
    created_at timestamptz not null default now(),
    check ((state = 'waiting') = (body is not null))
);
create index on outbox (due_at) where state = 'waiting';
create index on outbox (link);
call close_table('outbox');

-- The next mail that is due. It falls due again in five minutes, in case its sender dies.
create function claim_mail() returns jsonb
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    mail outbox;
begin
    perform require_no_identity();
    update outbox set attempts = attempts + 1, due_at = now() + interval '5 minutes'
    where id = (select id from outbox where state = 'waiting' and due_at <= now()
                order by due_at limit 1 for update skip locked)
    returning * into mail;
    return case when found then to_jsonb(mail) end;
end $$;

create function finish_mail(mail uuid, was_sent boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update outbox set body = null, state = case when was_sent then 'sent' else 'abandoned' end where id = mail;
end $$;

create function postpone_mail(mail uuid, seconds integer) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update outbox set due_at = now() + seconds * interval '1 second' where id = mail;
end $$;

create function sweep_mail() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from links where expires_at <= now();
    update outbox set body = null, state = 'abandoned' where state = 'waiting' and created_at < now() - interval '2 days';
    delete from outbox where created_at < now() - interval '30 days';
end $$;

-- Queues the letter and returns null, or returns the token for an administrator to pass on.
create function issue_link(by_mail boolean, address text, letter jsonb, invitation uuid, person uuid, lasts interval)
returns text language plpgsql as $$
declare
    token constant text := encode(sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())), 'hex');
    hash constant bytea := sha256(convert_to(token, 'UTF8'));
begin
    insert into links (token_hash, was_shown, invitation_id, user_id, expires_at)
    values (hash, not by_mail, invitation, person, now() + lasts);
    if not by_mail then
        return token;
    end if;
    insert into outbox (recipient, link, body)
    values (address, hash, letter || jsonb_build_object(
        'token', token,
        'sender', (select name from users where id = current_user_id()),
        'organization', (select name from organizations where id = current_org_id())));
    return null;
end $$;

-- The lock of `lock_access`, for someone who comes with a link and holds nothing yet.
create function lock_access_of_link(hash bytea) returns void language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('access ' || org_id, 0)) from links where token_hash = hash;
end $$;

-- Invitations

create function is_member_by_address(org uuid, address text) returns boolean language sql stable
return exists (select from users u join memberships m on (m.org_id, m.user_id) = (org, u.id) where u.email = address);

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
       or not (is_super or is_active_member(org, invitation.sent_by)
                           and grants_json(org, invitation.sent_by, false) ?| '{people.manage,access.manage}') then
        return null;
    end if;
    offered := roles_or_viewer(org, array(
        select role from unnest(invitation.role_ids) role
        where role_refusal(org, invitation.sent_by, array[role], is_super) is null));
    return case when role_refusal(org, invitation.sent_by, offered, is_super) is null then offered end;
end $$;

create function names_of_roles(org uuid, role_ids uuid[]) returns text[] language sql stable
return array(select name from roles where org_id = org and id = any (role_ids) order by position);

-- Inviting an address again replaces its pending invitation, and the earlier link stops working.
create function invite(address text, full_name text, roles uuid[], by_mail boolean, out id uuid, out email text, out token text)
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
    insert into invitations as i (email, name, role_ids) values (address, full_name, roles)
    on conflict (org_id, email) where accepted_at is null do update
    set name = coalesce(excluded.name, i.name), role_ids = excluded.role_ids, sent_by = excluded.sent_by,
        sent_as_super_admin = excluded.sent_as_super_admin, expires_at = excluded.expires_at
    returning i.id, i.email into invite.id, invite.email;
    delete from links where invitation_id = invite.id;
    token := issue_link(by_mail, address, '{"kind": "invitation"}', invite.id, null, null);
end $$;

create function resend_invitation(invitation uuid, by_mail boolean) returns table (id uuid, email text, token text)
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    return query select sent.* from invitations i, invite(i.email, i.name, i.role_ids, by_mail) sent
                 where (i.org_id, i.id) = (current_org_id(), invitation) and i.accepted_at is null;
    if not found then
        perform refuse(404, 'This invitation is no longer pending.');
    end if;
end $$;

create function withdraw_invitation(invitation uuid) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    delete from invitations where (org_id, id) = (current_org_id(), invitation) and accepted_at is null;
    if not found then
        perform refuse(404, 'This invitation is no longer pending.');
    end if;
end $$;

create function pending_invitations(before_id uuid, most integer)
returns table (id uuid, email text, name text, roles text[], sender text, expires_at timestamptz, state text, can_resend boolean)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    if not holds('people.manage') then
        perform refuse(403, 'This takes the permission to manage people.');
    end if;
    return query
    select i.id, i.email, i.name, names_of_roles(i.org_id, coalesce(offered, roles_or_viewer(i.org_id, i.role_ids))),
           display_name(i.sent_by), i.expires_at,
           case when has_joined then 'joined'
                when i.expires_at <= now() then 'expired'
                when offered is null then 'void'
                when o.state = 'waiting' and o.attempts > 1 then 'retrying'
                else coalesce(o.state, 'shown') end,
           not has_joined and my_role_refusal(roles_or_viewer(i.org_id, i.role_ids)) is null
    from invitations i
    cross join roles_on_offer(i) offered
    cross join is_member_by_address(i.org_id, i.email) has_joined
    left join links l on l.invitation_id = i.id
    left join outbox o on o.link = l.token_hash
    where i.id in (select p.id from invitations p
                   where p.org_id = current_org_id() and p.accepted_at is null and (before_id is null or p.id < before_id)
                   order by p.id desc limit most)
      and i.org_id = current_org_id()
    order by i.id desc;
end $$;

create function invitation_of_link(hash bytea) returns invitations language sql stable
return (select i from links l join invitations i on (i.org_id, i.id) = (l.org_id, l.invitation_id) where l.token_hash = hash);

-- An account whose password an administrator could know needs a mailed link, or a super admin's.
create function needs_mailed_link(hash bytea) returns boolean language sql stable
return exists (select from links l, invitation_of_link(hash) i join users u on u.email = i.email
               where l.token_hash = hash and l.was_shown and u.admin_could_know_password and not sender_is_super_admin(i));

-- What the holder of a link is told, or null for a dead one. It uses nothing up.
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
    perform join_with_roles(invitation.org_id, person, roles_on_offer(invitation));
    update invitations set accepted_at = now() where (org_id, id) = (invitation.org_id, invitation.id);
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
    -- Locked, so that a reset link can't be used between this check and the joining.
    perform from users where id = me and email = invitation.email and is_active for no key update;
    if not found or current_view_id() is not null then
        perform refuse(403, 'An invitation is accepted only by the account that it was sent to, and not from a view.');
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

create trigger drop_from_invitations after delete on roles for each row execute function drop_role_from_invitations();

-- Reset links

-- Says nothing of whether the address is known. However many ask, a mailbox gets five links an hour.
create function request_reset(address text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person uuid;
begin
    perform require_no_identity();
    select id into person from users where email = address and is_active for no key update;
    if found and (select count(*) from links where user_id = person and sent_by is null and expires_at > now()) < 5 then
        perform issue_link(true, address, '{"kind": "forgotten_password"}', null, person, '1 hour');
        perform record_account_event(person, 'reset_requested');
    end if;
end $$;

create function send_reset_link(person uuid, by_mail boolean) returns table (id uuid, email text, token text)
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(account_refusal(person));
    if not (select u.is_active from users u where u.id = person) then
        perform refuse(409, 'This account is switched off, so a reset link would not work.');
    end if;
    delete from links where user_id = person and sent_by is not null;
    insert into audit_log (action, subject, row_id)
    values (case when by_mail then 'reset_link_sent' else 'reset_link_shown' end, 'users', person);
    return query select u.id, u.email, issue_link(by_mail, u.email, '{"kind": "reset"}', null, person, '24 hours')
                 from users u where u.id = person;
end $$;

-- The address whose password this link sets, or null. One that an administrator was shown works only while
-- they could ask for it again.
create function address_of_reset_link(hash bytea) returns text
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    link links;
    refusal text;
begin
    perform require_no_identity();
    select * into link from links where token_hash = hash and expires_at > now();
    if link.was_shown then
        perform act_as(link.sent_by, link.org_id, null, link.view_id);
        refusal := account_refusal(link.user_id);
        perform act_as(null, null);
    end if;
    return (select email from users where id = link.user_id and is_active and refusal is null);
end $$;

create function reset_password(hash bytea, new_hash text) returns uuid
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    link links;
    person users;
begin
    perform require_no_identity();
    perform lock_access_of_link(hash);
    select * into link from links where token_hash = hash;
    select * into person from users where id = link.user_id for no key update;
    if address_of_reset_link(hash) is null then
        perform refuse(404, 'This link no longer works.');
    end if;
    perform act_as(person.id, organization_for(person, link.org_id));
    insert into credentials values (person.id, new_hash) on conflict (user_id) do update set password_hash = new_hash;
    -- A link that someone showed to themselves proves no mailbox, and tells nobody else the password.
    update users set admin_could_know_password = link.was_shown
    where id = person.id and not (link.was_shown and link.sent_by = person.id);
    delete from sessions where user_id = person.id;
    perform record_account_event(person.id, 'password_reset', link.org_id);
    return person.id;
end $$;

-- Triggers, so that every way of changing a password or an address ends the links. The argument names the
-- column that holds the person.
create function end_reset_links() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person constant uuid := to_jsonb(new) ->> tg_argv[0];
begin
    delete from links where user_id = person;
    return null;
end $$;

create trigger end_reset_links after insert or update on credentials
for each row execute function end_reset_links('user_id');

create trigger end_reset_links after update of email on users
for each row when (old.email <> new.email) execute function end_reset_links('id');
