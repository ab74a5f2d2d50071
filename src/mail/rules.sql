-- One-time links, and the outbox that carries them.
--
-- Tokens are made here, and a mailed one is never handed to the request that asked for it. So "this link was
-- mailed" proves a mailbox even if the server's guards fail.

call close_table('links');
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
    if not found then
        return null;
    elsif mail.body ->> 'kind' = 'notices' then
        mail.recipient := (select email from users where id = (mail.body ->> 'user_id')::uuid);
        mail.body := notice_letter(mail.body);
    elsif mail.body ->> 'kind' = 'document' then
        -- It is written under row security, as someone who may see what it is about.
        perform act_as(null, (mail.body ->> 'org_id')::uuid);
        mail.body := mail.body || jsonb_build_object(
            'reader_id', (select id from holders_of(mail.body ->> 'needs', 1)));
        perform act_as(null, null);
    end if;
    return to_jsonb(mail);
end $$;

create function finish_mail(mail uuid, was_sent boolean, cause text default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update outbox
    set body = null, state = case when was_sent then 'sent' else 'abandoned' end, failure = left(cause, 500)
    where id = mail;
end $$;

create function postpone_mail(mail uuid, seconds integer, cause text default null) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    update outbox set due_at = now() + seconds * interval '1 second', failure = left(cause, 500)
    where id = mail;
end $$;

create function sweep_mail() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from links where expires_at <= now();
    update outbox
    set body = null, state = 'abandoned', failure = coalesce(failure, 'no mail server took it in two days')
    where state = 'waiting' and created_at < now() - interval '2 days';
    delete from outbox where created_at < now() - interval '30 days';
end $$;

-- Queues the letter and returns null, or returns the token for an administrator to pass on.
create function issue_link(
    by_mail boolean, address text, letter jsonb, invitation uuid, person uuid, lasts interval)
returns text language plpgsql as $$
declare
    token constant text :=
        encode(sha256(uuid_send(gen_random_uuid()) || uuid_send(gen_random_uuid())), 'hex');
    hash constant bytea := sha256(convert_to(token, 'UTF8'));
begin
    if not by_mail and current_token_id() is not null then
        perform refuse(403, 'No mail server is set, and a token is never shown a link. Sign in to get it.');
    end if;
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

-- Takes the lock of `lock_access` for someone who comes with a link, and so has no permission to check.
create function lock_access_of_link(hash bytea) returns void language plpgsql as $$
begin
    perform pg_advisory_xact_lock(hashtextextended('access ' || org_id, 0))
    from links where token_hash = hash;
end $$;
