//! What the customer reads. It is plain text, and is written when it is sent.

use sqlx::PgConnection;
use uuid::Uuid;

use super::model::REMINDER;
use crate::{
    error::{AppError, Result},
    format,
    jobs::invoices::{model::Status, paper::Paper, parties::Party, store},
    limits::spawn_blocking,
    mail::{DocumentMail, MailWriter},
};

pub const WRITER: MailWriter =
    MailWriter { name: "invoice", write: |connection, id| Box::pin(write(connection, id)) };

async fn write(connection: &mut PgConnection, follow_up: Uuid) -> Result<DocumentMail> {
    let query = sqlx::query!(
        r#"select invoice_id, kind, message, today_here() as "today!",
                  coalesce((select email from letterhead()),
                           (select email from users u where u.id = f.created_by)) as reply_to
           from invoice_follow_ups f
           where (org_id, id) = (current_org_id(), $1)"#,
        follow_up
    );
    let queued = query.fetch_one(&mut *connection).await?;
    let invoice = store::load(connection, queued.invoice_id).await?;
    let is_reminder = queued.kind == REMINDER;
    if !invoice.is_in_force() {
        return Err(AppError::conflict("it was voided before this could go"));
    } else if is_reminder && invoice.status != Status::Sent {
        return Err(AppError::conflict("it was settled before this could go"));
    }
    let paper = Paper::of(connection, invoice, false, queued.today).await?;
    let (title, sender) = (paper.invoice.title(), paper.seller.name.clone());
    let account = Party::seller(connection).await?.bank_account;
    let paragraphs = [queued.message, Some(summary(&paper, account, is_reminder)), Some(sender.clone())];
    let printed = paper.for_pdf(connection).await?;
    Ok(DocumentMail {
        subject: format!("{}{title} from {sender}", if is_reminder { "Reminder: " } else { "" }),
        text: paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n") + "\n",
        sender,
        reply_to: queued.reply_to,
        file_name: format!("{}.pdf", paper.file_name()),
        pdf: spawn_blocking(move || printed.pdf()).await??,
    })
}

/// `account` is the seller's today. The invoice keeps the one that it was issued with.
fn summary(paper: &Paper, account: Option<String>, is_reminder: bool) -> String {
    let invoice = &paper.invoice;
    let [total, balance] =
        [invoice.total, invoice.balance].map(|amount| invoice.currency.money(amount).replace('\u{a0}', " "));
    let mut text = format!("{} for {total} is attached.", invoice.title());
    if invoice.status != Status::Sent {
        return text;
    }
    let due = invoice.due_on.map(format::date).unwrap_or_default();
    text += &format!("\n{balance} {} due on {due}.", if invoice.days_overdue > 0 { "was" } else { "is" });
    let printed = paper.seller.bank_account.as_ref();
    if let Some(account) = account.as_ref().or(printed) {
        text += &format!(
            "\nPlease pay to {account}, and quote {}.",
            invoice.number.as_deref().unwrap_or_default()
        );
        if printed.is_some_and(|printed| printed != account) {
            text += " This is not the account that is printed on the invoice. If in doubt, ask us.";
        }
    }
    if is_reminder {
        text += "\nIf you have paid in the last few days, thank you, and please ignore this reminder.";
    }
    text
}
