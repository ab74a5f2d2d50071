//! The exports that are recognized, as data. Names match whatever their case, accents and punctuation.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Date,
    StartTime,
    EndDate,
    EndTime,
    /// Usually clock-style, and exact.
    Duration,
    /// Rounded, so used only where there is no `Duration`.
    DecimalHours,
    Person,
    Email,
    Client,
    Project,
    Task,
    Description,
    Tags,
    Billable,
}

pub struct Format {
    pub name: &'static str,
    /// Each field's column names. Where a file has several of them, the earliest here wins.
    pub columns: &'static [(Field, &'static [&'static str])],
    /// What the tracker writes in a cell that has no value.
    pub placeholder: Option<&'static str>,
}

/// A header needs one field of each group.
pub const REQUIRED: &[(&[Field], &str)] = &[
    (&[Field::Date], "the start date"),
    (&[Field::Duration, Field::DecimalHours], "the duration"),
    (&[Field::Person, Field::Email], "the user's name or e-mail address"),
];

/// Columns that only a summary report has.
pub const SUMMARY_COLUMNS: &[&str] = &["Time (h)", "Time (decimal)", "Zeit (h)", "Tiempo (h)", "Tempo (h)"];

/// What a totals row is labelled with.
pub const TOTAL_LABELS: &[&str] =
    &["Total", "Totals", "Grand total", "Subtotal", "Total hours", "Sum", "Summe", "Gesamt", "Suma", "Soma"];

/// Of those that have all they need, the format that knows the most columns wins, then the earliest.
pub const FORMATS: &[Format] = &[CLOCKIFY, TOGGL_OLD, TOGGL_NEW];

const CLOCKIFY: Format = Format {
    name: "Clockify",
    placeholder: None,
    columns: &[
        (Field::Date, &["Start Date", "Startdatum", "Fecha de inicio", "Data de início"]),
        (Field::StartTime, &["Start Time", "Startzeit", "Hora de inicio"]),
        (Field::EndDate, &["End Date", "Enddatum", "Fecha de finalización", "Data final", "Data de término"]),
        (Field::EndTime, &["End Time", "Endzeit", "Hora de finalización", "Hora de término"]),
        (Field::Duration, &["Duration (h)", "Dauer (h)", "Duración (h)", "Duração (h)"]),
        (
            Field::DecimalHours,
            &["Duration (decimal)", "Dauer (dezimal)", "Duración (decimal)", "Duração (decimal)"],
        ),
        (Field::Person, &["User", "Benutzer", "Usuario"]),
        (Field::Email, &["Email", "Correo electrónico"]),
        (Field::Client, &["Client", "Kunde", "Cliente"]),
        (Field::Project, &["Project", "Projekt", "Proyecto", "Projeto"]),
        (Field::Task, &["Task", "Activity", "Aufgabe", "Tarea", "Tarefa"]),
        (Field::Description, &["Description", "Beschreibung", "Descripción", "Descrição"]),
        (Field::Tags, &["Tags", "Etiquetas", "Etiqueta"]),
        (Field::Billable, &["Billable", "Abrechenbar", "Facturable", "Faturável"]),
    ],
};

const TOGGL_OLD: Format = Format {
    name: "Toggl Track",
    placeholder: None,
    columns: &[
        (Field::Date, &["Start date"]),
        (Field::StartTime, &["Start time"]),
        (Field::EndDate, &["End date"]),
        (Field::EndTime, &["End time"]),
        (Field::Duration, &["Duration"]),
        (Field::Person, &["User"]),
        (Field::Email, &["Email"]),
        (Field::Client, &["Client"]),
        (Field::Project, &["Project"]),
        (Field::Task, &["Task"]),
        (Field::Description, &["Description"]),
        (Field::Tags, &["Tags"]),
        (Field::Billable, &["Billable"]),
    ],
};

const TOGGL_NEW: Format = Format {
    name: "Toggl Track",
    placeholder: Some("-"),
    columns: &[
        (Field::Date, &["Start date"]),
        (Field::StartTime, &["Start time"]),
        (Field::EndDate, &["Stop date", "End date"]),
        (Field::EndTime, &["Stop time", "End time"]),
        (Field::Duration, &["Duration"]),
        (Field::Person, &["Member", "User"]),
        (Field::Email, &["Email"]),
        (Field::Client, &["Client"]),
        (Field::Project, &["Project"]),
        (Field::Task, &["Task"]),
        (Field::Description, &["Description"]),
        (Field::Tags, &["Tags"]),
        (Field::Billable, &["Billable"]),
    ],
};
