//! The jobs, in a file for each family of shapes.

mod any_case;
mod captures;
mod escapes;
mod lines;
mod literals;
mod lookups;
mod maps;
mod matches;
#[cfg(feature = "standard")]
mod normal_forms;
mod runs;
mod spans;
#[cfg(feature = "standard")]
mod standard;

use crate::job::Job;

pub fn all() -> Vec<Job> {
    let families = [
        ("literals", literals::jobs()),
        ("any-case", any_case::jobs()),
        ("escapes", escapes::jobs()),
        ("runs", runs::jobs()),
        ("spans", spans::jobs()),
        ("captures", captures::jobs()),
        ("matches", matches::jobs()),
        ("lines", lines::jobs()),
        ("maps", maps::jobs()),
        ("lookups", lookups::jobs()),
        #[cfg(feature = "standard")]
        ("normal-forms", normal_forms::jobs()),
        #[cfg(feature = "standard")]
        ("standard", standard::jobs()),
    ];
    let mut all = Vec::new();
    for (family, jobs) in families {
        for mut job in jobs {
            job.name = format!("{family}/{}", job.name);
            all.push(job);
        }
    }
    all
}
