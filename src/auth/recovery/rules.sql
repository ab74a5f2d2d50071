-- Resetting a password: asking for a link, sending one, and using it.

-- Says nothing of whether the address is known. However many ask, a mailbox gets five links an hour.
create function request_reset(address text) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    person uuid;
begin
    perform require_no_identity();
    select id into person from users where email = address and may_sign_in(users.id) for no key update;
    if found and (select count(*) from links
                  where user_id = person and sent_by is null and expires_at > now()) < 5 then
        perform issue_link(true, address, '{"kind": "forgotten_password"}', null, person, '1 hour');
        perform record_account_event(person, 'reset_requested');
    end if;
end $$;

create function send_reset_link(person uuid, by_mail boolean) returns table (id uuid, email text, token text)
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform lock_access('people.manage');
    perform refuse_if(account_refusal(person));
    if not may_sign_in(person) then
        perform refuse(409, 'This person can''t sign in, so a reset link would not work.');
    end if;
    delete from links where user_id = person and sent_by is not null;
    insert into audit_log (action, subject, row_id)
    values (case when by_mail then 'reset_link_sent' else 'reset_link_shown' end, 'users', person);
    return query
    select u.id, u.email, issue_link(by_mail, u.email, '{"kind": "reset"}', null, person, '24 hours')
    from users u where u.id = person;
end $$;

-- Whether the mail with this member's newest reset link could not be delivered.
create function reset_mail_failed(person uuid) returns boolean
language sql stable security definer set search_path = public, pg_temp
return account_refusal(person) is null
    and coalesce((select o.state = 'abandoned' from links l join outbox o on o.link = l.token_hash
                  where l.user_id = person order by o.id desc limit 1), false);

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
    if link.was_shown and link.sent_by is not null then
        perform act_as(link.sent_by, link.org_id, null, link.view_id);
        refusal := account_refusal(link.user_id);
        perform act_as(null, null);
    end if;
    return (select email from users where id = link.user_id and may_sign_in(id) and refusal is null);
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
    insert into credentials values (person.id, new_hash)
    on conflict (user_id) do update set password_hash = new_hash;
    -- A link that someone showed to themselves proves no mailbox, and tells nobody else the password.
    update users set admin_could_know_password = link.was_shown
    where id = person.id and (link.was_shown and link.sent_by = person.id) is not true;
    delete from sessions where user_id = person.id;
    perform record_account_event(person.id, 'password_reset', link.org_id);
    perform mail_account_change(person.id, 'password_changed');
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
    delete from challenges where user_id = person;
    return null;
end $$;

create trigger end_reset_links after insert or update on credentials
for each row execute function end_reset_links('user_id');
create trigger end_reset_links after update of email on users
for each row when (old.email <> new.email) execute function end_reset_links('id');
