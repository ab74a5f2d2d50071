use sqlx::types::Json;

use crate::{
    access::{Acting, RunningTimer},
    error::Result,
    time_logs::logs::{Recorder, model::Line},
};

/// As it is under the lock. The one that came with the session may be a moment old.
pub async fn running(tx: &mut Acting, _: &Recorder) -> Result<Option<RunningTimer>> {
    let query = sqlx::query_scalar!(r#"select my_timer() as "timer: Json<RunningTimer>""#);
    Ok(query.fetch_one(tx.conn()).await?.map(|timer| timer.0))
}

pub async fn start(tx: &mut Acting, _: &Recorder, line: Line, description: Option<&str>) -> Result<()> {
    let call = sqlx::query!("select start_timer($1, $2, $3)", line.project_id, line.task_id, description);
    call.execute(tx.conn()).await?;
    Ok(())
}

/// With no `line`, it stays on the one that it has.
pub async fn describe(
    tx: &mut Acting,
    _: &Recorder,
    line: Option<Line>,
    description: Option<&str>,
) -> Result<()> {
    let Line { project_id, task_id } = line.unwrap_or_default();
    let call = sqlx::query!(
        "select describe_timer($1, $2, $3, $4)",
        project_id,
        task_id,
        description,
        line.is_none()
    );
    call.execute(tx.conn()).await?;
    Ok(())
}

/// With no `seconds`, it counts until now. It returns what it logged.
pub async fn stop(tx: &mut Acting, _: &Recorder, seconds: Option<i32>) -> Result<i64> {
    Ok(sqlx::query_scalar!(r#"select stop_timer($1) as "seconds!""#, seconds).fetch_one(tx.conn()).await?)
}

pub async fn discard(tx: &mut Acting, _: &Recorder) -> Result<()> {
    sqlx::query!("select discard_timer()").execute(tx.conn()).await?;
    Ok(())
}
