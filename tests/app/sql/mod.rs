//! A mistake in SQL fails here, wherever the compiler can't check it.

mod bodies;
mod names;
mod statements;
mod strings;
