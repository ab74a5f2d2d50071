//! The exports that are recognized, as data. Names match whatever their case, accents and punctuation.

use super::{Column, translations};

pub struct Format {
    pub name: &'static str,
    /// Each field's column names. Where a file has several of them, the earliest here wins.
    pub columns: &'static [(Column, &'static [&'static str])],
    /// More names, in a table from `translations`.
    pub translations: &'static str,
    /// What the tracker writes in a cell that has no value.
    pub placeholder: Option<&'static str>,
    /// What a header must have to be this format, besides a date, a length and a person.
    pub needs: &'static [Column],
    /// Whether large whole numbers under the duration are seconds.
    pub counts_seconds: bool,
    /// Whether 1d is a working day, and 1w a working week.
    pub counts_working_days: bool,
    /// Whether text is exact, but for an apostrophe that keeps a spreadsheet from running it.
    pub guards_text: bool,
}

const PLAIN: Format = Format {
    name: "",
    columns: &[],
    translations: "",
    placeholder: None,
    needs: &[],
    counts_seconds: false,
    counts_working_days: false,
    guards_text: false,
};

/// Columns that only a summary report has.
pub const SUMMARY_COLUMNS: &[&str] = &[
    "Time (h)",
    "Time (decimal)",
    "Zeit (h)",
    "Tiempo (h)",
    "Tempo (h)",
    "Zeit (dezimal)",
    "Tiempo (decimal)",
    "Tempo (decimal)",
    "Temps (h)",
    "Temps (décimal)",
];

/// What a totals row is labelled with.
pub const TOTAL_LABELS: &[&str] = &[
    "Total",
    "Totals",
    "Grand total",
    "Subtotal",
    "Total hours",
    "Sum",
    "Summe",
    "Gesamt",
    "Suma",
    "Soma",
    "Gesamtsumme",
    "Zwischensumme",
    "Tagessumme",
    "Wochensumme",
    "المجموع",
    "الإجمالي",
    "Итого",
    "合計",
    "Totaal",
    "Totale",
    "Total général",
];

/// Of those that have all they need, the format that knows the most columns wins, then the earliest.
pub const FORMATS: &[Format] =
    &[VANTAGE, CLOCKIFY, TOGGL_OLD, TOGGL_NEW, HARVEST, KIMAI, REDMINE, TEMPO, JIRA];

const CLOCKIFY: Format = Format {
    name: "Clockify",
    columns: &[
        (Column::Date, &["Start Date", "Startdatum", "Fecha de inicio", "Data de início", "Date de début"]),
        (Column::StartTime, &["Start Time", "Startzeit", "Hora de inicio", "Heure de début"]),
        (
            Column::EndDate,
            &[
                "End Date",
                "Enddatum",
                "Fecha de finalización",
                "Data final",
                "Data de término",
                "Date de fin",
            ],
        ),
        (
            Column::EndTime,
            &["End Time", "Endzeit", "Hora de finalización", "Hora de término", "Heure de fin"],
        ),
        (Column::Duration, &["Duration (h)", "Dauer (h)", "Duración (h)", "Duração (h)", "Durée (h)"]),
        (
            Column::DecimalHours,
            &[
                "Duration (decimal)",
                "Dauer (dezimal)",
                "Duración (decimal)",
                "Duração (decimal)",
                "Durée (décimal)",
            ],
        ),
        (Column::Person, &["User", "Benutzer", "Usuario", "Utilisateur"]),
        (Column::Email, &["Email", "Correo electrónico"]),
        (Column::Client, &["Client", "Kunde", "Cliente"]),
        (Column::Project, &["Project", "Projekt", "Proyecto", "Projeto", "Projet"]),
        (Column::Task, &["Task", "Activity", "Aufgabe", "Tarea", "Tarefa", "Tâche"]),
        (Column::Description, &["Description", "Beschreibung", "Descripción", "Descrição"]),
        (Column::Tags, &["Tags", "Etiquetas", "Etiqueta"]),
        (Column::Billable, &["Billable", "Abrechenbar", "Facturable", "Faturável"]),
    ],
    ..PLAIN
};

const TOGGL_OLD: Format = Format {
    name: "Toggl Track",
    columns: &[
        (Column::Date, &["Start date"]),
        (Column::StartTime, &["Start time"]),
        (Column::EndDate, &["End date"]),
        (Column::EndTime, &["End time"]),
        (Column::Duration, &["Duration"]),
        (Column::Person, &["User"]),
        (Column::Email, &["Email"]),
        (Column::Client, &["Client"]),
        (Column::Project, &["Project"]),
        (Column::Task, &["Task"]),
        (Column::Description, &["Description"]),
        (Column::Tags, &["Tags"]),
        (Column::Billable, &["Billable"]),
    ],
    ..PLAIN
};

const TOGGL_NEW: Format = Format {
    name: "Toggl Track",
    placeholder: Some("-"),
    columns: &[
        (Column::Date, &["Start date"]),
        (Column::StartTime, &["Start time"]),
        (Column::EndDate, &["Stop date", "End date"]),
        (Column::EndTime, &["Stop time", "End time"]),
        (Column::Duration, &["Duration"]),
        (Column::Person, &["Member", "User"]),
        (Column::Email, &["Email"]),
        (Column::Client, &["Client"]),
        (Column::Project, &["Project"]),
        (Column::Task, &["Task"]),
        (Column::Description, &["Description"]),
        (Column::Tags, &["Tags"]),
        (Column::Billable, &["Billable"]),
    ],
    ..PLAIN
};

const HARVEST: Format = Format {
    name: "Harvest",
    needs: &[Column::FirstName, Column::LastName, Column::Client, Column::Project],
    columns: &[
        (Column::Date, &["Date", "Spent Date", "Datum", "Fecha", "Data"]),
        (Column::DecimalHours, &["Hours", "Stunden", "Horas", "Heures"]),
        (Column::FirstName, &["First Name", "Vorname", "Nombre", "Nome", "Prénom"]),
        (
            Column::LastName,
            &["Last Name", "Nachname", "Apellido", "Apellidos", "Sobrenome", "Nom", "Nom de famille"],
        ),
        (Column::Client, &["Client", "Kunde", "Cliente"]),
        (Column::Project, &["Project", "Projekt", "Proyecto", "Projeto", "Projet"]),
        (Column::Task, &["Task", "Aufgabe", "Tarea", "Tarefa", "Tâche"]),
        (Column::Description, &["Notes", "Notizen", "Notas", "Remarques"]),
        (Column::Billable, &["Billable?", "Abrechenbar", "Facturable", "Faturável"]),
    ],
    ..PLAIN
};

const KIMAI: Format = Format {
    name: "Kimai",
    needs: &[Column::StartTime, Column::EndTime, Column::Project, Column::Task],
    counts_seconds: true,
    translations: translations::KIMAI,
    columns: &[
        (Column::Date, &["Date", "Datum", "Fecha", "Data"]),
        (Column::StartTime, &["From", "Von", "Desde", "De", "Du", "Van"]),
        (Column::EndTime, &["To", "Bis", "Hasta", "Até", "Para", "À", "Au", "Tot"]),
        (Column::Duration, &["Duration", "Dauer", "Duración", "Duração", "Durée", "Duur", "Durata"]),
        (
            Column::Person,
            &[
                "Name",
                "Nombre",
                "Nome",
                "Nom",
                "Naam",
                "User",
                "Benutzer",
                "Usuario",
                "Utilisateur",
                "Gebruiker",
                "Utente",
                "Username",
            ],
        ),
        (Column::Email, &["Email", "Correo electrónico"]),
        (Column::Client, &["Customer", "Kunde", "Cliente", "Client", "Klant"]),
        (Column::Project, &["Project", "Projekt", "Proyecto", "Projeto", "Projet", "Progetto"]),
        (
            Column::Task,
            &["Activity", "Tätigkeit", "Actividad", "Atividade", "Activité", "Activiteit", "Attività"],
        ),
        (
            Column::Description,
            &["Description", "Beschreibung", "Descripción", "Descrição", "Omschrijving", "Descrizione"],
        ),
        (Column::Tags, &["Tags", "Schlagworte", "Etiquetas"]),
        (Column::Billable, &["Billable", "Abrechenbar", "Facturable", "Faturável"]),
    ],
    ..PLAIN
};

/// Its activity is the task, and its issue is kept as a tag.
const REDMINE: Format = Format {
    name: "Redmine",
    needs: &[Column::Task, Column::Tags],
    translations: translations::REDMINE,
    ..PLAIN
};

const TEMPO: Format = Format {
    name: "Tempo",
    needs: &[Column::Task],
    columns: &[
        (Column::Date, &["Work date"]),
        (Column::Seconds, &["Logged Seconds"]),
        (Column::DecimalHours, &["Logged Hours", "Hours"]),
        (Column::Person, &["Full name", "User name"]),
        (Column::Client, &["Account Customer"]),
        (Column::Project, &["Project Name", "Project Key"]),
        (Column::Task, &["Issue Key", "Work Item Key"]),
        (Column::Description, &["Work Description", "Issue summary"]),
    ],
    ..PLAIN
};

/// Lists of worklogs come from add-ons and scripts, which name their columns after Jira's fields.
const JIRA: Format = Format {
    name: "Jira",
    needs: &[Column::Task],
    counts_seconds: true,
    counts_working_days: true,
    columns: &[
        (
            Column::Date,
            &["Started", "Started at", "Date started", "Worklog date", "Log date", "Start date", "Date"],
        ),
        (Column::StartTime, &["Start time"]),
        (Column::EndTime, &["End time"]),
        (Column::Duration, &["Time spent", "Time logged"]),
        (Column::Seconds, &["Time spent (seconds)", "Time spent (s)"]),
        (Column::DecimalHours, &["Time spent (hours)", "Time spent (h)", "Hours spent"]),
        (
            Column::Person,
            &["Author", "Author name", "Author display name", "Worklog author", "Log user", "User"],
        ),
        (Column::Email, &["Author email", "Email"]),
        (Column::Project, &["Project name", "Project", "Project key"]),
        (Column::Task, &["Issue key", "Work item key", "Issue", "Key"]),
        (
            Column::Description,
            &["Worklog comment", "Work description", "Comment", "Summary", "Issue summary"],
        ),
    ],
    ..PLAIN
};

const VANTAGE: Format = Format {
    name: "Vantage",
    needs: &[Column::Duration, Column::DecimalHours, Column::Person, Column::Email],
    guards_text: true,
    columns: &[
        (Column::Date, &["Date"]),
        (Column::StartTime, &["Start"]),
        (Column::EndTime, &["End"]),
        (Column::Duration, &["Duration"]),
        (Column::DecimalHours, &["Hours"]),
        (Column::Person, &["Person"]),
        (Column::Email, &["Email"]),
        (Column::Client, &["Client"]),
        (Column::Project, &["Project"]),
        (Column::Task, &["Task"]),
        (Column::Description, &["Description"]),
        (Column::Tags, &["Tags"]),
        (Column::Billable, &["Billable"]),
    ],
    ..PLAIN
};
