//! Which project each name goes to. The import's preview and the page of unlinked names both ask this.

use std::collections::BTreeMap;

use leptos::prelude::*;
use sha2::{Digest, Sha256};
use uuid::Uuid;

use super::store::{self, Candidate};
use crate::{
    access::{Acting, Permission},
    error::{AppError, Result},
    format,
    input::{Field, Fields},
    ui::{Choice, Select, Table},
    work::projects,
};

const LINK: Field = Field::new("link", "Project");
const CREATE: &str = "create";
const NONE: &str = "none";

/// The names with the most hours. An import links the others as proposed.
pub const MOST_ASKED: usize = 40;
const MOST_IN_MENU: usize = 200;

#[derive(Clone, sqlx::FromRow)]
pub struct Name {
    /// Empty where there is none.
    pub client: String,
    pub project: String,
    pub entries: i64,
    pub seconds: i64,
}

impl Name {
    /// It ends the name of its menu. It comes from the name, so a choice can never land on another.
    fn number(&self) -> usize {
        Sha256::digest(self.key()).iter().take(6).fold(0, |number, byte| number << 8 | usize::from(*byte))
    }

    /// As `add_entries` looks it up.
    pub fn key(&self) -> String {
        format!("{}\n{}", self.client, self.project)
    }
}

pub struct Links {
    /// Each with the project that is proposed for it.
    names: Vec<(Name, Option<Uuid>)>,
    projects: Vec<Candidate>,
    can_create: bool,
}

impl Links {
    /// A name goes where this person sent it before, or else to the one project that is called so. If both the
    /// name and the project have a customer, that must be the same too.
    pub async fn propose(tx: &mut Acting, names: Vec<Name>) -> Result<Self> {
        let projects = store::candidates(tx).await?;
        let remembered = store::remembered(tx).await?;
        let mut by_name: BTreeMap<String, Vec<&Candidate>> = BTreeMap::new();
        projects
            .iter()
            .for_each(|project| by_name.entry(project.name.to_lowercase()).or_default().push(project));
        let proposal = |name: &Name| match remembered.get(&name.key()) {
            Some(None) => None,
            Some(Some(id)) if projects.iter().any(|project| project.id == *id) => Some(*id),
            _ => only_match(name, by_name.get(&name.project.trim().to_lowercase())?),
        };
        let names = names.into_iter().map(|name| (name.clone(), proposal(&name))).collect();
        Ok(Self { names, projects, can_create: tx.user.has_permission(Permission::ProjectsCreate) })
    }

    /// Whether there is nothing to choose.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty() || (self.projects.is_empty() && !self.can_create)
    }

    pub fn table(&self) -> AnyView {
        let row = |(name, proposed): &(Name, Option<Uuid>)| {
            let offered = (self.projects.iter().enumerate())
                .filter(|(place, project)| *place < MOST_IN_MENU || Some(project.id) == *proposed)
                .map(|(_, project)| Choice::new(project.id, project.label()));
            let create = self.can_create.then(|| Choice::new(CREATE, "Create this project"));
            let choices: Vec<Choice> =
                [Choice::new(NONE, "Leave unlinked")].into_iter().chain(create).chain(offered).collect();
            let value = proposed.map_or(NONE.to_owned(), |id| id.to_string());
            let row = (name.number(), format!("Project for {} {}", name.project, name.client));
            let size = format!("{}, {}", format::entries(name.entries), format::total(name.seconds));
            view! {
                <tr>
                    <td class="lead">
                        <bdi>{name.project.clone()}</bdi> <small><bdi>{name.client.clone()}</bdi></small>
                    </td>
                    <td class="muted">{size}</td>
                    <td class="control"><Select field=LINK choices value row /></td>
                </tr>
            }
        };
        let rows = self.names.iter().take(MOST_ASKED).map(row).collect_view();
        view! { <Table columns=&["Name", "Hours", "Project"]>{rows}</Table> }.into_any()
    }

    /// Makes the projects that the form asks for, and remembers each choice that differs from the proposal.
    /// A name that the form leaves out goes as proposed if `follows_proposals`, and else nowhere.
    pub async fn decide(
        self,
        tx: &mut Acting,
        form: &Fields,
        follows_proposals: bool,
    ) -> Result<Vec<(Name, Uuid)>> {
        let mut links = Vec::new();
        for (name, proposed) in self.names {
            let field = LINK.numbered(name.number());
            let Some(chosen) = form.get(&field) else {
                links.extend(proposed.filter(|_| follows_proposals).map(|id| (name, id)));
                continue;
            };
            let project = match chosen {
                NONE | "" => None,
                CREATE => Some(projects::create_named(tx, &name.project, &name.client).await?),
                id => {
                    let offered = self.projects.iter().find(|project| project.id.to_string() == id);
                    Some(
                        offered
                            .ok_or_else(|| AppError::invalid(field, "This project is no longer offered."))?
                            .id,
                    )
                }
            };
            if project != proposed {
                store::remember(tx, &name, project).await?;
            }
            links.extend(project.map(|id| (name, id)));
        }
        Ok(links)
    }
}

fn only_match(name: &Name, called_so: &[&Candidate]) -> Option<Uuid> {
    let client = name.client.trim().to_lowercase();
    let of = |customer: Option<&str>| -> Vec<Uuid> {
        let is_of = |project: &&&Candidate| {
            project.customer.as_ref().map(|name| name.to_lowercase()).as_deref() == customer
        };
        called_so.iter().filter(is_of).map(|project| project.id).collect()
    };
    let anyone = || called_so.iter().map(|project| project.id).collect();
    let ranks = [of(Some(&client)), if client.is_empty() { anyone() } else { of(None) }];
    match ranks.iter().find(|found| !found.is_empty())?[..] {
        [only] => Some(only),
        _ => None,
    }
}
