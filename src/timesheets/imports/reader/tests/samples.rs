use super::{fixture, read_in_order, refusal, rows};

#[test]
fn every_sample_gives_its_expected_values() {
    let expected = String::from_utf8(fixture("expected.tsv")).unwrap();
    for line in expected.lines().skip(1) {
        let cells: Vec<&str> = line.split('\t').collect();
        let file = cells[0];
        let wanted = &cells[2..8];
        let mentions = cells[8];
        let result = read_in_order(fixture(file), cells[1].parse().ok());
        if wanted[0] == "refuse" {
            let message = result.map_or_else(|error| error.to_string(), |read| read.problems.join("\n"));
            // Only the command line names the flag.
            let mentions = mentions.replace("--date-order", "two ways");
            assert!(message.to_lowercase().contains(&mentions), "{file}: {message}");
        } else {
            let read = result.unwrap();
            let dates = read.rows.iter().map(|row| row.date);
            let found = [
                read.rows.len().to_string(),
                read.rows.iter().map(|row| row.seconds).sum::<i32>().to_string(),
                dates.clone().min().unwrap().to_string(),
                dates.max().unwrap().to_string(),
                read.rows[0].person.clone().unwrap(),
                read.rows[0].project.clone().unwrap(),
            ];
            assert_eq!(found, wanted, "{file}");
            assert_eq!(read.problems, [""; 0], "{file}");
            assert!(!read.warnings.iter().any(|warning| warning.contains("was used")), "{file}");
        }
    }
}

#[test]
fn an_entry_serializes_with_null_for_what_the_file_lacks() {
    assert_eq!(
        serde_json::to_value(&rows(fixture("basic-toggl-new.csv"))[0]).unwrap(),
        serde_json::json!({
            "date": "2026-03-03", "start": "00:46:00", "end": "02:44:09", "seconds": 7089,
            "person": "Zoë Müller", "email": "zoe@example.com", "client": null, "project": "Support",
            "task": null, "description": "Call", "tags": null, "billable": null,
        })
    );
}

#[test]
fn dates_that_fit_either_order_are_refused_with_both_readings() {
    let message = refusal(fixture("clockify-either-order.csv")).to_string();
    assert!(message.contains("“03/02/2026” on line 2 is 3 February 2026"), "{message}");
    assert!(message.contains("2 March 2026"), "{message}");
}

#[test]
fn a_code_page_gives_every_accent_back() {
    for file in ["basic-clockify.csv", "basic-toggl.csv", "basic-toggl-new.csv", "clockify-portuguese.csv"] {
        let text = String::from_utf8(fixture(file)).unwrap().replace('\u{FEFF}', "");
        assert_eq!(rows(encoding_rs::WINDOWS_1252.encode(&text).0), rows(&text), "{file}");
    }
}
