-- Six weeks of mornings and afternoons up to yesterday, for everyone who checks in.
do $$
declare
    account text;
begin
    foreach account in array
        '{rian,owner,admin,adi,manager,member,executive,ops,finance,outsider}'::text[]
    loop
        perform pg_temp.be(account);
        insert into attendance (id, user_id, started_at, ended_at, checked_in_at, checked_out_at)
        select new_id(since), current_user_id(), since, until, since, until
        from generate_series(42, 1, -1) ago, generate_series(0, 1) half,
             lateral (select current_date - ago as day, account || ago || half as seed) d,
             lateral (select (day + time '08:20' + half * interval '280 min'
                              + pg_temp.pick(seed || 'in', 2400) * interval '1 s')
                             at time zone 'UTC' as since) s,
             lateral (select since + (11700 + half * 1800 + pg_temp.pick(seed || 'out', 1800))
                                     * interval '1 s' as until) u
        where extract(isodow from day) < 6 and (ago < 15 or pg_temp.pick(account || ago, 14) > 0);

        if account in ('adi', 'ops', 'finance', 'admin') then
            insert into attendance (user_id, started_at, checked_in_at)
            select current_user_id(), at, at
            from date_trunc('second', greatest(now() - (1200 + pg_temp.pick(account, 5400)) * interval '1 s',
                                               current_date::timestamp at time zone 'UTC')) at;
        end if;
    end loop;
end $$;

-- Acts as the account, and gives its finished stretch that is `back` from the latest.
-- Even ones are afternoons.
create function pg_temp.stretch(account text, back integer) returns attendance language sql as $$
    select pg_temp.be(account);
    select * from attendance where user_id = current_user_id() and (ended_at is not null or is_forgotten)
    order by started_at desc offset back limit 1;
$$;

do $$
declare
    line record;
    stretch attendance;
    correction uuid;
begin
    for line in select * from (values
        ('member', 13, 'early', 'I opened the studio for the courier before I checked in.',
         'adi', true, null),
        ('executive', 9, 'early', 'I answered mail on the train.', 'adi', false,
         'Travel to the office doesn''t count.'),
        ('member', 2, 'forgot', 'I left from the library site and forgot to check out.', null, null, null),
        ('executive', 4, 'forgot', null, null, null, null),
        ('ops', 3, 'early', 'The survey began at the warehouse gate, with no signal.', null, null, null),
        ('adi', 5, 'early', 'A call with Lumen Pictures before I reached my desk.', null, null, null),
        ('rian', 7, 'early', 'Breakfast meeting with the council.', null, null, null),
        ('outsider', 1, 'early', 'Set out for the ridge at dawn.', null, null, null))
        lines (account, back, slip, reason, decider, approves, note)
    loop
        stretch := pg_temp.stretch(line.account, line.back);
        if line.slip = 'forgot' then
            update attendance set ended_at = null, checked_out_at = null, is_forgotten = true
            where id = stretch.id;
        end if;
        continue when line.reason is null;
        insert into attendance_corrections (id, stretch_id, started_at, ended_at, reason, created_at)
        select new_id(at), stretch.id,
               case line.slip when 'early' then date_trunc('hour', stretch.started_at - interval '30 min')
                              else stretch.started_at end,
               case line.slip when 'forgot' then date_trunc('hour', stretch.ended_at)
                              else stretch.ended_at end,
               line.reason, at
        from least(stretch.ended_at + interval '3 hours', now()) at
        returning id into correction;
        if line.decider is not null then
            perform pg_temp.be(line.decider);
            perform decide_correction(correction, line.approves, line.note);
            update attendance_corrections set decided_at = created_at + interval '18 hours'
            where id = correction;
        end if;
    end loop;
end $$;
