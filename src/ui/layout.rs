use leptos::prelude::*;

/// The page's title, with its main actions as children.
#[component]
pub fn PageHeader(
    #[prop(into)] title: String,
    #[prop(optional, into)] lead: Option<String>,
    /// The address and name of the list that this page belongs to.
    #[prop(optional)]
    parent: Option<(String, &'static str)>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! {
        <header class="page-header">
            <div>
                {parent.map(|(href, label)| view! {
                    <a class="parent" href=href>{format!("← {label}")}</a>
                })}
                <h1><bdi>{title}</bdi></h1>
                {lead.map(|lead| view! { <p>{lead}</p> })}
            </div>
            {children.map(|children| view! { <div class="actions">{children()}</div> })}
        </header>
    }
    .into_any()
}

#[component]
pub fn Card(
    #[prop(into)] title: String,
    /// What stands at the right of the title.
    #[prop(optional, into)]
    aside: ViewFnOnce,
    children: Children,
) -> impl IntoView {
    view! {
        <section class="card">
            <header><h2><bdi>{title}</bdi></h2> <div class="actions">{aside.run()}</div></header>
            {children()}
        </section>
    }
    .into_any()
}

/// The heading of a week or a month, between links to the periods on either side.
#[component]
pub fn PeriodSteps(
    /// Such as "Week".
    unit: &'static str,
    title: String,
    /// The addresses of the periods before and after, where there are any.
    neighbours: [Option<String>; 2],
    /// The link back to today's period and its text, unless that is the one shown.
    current: Option<(String, &'static str)>,
) -> impl IntoView {
    let step = |href: Option<String>, side: &str, sign: &'static str| {
        let label = format!("{unit} {side}");
        href.map(|href| view! { <a class="button" href=href aria-label=label>{sign}</a> })
    };
    let [before, after] = neighbours;
    view! {
        <div class="period">
            {step(before, "before", "‹")}
            <h2><bdi>{title}</bdi></h2>
            {step(after, "after", "›")}
            <span>{current.map(|(href, text)| view! { <a href=href>{text}</a> })}</span>
        </div>
    }
    .into_any()
}

/// Says what belongs here, and how it gets here.
#[component]
pub fn Empty(title: &'static str, children: Children) -> impl IntoView {
    view! { <div class="empty"><strong>{title}</strong> <p>{children()}</p></div> }.into_any()
}

#[component]
pub fn Stat(
    label: &'static str,
    value: String,
    #[prop(into)] note: String,
    #[prop(optional_no_strip)] href: Option<String>,
) -> impl IntoView {
    let label = match href {
        Some(href) => view! { <a href=href>{label}</a> }.into_any(),
        None => label.into_any(),
    };
    view! { <div class="stat"><span>{label}</span> <strong>{value}</strong> <small>{note}</small></div> }
        .into_any()
}

/// One line of a `<dl class="facts">`, left out when there is no value.
#[component]
pub fn Fact(label: &'static str, #[prop(into)] value: Option<String>) -> impl IntoView {
    value.map(|value| view! { <dt>{label}</dt> <dd><bdi>{value}</bdi></dd> }).into_any()
}

/// A [`Fact`] that names another row, and leads to it if the reader may open it.
#[component]
pub fn LinkFact(
    label: &'static str,
    #[prop(into)] value: Option<String>,
    href: Option<String>,
) -> impl IntoView {
    match (value, href) {
        (Some(value), Some(href)) => {
            view! { <dt>{label}</dt> <dd><a href=href><bdi>{value}</bdi></a></dd> }.into_any()
        }
        (value, _) => view! { <Fact label value /> }.into_any(),
    }
}

#[component]
pub fn Avatar(
    name: String,
    /// The person, if they have a picture that the reader may see.
    #[prop(optional_no_strip)]
    picture_of: Option<uuid::Uuid>,
) -> impl IntoView {
    if let Some(person) = picture_of {
        return view! { <img class="avatar" src=format!("/pictures/{person}") alt="" /> }.into_any();
    }
    let initials: String = name.split_whitespace().filter_map(|word| word.chars().next()).take(2).collect();
    view! { <span class="avatar" aria-hidden="true">{initials.to_uppercase()}</span> }.into_any()
}

#[derive(Clone, Copy, Default)]
pub enum Tone {
    #[default]
    Plain,
    Accent,
    Good,
    Bad,
}

#[component]
pub fn Badge(#[prop(into)] text: String, #[prop(optional)] tone: Tone) -> impl IntoView {
    let class = match tone {
        Tone::Plain => "badge",
        Tone::Accent => "badge accent",
        Tone::Good => "badge good",
        Tone::Bad => "badge bad",
    };
    view! { <span class=class>{text}</span> }.into_any()
}

/// Counting the rest of a [`LinkList`] stops here, so that it takes no longer as history grows.
pub const MOST_COUNTED: i64 = 100;

/// A short list on a dashboard or another row's page. Each item is an address, its text and a note.
#[component]
pub fn LinkList(
    items: Vec<(String, String, String)>,
    when_empty: &'static str,
    /// How many are left out.
    #[prop(optional)]
    more: i64,
) -> impl IntoView {
    if items.is_empty() {
        return view! { <p class="muted">{when_empty}</p> }.into_any();
    }
    let item = |(href, text, note): (String, String, String)| {
        view! { <li><a class="clamp" href=href dir="auto">{text}</a> <small>{note}</small></li> }
    };
    let rest = (more > 0).then(|| {
        let at_least = if more >= MOST_COUNTED { "at least " } else { "" };
        view! { <p class="muted">{format!("And {at_least}{} more.", crate::format::number(more))}</p> }
    });
    view! { <ul class="links">{items.into_iter().map(item).collect_view()}</ul> {rest} }.into_any()
}
