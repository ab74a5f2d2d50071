//! PostgreSQL looks into a PL/pgSQL function only when it runs. The `plpgsql_check` extension looks sooner.

use crate::support::Database;

/// A trigger function is checked once for each table that it is on.
const MISTAKES: &str = "
    select format('%s%s, line %s: %s', p.proname, ' on ' || t.tgrelid::regclass, c.lineno, c.message)
    from pg_proc p
    left join pg_trigger t on t.tgfoid = p.oid,
    plpgsql_check_function_tb(p.oid, coalesce(t.tgrelid, 0), fatal_errors => false,
                              newtable => t.tgnewtable, oldtable => t.tgoldtable) c
    where p.pronamespace = 'public'::regnamespace
      and p.prolang = (select oid from pg_language where lanname = 'plpgsql')
      and (p.prorettype <> 'trigger'::regtype or t.oid is not null)
      and c.level = 'error'
      -- One function serves inserts, updates and deletes, and a trigger has only its own kind of rows.
      and c.message !~ '^relation .(old|new)_rows. does not exist'
    group by 1
    order by 1";

#[tokio::test]
async fn every_plpgsql_body_fits_the_schema() {
    let database = Database::demo().await;
    database.sql("create extension plpgsql_check").await;
    assert_eq!(database.sql(MISTAKES).await, "");

    let misspelt =
        "create function misspelt() returns void language plpgsql as 'begin perform nmae from users; end'";
    database.sql(misspelt).await;
    assert_eq!(database.sql(MISTAKES).await, "misspelt, line 1: column \"nmae\" does not exist");
}
