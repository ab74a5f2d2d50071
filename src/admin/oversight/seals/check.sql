-- The first audit record that the hash chain does not vouch for, and what is wrong with it.
--
-- It calls no function of Vantage's, since whoever could change the log could change those too. So it spells out a
-- link's hash a second time, after `seal_audit_log`.
select problem, record_id from (
    (select problem, record_id
     from (select position, record_id, settled_id, caught_up_at, hash,
                  lag(position, 1, 0::bigint) over chain as prior_position,
                  lag(hash, 1, ''::bytea) over chain as prior_hash,
                  lag(settled_id, 1, 0::bigint) over chain as prior_settled_id,
                  lag(caught_up_at) over chain as prior_caught_up_at
           from audit_seals window chain as (order by position)) s
     left join lateral (select * from audit_log where id = record_id offset 0) a on true,
     lateral (select case
         when position <> prior_position + 1 then 'unlinked'
         when a.id is null then 'removed'
         when hash <> sha256(prior_hash || convert_to(jsonb_build_array(
                  settled_id, (extract(epoch from caught_up_at) * 1000000)::bigint,
                  a.id, a.org_id, (extract(epoch from a.at) * 1000000)::bigint, a.real_user_id, a.user_id, a.view_id,
                  a.token_id, a.action, a.subject, a.row_id, a.needs, a.before, a.after)::text, 'UTF8'))
             then 'changed'
         -- A view that ran out is recorded when that is noticed, with the time that it ran out.
         when record_id <= prior_settled_id
           or a.at < prior_caught_up_at - interval '1 hour' and a.action <> 'view_ended' then 'slipped_in'
         end) verdict (problem)
     where problem is not null order by position limit 1)
    union all
    (select 'slipped_in', id from audit_log a
     where not exists (select from audit_seals where record_id = a.id)
       and (id <= coalesce((select settled_id from audit_seals order by position desc limit 1), 0)
            or id > (select coalesce(pg_sequence_last_value('audit_log_id_seq'), 0)))
     order by id limit 1)) found
order by record_id limit 1
