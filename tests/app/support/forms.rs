//! A page's forms, filled in as a browser has them before anyone types.

use std::sync::LazyLock;

use regex::Regex;

use super::{Answer, client::unescape};

static CONTROL: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"(?s)<(input|button)[^>]*>|<select.*?</select>|<textarea.*?</textarea>").unwrap()
});

pub struct HtmlForm {
    pub action: String,
    pub fields: Vec<(String, String)>,
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    Some(unescape(tag.split('>').next()?.split_once(&format!(" {name}=\""))?.1.split('"').next()?))
}

fn has(tag: &str, flag: &str) -> bool {
    tag.split('>')
        .next()
        .unwrap()
        .split('"')
        .step_by(2)
        .any(|outside| outside.split(' ').any(|word| word == flag))
}

fn value(control: &str) -> Option<String> {
    if control.starts_with("<select") {
        let options: Vec<&str> = control.split("<option").skip(1).collect();
        attribute(options.iter().find(|option| has(option, "selected")).or(options.first())?, "value")
    } else if control.starts_with("<textarea") {
        Some(unescape(control.split(['>', '<']).nth(2)?))
    } else if matches!(attribute(control, "type").as_deref(), Some("checkbox" | "radio")) {
        attribute(control, "value").filter(|_| has(control, "checked"))
    } else {
        Some(attribute(control, "value").unwrap_or_default())
    }
}

impl Answer {
    /// Those in `main` that post, each as its first button sends it.
    pub fn forms(&self) -> Vec<HtmlForm> {
        let form = |html: &str| {
            let html = html.split("</form>").next()?;
            let (buttons, inputs): (Vec<&str>, Vec<&str>) = CONTROL
                .find_iter(html)
                .map(|found| found.as_str())
                .partition(|control| control.starts_with("<button"));
            let pressed = buttons.into_iter().find(|button| attribute(button, "type").is_none());
            let fields = inputs
                .into_iter()
                .chain(pressed)
                .filter_map(|control| Some((attribute(control, "name")?, value(control)?)));
            Some(HtmlForm { action: attribute(html, "action")?, fields: fields.collect() })
                .filter(|_| attribute(html, "method").is_some())
        };
        self.main().split("<form").skip(1).filter_map(form).collect()
    }
}
