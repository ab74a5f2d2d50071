mod decisions;
mod findings;
mod limits;
mod reach;
mod scripts;
mod twins;
