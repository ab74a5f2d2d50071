-- Writing notices, and putting them into words. Each feature has the triggers that call `notify` for its
-- rows.

-- What the row is called, or null if I may not see it. The policy, the count and the mail all go by this.
create function notice_title(subject text, wanted uuid) returns text
language plpgsql stable security definer set search_path = public, pg_temp as $$
begin
    case subject
        ${TITLE_OF_EACH_SUBJECT}
    end case;
end $$;

-- What follows the actor's name, and where the row is. It is here because the page and the mail both need it.
create function notice_wording(subject text, event notice_event, row_id uuid, out deed text, out path text)
language sql immutable as $$
    select coalesce(own_deeds::jsonb ->> event::text,
                    case event when 'assigned' then 'assigned you'
                               when 'handed' then 'made you the owner of'
                               when 'commented' then 'commented on'
                               when 'submitted' then 'asked you to approve'
                               when 'changes_requested' then 'asked for changes to'
                               else event::text end) || ' ' || noun,
           replace(address, '*', row_id::text)
    from (values ${WORDING_OF_EACH_SUBJECT}) subjects (name, noun, address, own_deeds)
    where name = subject
$$;

-- People choose by these kinds what comes by mail.
create function notice_kind(event notice_event) returns text language sql immutable
return case when event in ('assigned', 'handed') then 'work'
            when event in ('commented', 'resolved') then 'comments'
            when event in ('submitted', 'unchecked', 'drafted', 'failed', 'transferred') then 'requests'
            when event in ('approved', 'rejected', 'changes_requested') then 'decisions'
            when event in ('overdue', 'budget_near', 'budget_reached') then 'reminders'
            else 'changes' end;

-- For the nav, which says "9+" from ten on. Every request asks, and each notice costs a look at its row, so
-- it looks at the newest fifty at most.
create function count_waiting_notices() returns bigint language plpgsql stable as $$
begin
    return (select count(*) from (
        select from (select subject, row_id from notices
                     where (org_id, user_id) = (current_org_id(), current_user_id()) and is_waiting
                     order by at desc limit 50) newest
        where notice_title(subject, row_id) is not null limit 10) waiting);
end $$;

-- Nobody is told of their own doing. The same thing again brings its notice back to the top. With no actor, it
-- is a reminder of Vantage's own.
-- Like `settle_notices`, it runs with its caller's rights, so only triggers can use it.
create function notify(org uuid, people uuid[], about text, wanted uuid, happened notice_event,
                       actor uuid default current_user_id()) returns void
language sql as $$
    insert into notices (org_id, user_id, subject, row_id, event, actor_id, is_to_mail)
    select org, user_id, about, wanted, happened, actor,
           wants_mail and notice_kind(happened) <> all (unmailed_kinds)
    from memberships
    where org_id = org and user_id = any (people) and user_id is distinct from actor and is_active
    -- One order for everyone, so that two at once can't deadlock.
    order by user_id
    on conflict (org_id, row_id, event, user_id) do update
    set actor_id = excluded.actor_id, at = excluded.at, is_to_mail = excluded.is_to_mail,
        read_at = null, is_settled = false
$$;

create function settle_notices(org uuid, wanted uuid, asked notice_event) returns void language sql as $$
    update notices set is_settled = true
    where (org_id, row_id, event) = (org, wanted, asked) and not is_settled
$$;

-- For any table with `assignee_id` and `status`. Its arguments are the statuses in which the assignee
-- has something to do.
create function notice_assignment() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
declare
    was_open constant boolean := old.status::text = any (tg_argv);
    is_open constant boolean := new.status::text = any (tg_argv);
    happened constant notice_event := case when old.assignee_id = new.assignee_id then 'reopened' else 'assigned' end;
begin
    if (old.assignee_id, was_open) is distinct from (new.assignee_id, is_open) then
        perform settle_notices(new.org_id, new.id, 'assigned'), settle_notices(new.org_id, new.id, 'reopened')
        where was_open;
        perform notify(new.org_id, array[new.assignee_id], tg_table_name, new.id, happened) where is_open;
    end if;
    return null;
end $$;

-- For any table with `owner_id`.
create function notice_new_owner() returns trigger
language plpgsql security definer set search_path = public, pg_temp as $$
begin
    if new.owner_id is distinct from old.owner_id then
        perform settle_notices(new.org_id, new.id, 'handed');
        perform notify(new.org_id, array[new.owner_id], tg_table_name, new.id, 'handed');
    end if;
    return null;
end $$;
