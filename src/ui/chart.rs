use leptos::prelude::*;
use rust_decimal::{Decimal, prelude::ToPrimitive};

pub struct Bar {
    pub label: String,
    pub value: f64,
    /// The value as people read it, short enough to stand above its bar.
    pub text: String,
}

impl Bar {
    pub fn hours(label: String, seconds: i64) -> Self {
        let hours = seconds as f64 / 3600.0;
        let text = if hours > 0.0 && hours < 10.0 {
            one_decimal(hours)
        } else {
            crate::format::number(hours.round() as i64)
        };
        Self { label, value: hours, text }
    }

    /// Only the picture uses a float. The exact amounts stand in a table beside it.
    pub fn amount(label: String, amount: Decimal) -> Self {
        let value = amount.to_f64().unwrap_or_default();
        let unit = [(1e9, "bn"), (1e6, "m"), (1e3, "k")].into_iter().find(|(size, _)| value.abs() >= *size);
        let text = unit.map_or(format!("{value:.0}"), |(size, unit)| one_decimal(value / size) + unit);
        Self { label, value, text }
    }
}

fn one_decimal(value: f64) -> String {
    format!("{value:.1}").replace('.', &crate::format::decimal_mark().to_string())
}

const TOP: f64 = 22.0;
const BASE: f64 = 176.0;

/// Positions are percentages of the width, so the chart stretches while its text keeps its size.
#[component]
pub fn BarChart(
    title: &'static str,
    bars: Vec<Bar>,
    /// A dashed line across the bars, such as a budget.
    #[prop(optional_no_strip)]
    limit: Option<Bar>,
) -> impl IntoView {
    let label = spoken(title, &bars);
    let (low, high) =
        bars.iter().chain(&limit).fold((0.0, f64::MIN_POSITIVE), |(low, high): (f64, f64), bar| {
            (low.min(bar.value), high.max(bar.value))
        });
    let height_of = move |value: f64| value.abs() / (high - low) * (BASE - TOP);
    let zero = BASE - height_of(low);
    let limit = limit.map(|limit| {
        let y = format!("{:.1}", zero - height_of(limit.value));
        view! { <line class="limit" x1="0" x2="100%" y1=y.clone() y2=y /> }
    });
    let slot = 100.0 / bars.len().max(1) as f64;
    let percent = |value: f64| format!("{value:.2}%");
    let columns = bars.into_iter().enumerate().map(|(index, bar)| {
        let height = height_of(bar.value);
        let top = zero - height_of(bar.value.max(0.0));
        let middle = percent((index as f64 + 0.5) * slot);
        view! {
            <g>
                <rect x=percent((index as f64 + 0.18) * slot) width=percent(slot * 0.64)
                    class:loss=bar.value.is_sign_negative()
                    y=format!("{top:.1}") height=format!("{height:.1}") rx="3" />
                <text class="value" x=middle.clone() y=format!("{:.1}", top - 6.0)>{bar.text}</text>
                <text x=middle y=BASE + 18.0>{bar.label}</text>
            </g>
        }
    });
    view! {
        <svg class="chart" width="100%" height="200" role="img" aria-label=label>
            <line x1="0" x2="100%" y1=zero y2=zero />
            {limit}
            {columns.collect_view()}
        </svg>
    }
    .into_any()
}

/// Bars that lie on their side under their labels, for names too long to stand under a column.
#[component]
pub fn RankChart(title: &'static str, bars: Vec<Bar>) -> impl IntoView {
    const ROW: usize = 36;
    let longest = largest(&bars);
    let label = spoken(title, &bars);
    let height = bars.len() * ROW;
    let rows = bars.into_iter().enumerate().map(|(index, bar)| {
        view! {
            <text class="name" x="0" y=index * ROW + 13>{format!("{}: {}", bar.label, bar.text)}</text>
            <rect class:loss=bar.value.is_sign_negative() x="0" y=index * ROW + 19
                width=format!("{:.2}%", 100.0 * bar.value.abs() / longest) height="8" rx="3" />
        }
    });
    view! {
        <svg class="chart" width="100%" height=height role="img" aria-label=label>
            {rows.collect_view()}
        </svg>
    }
    .into_any()
}

fn largest(bars: &[Bar]) -> f64 {
    bars.iter().map(|bar| bar.value.abs()).fold(f64::MIN_POSITIVE, f64::max)
}

fn spoken(title: &str, bars: &[Bar]) -> String {
    format!(
        "{title}. {}",
        bars.iter().map(|bar| format!("{}: {}", bar.label, bar.text)).collect::<Vec<_>>().join("; ")
    )
}
