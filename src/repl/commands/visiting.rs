//! `cd`: making an object `self`.

use super::{Done, refusal};
use crate::repl::session::Session;
use crate::runtime::Vm;

pub fn cd(session: &mut Session, vm: &mut Vm, argument: &str) -> Done {
    let before = session.visits.clone();
    let steps = argument.trim_end_matches('/').split('/');
    match argument {
        "" | "/" => session.visits.clear(),
        "-" => session.visits = std::mem::take(&mut session.earlier_visits),
        _ if steps.clone().all(|step| step == "..") => {
            if before.is_empty() {
                return Err(refusal("No `cd` has been made. `up` picks the caller."));
            }
            session
                .visits
                .truncate(before.len().saturating_sub(steps.count()));
        }
        _ if is_path(argument) => {
            return Err(refusal(
                "`cd` goes into an object. `Dir.chdir` changes the folder.",
            ));
        }
        _ => {
            let object = session.evaluate(vm, argument)?;
            session.visit(object);
        }
    }
    session.earlier_visits = before;
    Ok(())
}

fn is_path(argument: &str) -> bool {
    ["/", "./", "../", "~/"]
        .iter()
        .any(|start| argument.starts_with(start))
        || argument == "~"
}
