//! With the id of another organization's row, every endpoint answers as for an id that does not exist.

use std::collections::{HashMap, HashSet};

use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::{
    ID, assert_none, dry_run, firm,
    tour::{addresses, some_offers, tours},
};
use crate::support::{Answer, effort};

/// Copies the firm, its people and all its rows into a new organization, in which each id is `twin` of the first.
const COPY_THE_FIRM: &str = "
    set session_replication_role = replica;
    do $$ declare copy text; begin
        for copy in
            select format('insert into %1$I (%2$s) select %3$s from %1$I where %4$s', table_name,
                string_agg(quote_ident(column_name), ', '),
                string_agg(format(case
                    when data_type = 'uuid' then 'left(encode(sha256(%I::text::bytea), ''hex''), 32)::uuid'
                    when (table_name, column_name) = ('users', 'email') then '''twin.'' || %I'
                    when (table_name, column_name) = ('users', 'is_super_admin') then 'false'
                    when column_name like '%token_hash' then 'sha256(%I)'
                    else '%I' end, column_name), ', '),
                case table_name when 'organizations' then $q$id = '{firm}'$q$
                                when 'users' then $q$id <> '{outsider}'$q$ else $q$org_id = '{firm}'$q$ end)
            from information_schema.columns join pg_tables on (schemaname, tablename) = (table_schema, table_name)
            where table_schema = 'public' and is_generated = 'NEVER' and is_identity = 'NO'
            group by table_name having table_name in ('organizations', 'users') or bool_or(column_name = 'org_id')
        loop
            execute copy;
        end loop;
    end $$";

fn twin(id: &str) -> String {
    Uuid::from_slice(&Sha256::digest(id)[..16]).unwrap().to_string()
}

/// Sends a request with the twin of `id`, and with an id that nothing has.
async fn difference(id: &str, send: impl AsyncFn(&str) -> Answer) -> Option<String> {
    let read = async |id: String| {
        let answer = send(&id).await;
        super::parity::comparable("", &answer).replace(&id, "ID")
    };
    let (foreign, missing) = (read(twin(id)).await, read(twin(&twin(id))).await);
    (foreign != missing).then(|| super::parity::parting(&foreign, &missing))
}

#[tokio::test(flavor = "multi_thread")]
async fn its_ids_are_as_good_as_none_in_every_address_and_field() {
    let app = super::start().await;
    app.sql(COPY_THE_FIRM).await;
    assert_eq!(
        app.sql(&format!("select count(*) from entries where id = '{}'", twin(&app.fill("{mei_entry}"))))
            .await,
        "1"
    );
    app.stop_recording_events().await;
    let clients: HashMap<_, _> = dry_run::begin(&app, firm()).await.into_iter().collect();
    let (mut outcomes, mut kinds) = (Vec::new(), HashSet::new());

    let toured = tours().await.iter().filter(|tour| tour.account != "outsider");
    let toured = toured.flat_map(|tour| tour.links.iter().map(|link| (tour.account, link.clone())));
    for (account, link) in toured.chain(addresses().await.into_iter().map(|link| ("owner", link))) {
        let kind = (ID.replace_all(&link, "").into_owned(), effort::is_long_run().then_some(account));
        // Where a list continues is a place in an order, and need not be a row.
        for id in ID
            .find_iter(link.split("after=").next().unwrap())
            .filter(|_| kinds.insert(kind.clone()))
            .map(|id| id.as_str())
        {
            let send = async |other: &str| clients[account].get(&link.replace(id, other)).await;
            outcomes.push(difference(id, send).await.map(|how| format!("{account} at {link}: {how}")));
        }
    }

    // A super admin may go to any organization, and view as anyone.
    let is_for_anywhere =
        |action: &str| ["/api/organizations/switch", "/api/view_as/enter"].contains(&action);
    for offer in some_offers(&app, effort::rounds(1, 10))
        .await
        .iter()
        .filter(|offer| !is_for_anywhere(&offer.form.action))
    {
        let client = &clients[offer.account];
        if let Some(id) = ID.find(&offer.form.action) {
            let send = async |other: &str| {
                let mut moved = offer.clone();
                moved.form.action = offer.form.action.replace(id.as_str(), other);
                moved.send(client).await
            };
            outcomes.push(difference(id.as_str(), send).await.map(|how| format!("{offer}: {how}")));
        }
        for (at, control) in offer.form.controls.iter().enumerate() {
            let Some(id) =
                control.value.iter().chain(&control.choices).find(|value| value.parse::<Uuid>().is_ok())
            else {
                continue;
            };
            let send = async |other: &str| offer.with(at, other).send(client).await;
            outcomes
                .push(difference(id, send).await.map(|how| format!("{} of {offer}: {how}", control.name)));
        }
    }
    println!("count: {} foreign ids", outcomes.len());
    assert_none(outcomes.into_iter().flatten());
}
