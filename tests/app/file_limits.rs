//! A small file can't cost the server much. Each is sent to a server that a signal ends if it does.

use crate::support::{Answer, Client, Node, TestApp, fixture, zipped};

const REPEATS: &str = "200 times its own size, once its repeated cells and rows are written out";
const HEADER: &str = "User,Email,Start date,Start time,Duration";

async fn capped_server() -> (TestApp, Node) {
    TestApp::start_capped(150 << 20, 60).await
}

async fn upload(client: &Client<'_>, file: Vec<u8>) -> Answer {
    client.upload("/api/imports/upload", "team_id={studio_team}", "hours", file).await
}

fn cell(text: &str) -> String {
    format!("<table:table-cell><text:p>{text}</text:p></table:table-cell>")
}

fn sheet(attributes: &str, rows: &str) -> String {
    let header: String = HEADER.split(',').map(cell).collect();
    format!("<table:table {attributes}><table:table-row>{header}</table:table-row>{rows}</table:table>")
}

fn ods(styles: &str, sheets: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:automatic-styles>{styles}</office:automatic-styles>
         <office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body></office:document-content>"
    );
    zipped(&[("content.xml", content)])
}

#[tokio::test]
async fn a_workbook_that_repeats_itself_out_of_proportion_is_refused() {
    let (app, _server) = capped_server().await;
    let adi = app.sign_in("adi").await;
    upload(&adi, fixture("limits/bad-rows-memory.ods")).await.is(422).says(REPEATS);

    let spaces = cell(&r#"<text:s text:c="10000"/>"#.repeat(100));
    let far_cell = format!(r#"<table:table-cell table:number-columns-repeated="16000"/>{}"#, cell("x"));
    for cells in [spaces, far_cell] {
        let rows = format!("<table:table-row>{cells}</table:table-row>").repeat(200);
        upload(&adi, ods("", &sheet("", &rows))).await.is(422).says(REPEATS);
    }
    let padded = ods("", &sheet("", &" ".repeat(32 << 20)));
    upload(&adi, padded).await.is(422).says("when unpacked, or 200 times its own size");
}

#[tokio::test]
async fn cells_that_share_a_long_blank_text_are_empty() {
    let (app, _server) = capped_server().await;
    let adi = app.sign_in("adi").await;
    adi.preview("studio", fixture("limits/slow-blank-shared-string.xlsx")).await.says("Toggl Track");
}

#[tokio::test]
async fn very_wide_bad_rows_are_shown_and_downloaded_whole() {
    let (app, _server) = capped_server().await;
    let adi = app.sign_in("adi").await;
    let row = format!("Ann,ann@example.com,no date,09:00,1:00{}", ",x".repeat(60_000));
    let file = format!("{HEADER}\n{}", format!("{row}\n").repeat(50));
    let page = upload(&adi, file.into()).await.ok().location();
    adi.get(&page).await.ok().says("50 rows can't be read");
    assert_eq!(adi.get(&format!("{page}/bad-rows")).await.ok().body.matches(&row).count(), 50);
}

#[tokio::test]
async fn a_sheet_of_an_ods_that_its_style_hides_is_not_imported() {
    let app = TestApp::start().await;
    let style = |name: &str, is_shown: bool| {
        format!(
            r#"<style:style style:name="{name}" style:family="table">
               <style:table-properties table:display="{is_shown}"/></style:style>"#
        )
    };
    let of = |person: &str, style: &str| {
        let cells = [person, "", "2020-03-16", "09:00", "1:00"].map(cell).concat();
        let attributes = format!(r#"table:name="{style}" table:style-name="{style}""#);
        sheet(&attributes, &format!("<table:table-row>{cells}</table:table-row>"))
    };
    let file = ods(&(style("ta1", true) + &style("ta2", false)), &(of("Hilde", "ta2") + &of("Viggo", "ta1")));
    app.sign_in("adi").await.preview("studio", file).await.says("Viggo").lacks("Hilde");
}
