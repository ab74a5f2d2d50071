//! A workbook with several sheets, from its upload to its bad rows.

use rust_xlsxwriter::Workbook;

use crate::support::TestApp;

#[tokio::test]
async fn rows_that_share_a_line_on_different_sheets_are_all_imported_or_can_be_sent_again() {
    let mut workbook = Workbook::new();
    for (name, lines) in [
        ("January", ["User,Start date,Duration", "Noor,2020-01-13,1:00", "Noor,2020-01-14,soon"]),
        ("February", ["Duration,User,Start date", "2:00,Noor,2020-02-13", "later,Noor,2020-02-14"]),
    ] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap();
        for (row, line) in (0..).zip(lines) {
            sheet.write_row(row, 0, line.split(',')).unwrap();
        }
    }
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let preview = adi.preview("studio", workbook.save_to_buffer().unwrap()).await;
    let preview = preview.says("2 rows can't be read").says("(Sheet “January”)").says("(Sheet “February”)");
    let done = adi.confirm(&preview, "leave_out=true").await.ok().says("2 entries (3.00 hours)").location();

    let left_out = adi.get(&format!("{done}/bad-rows")).await.ok().body;
    let corrected = left_out.replace(",soon", ",4:00").replace(",later", ",5:00");
    adi.confirm(&adi.preview("studio", corrected).await, "").await.ok().says("2 entries (9.00 hours)");
}
