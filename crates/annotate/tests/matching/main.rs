//! Seeded property tests: the fast matcher against a plain one, and the passes against themselves.
//! Results must not depend on how the text is cut into pieces, nor on the number of threads.

mod locate;
mod passes;
mod patterns;
mod reference;
mod setting;
mod sharing;
