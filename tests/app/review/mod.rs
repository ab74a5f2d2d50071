mod decisions;
mod findings;
mod scripts;
