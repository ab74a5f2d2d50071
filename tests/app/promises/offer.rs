//! A form that someone was offered, filled in until the server takes it.

use std::{collections::HashMap, io::Cursor};

use reqwest::{
    Method, RequestBuilder,
    multipart::{Form, Part},
};

use super::dry_run::Verdict;
use crate::support::{Answer, Client, Control, HtmlForm, PASSWORD, fixture};

#[derive(Clone)]
pub struct Offer {
    pub account: &'static str,
    pub page: String,
    pub form: HtmlForm,
}

fn file(name: &str) -> Vec<u8> {
    match name.rsplit('.').next().unwrap() {
        "png" => {
            let mut png = Cursor::new(Vec::new());
            image::RgbImage::new(8, 8).write_to(&mut png, image::ImageFormat::Png).unwrap();
            png.into_inner()
        }
        "csv" => fixture("imports/basic-toggl.csv"),
        "ics" => b"BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20200707\nEND:VEVENT\nEND:VCALENDAR\n".to_vec(),
        "staff" => b"Name,E-mail\nProbe,probe@example.com\n".to_vec(),
        "tsv" => b"Term\tCategory\tSeverity\nprobe\tProbes\tlow\n".to_vec(),
        _ => b"INT. OFFICE - DAY\n\nA probe.\n".to_vec(),
    }
}

/// What someone might try in a control that the server has complained of.
fn guesses(control: &Control) -> Vec<String> {
    let day = |days| (chrono::Utc::now() + chrono::Duration::days(days)).date_naive().to_string();
    let texts = |texts: &[&str]| texts.iter().map(|text| text.to_string()).collect();
    match &*control.kind {
        _ if !control.choices.is_empty() => control.choices.iter().rev().take(12).cloned().collect(),
        "date" => vec![day(0), day(-1), day(30)],
        "datetime-local" if control.name.starts_with("end") => vec![day(-400) + "T10:00"],
        "datetime-local" => vec![day(-400) + "T09:00", day(1) + "T09:00"],
        "time" => texts(&["09:00", "10:00"]),
        "file" => texts(&["a.csv", "a.txt", "a.png", "a.tsv", "a.staff", "a.ics"]),
        "password" => texts(&[PASSWORD, "walrus lantern quietly"]),
        "hidden" | "button" => Vec::new(),
        _ => texts(&["Probe", "1", "probe@example.com", "+49 30 123456", "the"]),
    }
}

impl Offer {
    /// As a script sends it, so that anyone else can send the same, and no preview comes first.
    pub fn request(&self, client: &Client<'_>) -> RequestBuilder {
        let mut fields = self.form.fields();
        fields.retain(|(name, _)| ![vantage::ui::DRAWN_FOR, "_reviewed"].contains(name));
        let request = client.request(Method::POST, &self.form.action);
        let Some(control) = self.form.controls.iter().find(|control| control.kind == "file") else {
            return request.form(&fields);
        };
        let name = control.value.clone().unwrap_or_default();
        let form = fields
            .iter()
            .fold(Form::new(), |form, (name, value)| form.text(name.to_string(), value.to_string()));
        let part = Part::bytes(file(&name)).file_name(name);
        request.multipart(form.percent_encode_noop().part(control.name.clone(), part))
    }

    pub async fn send(&self, client: &Client<'_>) -> Answer {
        Answer::of(self.request(client)).await
    }

    pub fn with(&self, control: usize, value: &str) -> Self {
        let mut offer = self.clone();
        offer.form.controls[control].value = Some(value.to_owned());
        offer
    }

    /// Fills it in, and if that would change nothing, makes another choice.
    pub async fn fill_in(&mut self, client: &Client<'_>) -> Answer {
        let answer = self.correct(client).await;
        let menu = self.form.controls.iter().position(|control| control.kind == "select");
        let Some(menu) = menu.filter(|_| Verdict::of(&answer) == Verdict::Idle) else { return answer };
        for choice in guesses(&self.form.controls[menu]).iter().take(3) {
            let other = self.with(menu, choice);
            if Verdict::of(&other.send(client).await) == Verdict::Saved {
                *self = other;
                break;
            }
        }
        answer
    }

    /// Corrects whatever the server complains of, for as long as there is something left to try.
    async fn correct(&mut self, client: &Client<'_>) -> Answer {
        let mut tried = HashMap::<usize, usize>::new();
        loop {
            let answer = self.send(client).await;
            if Verdict::of(&answer) != Verdict::Invalid {
                return answer;
            }
            let errors = answer.json()["fields"].as_object().unwrap().clone();
            let controls = &mut self.form.controls;
            let mut blamed: Vec<usize> =
                (0..controls.len()).filter(|at| errors.contains_key(&controls[*at].name)).collect();
            // A complaint about the whole form: something that is still empty is needed.
            if blamed.is_empty() {
                let is_empty = |control: &Control| control.value.as_deref().is_none_or(str::is_empty);
                blamed.extend((0..controls.len()).find(|at| {
                    is_empty(&controls[*at]) && !tried.contains_key(at) && !guesses(&controls[*at]).is_empty()
                }));
            }
            let mut has_changed = false;
            for at in blamed {
                let attempt = tried.entry(at).or_default();
                if let Some(guess) = guesses(&controls[at]).into_iter().nth(*attempt) {
                    (controls[at].value, has_changed) = (Some(guess), true);
                    *attempt += 1;
                }
            }
            if !has_changed {
                return answer;
            }
        }
    }
}

impl std::fmt::Display for Offer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{} (offered to {} at {})", self.form.action, self.account, self.page)
    }
}
