-- Reading one's notices, and their mail. `notices/rules.sql` writes them.

create view my_notices with (security_invoker) as
select id, at, is_waiting, is_settled, coalesce(display_name(actor_id), 'Vantage') as actor, deed, path, title,
       notice_kind(event) as kind
from notices, notice_wording(subject, event, row_id), notice_title(subject, row_id) title
where (org_id, user_id) = ((select current_org_id()), (select current_user_id())) and title is not null;

alter table notices enable row level security;

grant select on notices, my_notices to vantage_app;

create policy read on notices for select using (
    (org_id, user_id) = ((select current_org_id()), (select current_user_id()))
    and notice_title(subject, row_id) is not null);

-- Marks one of my notices as read, or all of them up to a time. In a view it marks nothing.
create function mark_notices_read(notice uuid, up_to timestamptz) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    marked bigint;
begin
    -- Notices about rows that I can no longer see are marked too, but not counted: the audit record must not
    -- tell how many there were.
    with seen as (
        update notices set read_at = now()
        where (org_id, user_id) = (current_org_id(), current_user_id())
          and is_waiting and (id = notice or at <= up_to)
          and current_view_id() is null
        returning subject, row_id)
    select count(notice_title(subject, row_id)) into marked from seen;
    if marked > 0 then
        insert into audit_log (action, subject, after)
        values ('notices_read', 'notices', jsonb_build_object('rows', marked));
    end if;
end $$;

create function set_wants_mail(wanted boolean) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update memberships set wants_mail = wanted
    where (org_id, user_id) = (current_org_id(), current_user_id()) and is_active_member(org_id, user_id)
      and not is_cut_token();
    if not found then
        perform refuse(403, 'Only a member of this organization gets notices.');
    end if;
end $$;

create function set_unmailed_kinds(kinds text[]) returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    update memberships
    set unmailed_kinds = array(select distinct notice_kind(event) from unnest(enum_range(null::notice_event)) event
                               where notice_kind(event) = any (kinds) order by 1)
    where (org_id, user_id) = (current_org_id(), current_user_id()) and is_active_member(org_id, user_id)
      and not is_cut_token();
    if not found then
        perform refuse(403, 'Only a member of this organization gets notices.');
    end if;
end $$;

-- One mail a person, for what they have left unread for five minutes and whatever has come since.
create function queue_notice_mail() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    with due as (
        update notices set is_to_mail = false
        where (org_id, id) in (
            select org_id, id from notices where is_to_mail and (org_id, user_id) in (
                select org_id, user_id from notices where is_to_mail and at < now() - interval '5 minutes')
            for update skip locked)
        returning org_id, user_id, id, is_waiting)
    insert into outbox (recipient, body)
    select u.email,
           jsonb_build_object('kind', 'notices', 'org_id', org_id, 'user_id', u.id, 'ids', jsonb_agg(due.id))
    from due join users u on u.id = user_id where is_waiting group by org_id, u.id;
end $$;

-- The content of a mail of notices. `claim_mail` asks at each attempt to send it, and it is read as the
-- recipient, so it has only what they may see by then.
create function notice_letter(queued jsonb) returns jsonb language plpgsql as $$
declare
    letter jsonb;
begin
    perform require_no_identity();
    perform act_as((queued ->> 'user_id')::uuid, (queued ->> 'org_id')::uuid);
    letter := jsonb_build_object(
        'kind', 'notices', 'organization', (select name from organizations where id = current_org_id()),
        'notices', (select coalesce(jsonb_agg(n order by at), '[]') from my_notices n
                    where is_waiting
                      and id in (select value::uuid from jsonb_array_elements_text(queued -> 'ids'))
                      and (select wants_mail and n.kind <> all (unmailed_kinds) from memberships
                           where (org_id, user_id) = (current_org_id(), current_user_id()))));
    perform act_as(null, null);
    return letter;
end $$;

create function sweep_notices() returns void
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    perform require_no_identity();
    delete from notices where at < now() - interval '90 days';
end $$;
