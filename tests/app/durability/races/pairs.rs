//! Pairs of requests that compete, and each way that their race may end.

pub struct Race {
    pub name: &'static str,
    /// Run as the tables' owner before each round. The values that it selects become `$1`, `$2`, …
    pub reset: &'static str,
    /// Who sends what before the race. The id of what each makes becomes the next `$n`.
    pub before: &'static [(&'static str, &'static str)],
    pub requests: [(&'static str, &'static str); 2],
    /// Selects what the race left behind.
    pub state: &'static str,
    /// When the first request commits first, and when the second does.
    pub endings: [Ending; 2],
}

/// The statuses that each request may get, and the state. A loser's status depends on how far it had come.
pub type Ending = (&'static [u16], &'static [u16], &'static str);

pub const TRANSFER_AGAINST_UNDO: &str = "a transfer against an undo";
const OK: &[u16] = &[200];
const MARK: &str = "POST /api/transfers/mark from=2020-01-06&to=2020-01-06&_shown=$1";
const UPLOAD_TO_STUDIO: &str = "UPLOAD /api/imports/upload team_id={studio_team}";
const UPLOAD_TO_FIELD: &str = "UPLOAD /api/imports/upload team_id={field_team}";

pub const RACES: &[Race] = &[
    Race {
        name: "an edit against a transfer",
        reset: "update entries set date = '2020-01-06', start_time = null, end_time = null, seconds = 3600,
                    transfer_id = null where id = '{mei_entry}'
                returning '1:' || uuid_hash_extended(id, version)",
        before: &[],
        requests: [("adi", "POST /api/entries/update id={mei_entry}&date=2020-01-06&duration=2"), ("owner", MARK)],
        state: "select e.seconds, t.seconds from entries e left join transfers t on t.id = transfer_id
                where e.id = '{mei_entry}'",
        endings: [(OK, &[409], "7200|"), (&[403, 409], OK, "3600|3600")],
    },
    Race {
        name: TRANSFER_AGAINST_UNDO,
        reset: "update entries set date = '2020-01-06', transfer_id = null where id in ('{mei_entry}', '{studio_entry}');
                with batch as (
                    insert into transfers (org_id, first_date, last_date, entry_count, seconds, transferred_by)
                    values ('{firm}', '2020-01-06', '2020-01-06', 1, 0, '{owner}') returning id)
                update entries set transfer_id = (select id from batch) where id = '{mei_entry}'
                returning (select '1:' || uuid_hash_extended(id, version) from entries where id = '{studio_entry}'),
                          transfer_id",
        before: &[],
        requests: [("owner", MARK), ("rian", "POST /api/transfers/undo id=$2")],
        state: "select count(*) filter (where transfer_id = '$2'), count(t.id) = coalesce(sum(entry_count), 0),
                       count(t.id)
                from entries e left join transfers t on t.id = transfer_id where date = '2020-01-06'",
        // The transfer also stands if it read its entries before the undo was committed.
        endings: [(OK, OK, "0|t|1"), (&[409], OK, "0|t|0")],
    },
    Race {
        name: "two imports of one file",
        reset: "delete from imports where file_name = 'hours.csv'",
        before: &[("adi", UPLOAD_TO_STUDIO), ("manager", UPLOAD_TO_FIELD)],
        requests: [("adi", "POST /api/imports/confirm id=$1"), ("manager", "POST /api/imports/confirm id=$2")],
        state: "select count(*), bool_and(import_id = '$1'), bool_and(import_id = '$2') from entries
                where source_key is not null",
        endings: [(OK, OK, "6|t|f"), (OK, OK, "6|f|t")],
    },
    Race {
        name: "the last two admins of a project leave",
        reset: "insert into project_members (org_id, project_id, user_id, role)
                select '{firm}', '{move_project}', unnest('{{owner},{admin}}'::uuid[]), 'admin' on conflict do nothing",
        before: &[],
        requests: [
            ("owner", "POST /api/project_members/remove project_id={move_project}&user_id={owner}"),
            ("admin", "POST /api/project_members/remove project_id={move_project}&user_id={admin}"),
        ],
        state: "select name from project_members join users on id = user_id
                where project_id = '{move_project}' and role = 'admin'",
        endings: [(OK, &[403], "Amara Okafor"), (&[403], OK, "Olivia Brandt")],
    },
    Race {
        name: "two invoices are issued",
        reset: "delete from invoices where id = '{draft_invoice}';
                select id from job_orders where description = 'Feasibility study, phase 3'",
        // Of two jobs, so that a job's lock does not put them in order.
        before: &[
            ("finance", "POST /api/invoices/create job_id=$1&line_description_1=Part&line_price_1=1"),
            ("finance", "POST /api/invoices/create job_id={completed_job}&line_description_1=Part&line_price_1=1"),
        ],
        requests: [("finance", "POST /api/invoices/issue id=$2"), ("finance", "POST /api/invoices/issue id=$3")],
        state: "select sum(n) filter (where id = '$3') - sum(n) filter (where id = '$2'),
                       count(*) filter (where right(number, 4)::integer <> n)
                from (select id, number, row_number() over (partition by org_id, left(number, -4) order by number) as n
                      from invoices where number is not null) numbered",
        endings: [(OK, OK, "1|0"), (OK, OK, "-1|0")],
    },
    Race {
        name: "a double check-in",
        reset: "delete from attendance where user_id = '{member}' and ended_at is null",
        before: &[],
        requests: [("member", "POST /api/attendance/check_in"), ("member", "POST /api/attendance/check_in")],
        state: "select count(*) from attendance where user_id = '{member}' and ended_at is null",
        endings: [(OK, &[409], "1"), (&[409], OK, "1")],
    },
    Race {
        name: "two decisions on a script",
        reset: "delete from script_decisions where script_id = '{ferry_script}';
                update scripts set status = 'in_review' where id = '{ferry_script}'",
        before: &[],
        requests: [
            ("admin", "POST /api/v1/scripts/{ferry_script}/decision decision=approve"),
            ("regulator", "POST /api/v1/scripts/{ferry_script}/decision decision=reject&reason=R"),
        ],
        state: "select s.status, d.status from scripts s join script_decisions d on d.script_id = s.id
                where s.id = '{ferry_script}'",
        endings: [(OK, &[409], "approved|approved"), (&[409], OK, "rejected|rejected")],
    },
    // The last two change who may do what.
    Race {
        name: "a write against the loss of its role",
        // The trigger asks at the very commit, and fails the request with a 500.
        reset: "update membership_roles set role_id = '{manager_role}' where user_id = '{adi}';
                delete from entries where description = 'Contested';
                create or replace function witness() returns trigger language plpgsql as $f$ begin
                    perform pg_sleep(0.02);
                    assert holds('entries.edit'), 'committed without the role';
                    return null;
                end $f$;
                drop trigger if exists witness on entries;
                create constraint trigger witness after insert on entries initially deferred
                    for each row execute function witness()",
        before: &[],
        requests: [
            ("adi", "POST /api/entries/create member_id={mei_line}&date=2020-02-03&duration=1&description=Contested"),
            ("admin", "POST /api/users/roles id={adi}&roles=viewer"),
        ],
        state: "select count(*), role_names('{firm}', '{adi}') from entries where description = 'Contested'",
        endings: [(OK, OK, "1|{viewer}"), (&[403, 404, 409], OK, "0|{viewer}")],
    },
    Race {
        name: "the last two owners step down",
        reset: "update membership_roles set role_id = '{owner_role}' where user_id in ('{owner}', '{rian}')",
        before: &[],
        requests: [
            ("owner", "POST /api/users/roles id={owner}&roles=admin"),
            ("rian", "POST /api/users/roles id={rian}&roles=admin"),
        ],
        state: "select name from membership_roles join users on id = user_id where role_id = '{owner_role}'",
        endings: [(OK, &[403], "Rian Wibowo"), (&[403], OK, "Olivia Brandt")],
    },
];
