-- Sealing the audit log in a hash chain.
--
-- Writers know nothing of it, so they never wait for one another. The server seals what has been committed every few
-- seconds. Ids are handed out before a commit, so a record may arrive after one with a higher id. An id is *settled*
-- once every transaction that could have taken it has ended, and a record that turns up below that was slipped in.

call close_table('audit_seals');
call close_table('seal_readers');

-- A writer locks the table before it takes an id, so whoever took one of these ids has ended or is in `writers`.
create function settled_audit_id(newest bigint) returns bigint language plpgsql as $$
declare
    writers constant text[] := array(
        select virtualtransaction from pg_locks
        where relation = 'audit_log'::regclass and mode = 'RowExclusiveLock'
          and database = (select oid from pg_database where datname = current_database()));
    waiting installation := (select i from installation i);
begin
    if writers = '{}' then
        return newest;
    elsif waiting.sealing_waits_for && writers then
        return null;
    end if;
    update installation set sealing_up_to = newest, sealing_waits_for = writers;
    return waiting.sealing_up_to;
end $$;

-- Returns whether more records wait.
create function seal_audit_log() returns boolean
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    batch constant integer := 10000;
    newest bigint;
    settled bigint;
    last audit_seals;
    links audit_seals[] := '{}';
    a record;
begin
    perform require_no_identity(), pg_advisory_xact_lock(hashtextextended('sealing', 0));
    newest := coalesce(pg_sequence_last_value('audit_log_id_seq'), 0);
    settled := settled_audit_id(newest);
    select * into last from audit_seals order by position desc limit 1;
    if not found then
        last := (0, 0, 0, null, '')::audit_seals;
    end if;
    for a in select *, lead(id) over (order by id) is null as ends_batch from (
                 select * from audit_log l
                 where id > last.settled_id and id <= newest
                   and not exists (select from audit_seals where record_id = l.id and record_id > last.settled_id)
                 order by id limit batch) unsealed
             order by id
    loop
        if a.ends_batch and cardinality(links) + 1 < batch then
            last.settled_id := greatest(last.settled_id, settled);
            last.caught_up_at := now();
        elsif a.ends_batch then
            last.settled_id := greatest(last.settled_id, least(coalesce(settled, 0), a.id));
        end if;
        last.position := last.position + 1;
        last.record_id := a.id;
        last.hash := sha256(last.hash || convert_to(jsonb_build_array(
            last.settled_id, (extract(epoch from last.caught_up_at) * 1000000)::bigint,
            a.id, a.org_id, (extract(epoch from a.at) * 1000000)::bigint, a.real_user_id, a.user_id, a.view_id,
            a.token_id, a.action, a.subject, a.row_id, a.needs, a.before, a.after)::text, 'UTF8'));
        links := links || last;
    end loop;
    insert into audit_seals select * from unnest(links);
    return cardinality(links) = batch;
end $$;

create function newest_seal() returns text language sql stable
return (select position || '-' || encode(hash, 'hex') from audit_seals order by position desc limit 1);

create function latest_seal() returns text language sql stable security definer set search_path = public, pg_temp
return case when audit_clearance() is not null then newest_seal() end;

-- The same check as the command's, for those who have only the app.
create function check_audit_log(kept_position bigint, kept_hash bytea)
returns table (problem text, record_id bigint, leads_to_kept boolean)
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    perform audit_clearance();
    execute '${CHECK_OF_THE_CHAIN}' into problem, record_id;
    leads_to_kept := kept_hash is null or exists (select from audit_seals where (position, hash) = (kept_position, kept_hash));
    return next;
end $$;

create function wants_seal_mail() returns boolean language sql stable security definer set search_path = public, pg_temp
return exists (select from seal_readers where (org_id, user_id) = (current_org_id(), current_user_id()));

create function set_wants_seal_mail(wanted boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_owner_in_person();
    if wanted then
        insert into seal_readers values (current_org_id(), current_user_id()) on conflict do nothing;
    else
        delete from seal_readers where (org_id, user_id) = (current_org_id(), current_user_id());
    end if;
    insert into audit_log (action, subject, row_id)
    select case when wanted then 'seal_mail_on' else 'seal_mail_off' end, 'users', current_user_id() where found;
end $$;

create function sweep_seal_mail() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    with due as (
        update seal_readers r set mailed_on = (now() at time zone o.time_zone)::date from organizations o
        where o.id = r.org_id and mailed_on is distinct from (now() at time zone o.time_zone)::date
          and is_owner(org_id, user_id) and is_active_member(org_id, user_id) and newest_seal() is not null
        returning user_id, o.name)
    insert into outbox (recipient, body)
    select email, jsonb_build_object('kind', 'seal', 'organization', due.name, 'seal', newest_seal())
    from due join users u on u.id = user_id;
end $$;
