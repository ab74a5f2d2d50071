mod decisions;
mod findings;
mod reach;
mod scripts;
