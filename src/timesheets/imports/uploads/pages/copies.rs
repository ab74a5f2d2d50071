//! Rows that look like edited copies of earlier entries, each beside its original.

use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    access::Acting,
    error::Result,
    format,
    input::Fields,
    timesheets::{
        entries::{
            See, guard_entry_ids,
            model::{Entry, Work, entry_url},
        },
        imports::uploads::{
            model::{DECISION, OTHER_COPIES, SHOWN_ENTRY, StagedRow},
            plan::{Plan, can_replace, shown_entry},
            store::{self, MyUpload},
        },
    },
    ui::{Card, Choice, Select, Table},
};

const MAX_SHOWN: usize = 100;
const ADD: (&str, &str) = ("add", "Add it as well");
const SKIP: (&str, &str) = ("skip", "Skip this row");

pub(super) struct ShownCopies {
    /// A row, its original, and whether the row may replace it.
    pairs: Vec<(StagedRow, Entry, bool)>,
    /// How many more are within reach, but past the first hundred.
    unshown: usize,
    out_of_reach: usize,
}

impl ShownCopies {
    pub(super) async fn load(tx: &mut Acting, upload: &MyUpload, plan: &Plan) -> Result<Self> {
        let visible = plan.copies().filter_map(|copy| Some((copy.number, copy.entry_id?)));
        let (numbers, originals): (Vec<i32>, Vec<Uuid>) = visible.take(MAX_SHOWN).unzip();
        let mut ids = originals.clone();
        ids.sort_unstable();
        ids.dedup();
        let entries = guard_entry_ids::<See>(tx, &ids).await?;
        let rows = store::rows(tx, upload, &numbers).await?;
        let pair = |(row, id): (StagedRow, Uuid)| {
            let entry = entries.iter().find(|entry| entry.id == id)?;
            Some((row, entry.clone(), can_replace(&tx.user, entry)))
        };
        let pairs: Vec<_> = rows.into_iter().zip(originals).filter_map(pair).collect();
        let out_of_reach = plan.copies().filter(|copy| !copy.is_in_reach).count();
        Ok(Self { unshown: plan.copies().count() - out_of_reach - pairs.len(), pairs, out_of_reach })
    }
}

pub(super) fn copies(ShownCopies { pairs, unshown, out_of_reach }: ShownCopies, chosen: &Fields) -> AnyView {
    let total = pairs.len() + unshown + out_of_reach;
    if total == 0 {
        return ().into_any();
    }
    let title = format::count(total, "row looks like an edited copy", "rows look like edited copies");
    let for_all = (total > 1 || pairs.is_empty()).then(|| {
        let notes = [
            (!pairs.is_empty()).then(|| "It holds for each row that has no decision of its own.".to_owned()),
            (unshown > 0).then(|| format!("{} not shown.", format::count(unshown, "more is", "more are"))),
            (out_of_reach > 0).then(|| {
                format!(
                    "{} entries outside your teams.",
                    format::count(out_of_reach, "resembles", "resemble")
                )
            }),
        ];
        let can_replace = unshown > 0 || pairs.iter().any(|(.., can_replace)| *can_replace);
        let mut choices = Choice::list(&[("add", "Add them as well"), ("skip", "Skip them")]);
        if can_replace {
            choices.insert(0, Choice::new("replace", "Replace what can be replaced, and skip the rest"));
        }
        let hint = notes.into_iter().flatten().collect::<Vec<_>>().join(" ");
        let value = chosen.get(OTHER_COPIES.name).unwrap_or_default().to_owned();
        view! { <div class="fields pairs"><Select field=OTHER_COPIES choices value none="Choose…" hint /></div> }
    });
    let table = (!pairs.is_empty()).then(|| {
        let rows = pairs.into_iter().map(|pair| pair_row(pair, chosen)).collect_view();
        view! { <Table columns=&["In the file", "Already here", "Decision"]>{rows}</Table> }
    });
    view! { <Card title>{for_all} {table}</Card> }.into_any()
}

fn pair_row((row, entry, can_replace): (StagedRow, Entry, bool), chosen: &Fields) -> AnyView {
    let value = chosen.get(&DECISION.numbered(row.number)).unwrap_or_default().to_owned();
    let place = match row.work.date == entry.work.date {
        true => format!("Line {}", row.line),
        false => format!("Line {}, {}", row.line, format::date(row.work.date)),
    };
    let choices = match can_replace {
        true => Choice::list(&[("replace", "Replace the entry"), ADD, SKIP]),
        false => Choice::list(&[ADD, SKIP]),
    };
    let lock = (!can_replace).then_some(if entry.is_transferred {
        " · transferred, so it can't be replaced"
    } else {
        " · not yours to change"
    });
    let heading = format!("{}, {}", entry.person, format::date(entry.work.date));
    view! {
        <tr>
            <td class="lead" data-label="In the file:">
                {describe(&row.work, &entry.work)}
                <small>{place}</small>
            </td>
            <td class="lead" data-label="Already here:">
                {describe(&entry.work, &row.work)}
                <small><a href=entry_url(entry.id)>{heading}</a> {lock}</small>
            </td>
            <td class="control">
                <input type="hidden" name=SHOWN_ENTRY.numbered(row.number) value=shown_entry(&entry) />
                <Select
                    field=DECISION
                    row=(row.number as usize, format!("Line {}", row.line))
                    choices
                    value
                    none="Choose…"
                />
            </td>
        </tr>
    }
    .into_any()
}

/// What `work` says, with whatever differs from `other` marked.
fn describe(work: &Work, other: &Work) -> AnyView {
    let parts = |work: &Work| {
        let billable =
            work.billable.map(|billable| if billable { "billable" } else { "not billable" }.to_owned());
        let Work { client, project, task, description, tags, .. } = work.clone();
        [
            work.times(),
            Some(format::duration(work.seconds)),
            description,
            project,
            client,
            task,
            tags,
            billable,
        ]
    };
    let part = |(mine, theirs): (Option<String>, Option<String>)| {
        let differs = mine != theirs;
        Some(view! { <bdi class="part" class:differs=differs>{mine?}</bdi> })
    };
    parts(work).into_iter().zip(parts(other)).filter_map(part).collect_view().into_any()
}
