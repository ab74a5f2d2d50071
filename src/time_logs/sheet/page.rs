use chrono::NaiveDate;
use leptos::{prelude::*, server_fn::ServerFn};

use super::{
    actions::{SaveWeek, THEN, TOTALS_PATH},
    model::{HOURS, LINE, MAX_LINES, MyWeek, NEW_LINES, NOTE, cell_number, cell_text, row_number},
};
use crate::{
    access::Permission,
    error::Result,
    format,
    http::Visit,
    input::{Field, parse},
    islands::LiveTotals,
    list::{Offer, Pick},
    time_logs::{
        header::Header,
        logs::{
            self, WORK,
            model::{Line, Log, total},
        },
        week::{WEEK, Week, day_name, day_url},
        weeks::{self, parts::standing},
    },
    ui::{Form, Hidden, Icon, Input, Page},
};

const REMINDER: Field = Field::new("reminder", "Reminder");

pub async fn page(visit: Visit) -> Result<Page> {
    let user = visit.user()?;
    if !user.holds_as_member(Permission::TimeRecord) {
        return weeks::queue::page(visit).await;
    }
    let mut tx = visit.begin().await?;
    let today = user.today();
    let day = match visit.query.read(|f| (f.optional(WEEK, parse::date), f.optional(REMINDER, parse::id)))? {
        (None, Some(reminder)) => logs::reminded_week(&mut tx, reminder).await?,
        (day, _) => day.unwrap_or(today),
    };
    let (week, this_week) = (Week::of(&user, day), Week::of(&user, today));
    let mine = MyWeek::load(&mut tx, week).await?;
    let offer = if mine.has_open_days() { Some(WORK.offer(&mut tx).await?) } else { None };
    Ok(Page::new("Timesheet", move || {
        let (standing, summary) = (standing(&user, &mine), mine.summary());
        let body = match offer {
            Some(offer) => form(mine, offer, today),
            None => grid(&mine, None, today),
        };
        view! {
            <Header day=(week != this_week).then_some(week.key()) />
            <div class="week-bar">
                {week.steps("/timesheet", (this_week, "This week"))}
                <span class="muted">{summary}</span>
            </div>
            {standing}
            <div class="card">{body}</div>
        }
        .into_any()
    }))
}

fn form(mine: MyWeek, offer: Offer, today: NaiveDate) -> AnyView {
    let (week, has_timer) = (mine.week.key(), mine.has_timer);
    view! {
        <LiveTotals action=TOTALS_PATH.to_owned()>
            <Form id=format!("week-{week}") action=SaveWeek::PATH>
                <Hidden name=WEEK.name value=week />
                {grid(&mine, Some(offer), today)}
                <div class="week-bar">
                    <div class="actions">
                        <button class="primary">"Save"</button>
                        {(!has_timer).then(|| view! { <button name=THEN value="submit">"Submit week"</button> })}
                        <button name=THEN value="copy" class="quiet">"Copy last week"</button>
                    </div>
                    <p class="hint">"Type 1:30, 1.5 or 90m. The arrow keys move, and Enter saves." {has_timer.then_some(" To submit this week, stop your timer.")}</p>
                </div>
            </Form>
        </LiveTotals>
    }
    .into_any()
}

/// With an `offer`, it has blank rows for new lines.
fn grid(mine: &MyWeek, offer: Option<Offer>, today: NaiveDate) -> AnyView {
    let mut lines: Vec<&Log> = mine.logs.iter().collect();
    lines.sort_by_cached_key(|log| (log.name().to_lowercase(), log.line));
    lines.dedup_by_key(|log| log.line);
    let saved: Vec<AnyView> = lines.into_iter().take(MAX_LINES).map(|log| saved_row(mine, log)).collect();
    let blank = |(row, field): (usize, Field)| {
        let offer = offer.clone()?.in_field(field);
        let pick = view! { <Pick offer none="Choose a project or task…" /> };
        Some(view! {
            <tr>
                <td>{pick}</td>
                {cells(mine, None, row, field.label)}
                <td data-total=format!("row-{row}")></td>
            </tr>
        })
    };
    let heading = |day: NaiveDate| {
        let name = match parse::date(&day.to_string()) {
            Ok(_) => view! { <a href=day_url(day)>{day_name(day)}</a> }.into_any(),
            Err(_) => day_name(day).into_any(),
        };
        let absence = mine.due.iter().find(|due| due.day == day).and_then(|due| due.mark());
        view! { <th scope="col" aria-current=(day == today).then_some("date")>{name} {absence}</th> }
    };
    let day_total = |(place, day): (usize, NaiveDate)| {
        let seconds = total(mine.logs.iter().filter(|log| log.date == day));
        view! { <td data-total=format!("day-{place}")>{format::clock_duration(seconds)}</td> }
    };
    let blanks = (1..).zip(NEW_LINES).filter_map(blank).collect_view();
    let headings = mine.week.days().map(heading).collect_view();
    let totals = mine.week.days().enumerate().map(day_total).collect_view();
    let due = mine.due.iter().map(|day| view! { <td>{format::clock_duration(day.due)}</td> }).collect_view();
    let [in_all, due_in_all] = [total(&mine.logs), mine.seconds_due()].map(format::clock_duration);
    view! {
        <table class="sheet">
            <thead><tr><th scope="col">"Project or task"</th> {headings} <th scope="col">"Total"</th></tr></thead>
            <tbody>{saved} {blanks}</tbody>
            <tfoot>
                <tr><th scope="row">"Total"</th> {totals} <td data-total="week">{in_all}</td></tr>
                <tr><th scope="row">"Due"</th> {due} <td>{due_in_all}</td></tr>
            </tfoot>
        </table>
    }
    .into_any()
}

/// `first` is any log of the line.
fn saved_row(mine: &MyWeek, first: &Log) -> AnyView {
    let (line, row) = (first.line, row_number(first.line));
    let seconds = total(mine.logs.iter().filter(|log| log.line == line));
    view! {
        <tr>
            <td class="lead">{first.heading()} <Hidden name=LINE value=line.key() /></td>
            {cells(mine, Some(line), row, &first.name())}
            <td data-total=format!("row-{row}")>{cell_text(seconds)}</td>
        </tr>
    }
    .into_any()
}

fn cells(mine: &MyWeek, line: Option<Line>, row: usize, name: &str) -> Vec<AnyView> {
    let cell = |(place, day): (usize, NaiveDate)| {
        let logs = line.map(|line| mine.cell(line, day)).unwrap_or_default();
        let (row, value) = (cell_number(row, place), cell_text(total(logs.iter().copied())));
        if !mine.is_open(day) {
            // It is posted too, so that the live totals count it.
            let posted = view! { <input type="hidden" name=HOURS.numbered(row) value=value.clone() /> };
            return view! { <td class="hours">{value} {posted}</td> }.into_any();
        }
        let label = format!("{name}, {}", day_name(day));
        let is_off = mine.due.iter().any(|due| due.day == day && due.due == 0);
        let hours = view! { <Input field=HOURS row value label=label.clone() is_number=true /> };
        view! { <td class="hours" class:off=is_off>{hours} {note(&logs, row, day, &label)}</td> }.into_any()
    };
    mine.week.days().enumerate().map(cell).collect()
}

/// A cell of several logs has a note for each, and so leads to its day. So does a note of several lines.
fn note(logs: &[&Log], row: usize, day: NaiveDate, cell: &str) -> AnyView {
    let value = logs.first().and_then(|log| log.description.clone()).unwrap_or_default();
    if logs.len() > 1 || value.contains('\n') {
        let text = format::count(logs.len(), "log", "logs");
        return view! { <a class="cell-note" href=day_url(day)>{text}</a> }.into_any();
    }
    let (label, is_filled) = (format!("Note for {cell}"), !value.is_empty());
    let (name, title) = (label.clone(), is_filled.then(|| value.clone()));
    let input = view! { <Input field=NOTE row value label /> };
    let is_wrong = crate::ui::form_refusal()
        .is_some_and(|refusal| refusal.field_errors().iter().any(|error| error.field == NOTE.numbered(row)));
    view! {
        <details class="menu cell-note" class:filled=is_filled open=is_wrong>
            <summary aria-label=name title=title><Icon icon=icondata_lu::LuMessageSquare /></summary>
            <div class="menu-panel">{input}</div>
        </details>
    }
    .into_any()
}
