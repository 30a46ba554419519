//! Where `--trace=html` puts a page: on stderr, or in a file if one is named or stderr is a terminal.

use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;

use super::{ENDING, article, render};
use crate::report::text::escape;
use crate::report::{Style, rich};
use crate::runtime::{Value, Vm};

/// The file that this process has begun, and the number of reports in it.
#[derive(Default)]
struct Begun(Option<(File, PathBuf, usize)>);

fn create(named: Option<PathBuf>) -> io::Result<(File, PathBuf)> {
    let mut options = OpenOptions::new();
    options.write(true);
    let path = match named {
        Some(path) => {
            options.create(true).truncate(true);
            path
        }
        None => {
            // Others can write to this folder, and must not read the values.
            options.create_new(true).mode(0o600);
            let number = getrandom::u32().unwrap_or_else(|_| std::process::id());
            std::env::temp_dir().join(format!("balas-{number:08x}.html"))
        }
    };
    Ok((options.open(&path)?, std::path::absolute(path)?))
}

/// Adds a report to this process's page, which is a whole document after each.
fn save(vm: &mut Vm, exception: &Value, named: Option<PathBuf>) -> io::Result<PathBuf> {
    let earlier = vm.state::<Begun>().0.as_mut().map(|(_, _, count)| {
        *count += 1;
        *count - 1
    });
    let text = match earlier {
        Some(earlier) => article(vm, exception, None, earlier).1 + ENDING,
        None => render(vm, exception, None),
    };
    let (file, path, _) = match &mut vm.state::<Begun>().0 {
        Some(begun) => {
            begun.0.seek(SeekFrom::End(-(ENDING.len() as i64)))?;
            begun
        }
        begun => {
            let (file, path) = create(named)?;
            begun.insert((file, path, 1))
        }
    };
    file.write_all(text.as_bytes())?;
    Ok(path.clone())
}

/// What to print on stderr: the page, or the text report and where the page is.
pub fn deliver(vm: &mut Vm, exception: &Value) -> String {
    let named = std::env::var_os("BALAS_PAGE").filter(|path| !path.is_empty());
    if named.is_none() && !io::stderr().is_terminal() {
        return render(vm, exception, None);
    }
    let note = match save(vm, exception, named.map(PathBuf::from)) {
        Ok(path) => format!(
            "The page is in {}",
            escape(path.as_os_str().as_encoded_bytes())
        ),
        Err(error) => format!("balas: cannot write the page: {error}"),
    };
    let style = Style::for_stream(vm, &io::stderr());
    format!("{}\n{note}\n", rich::render(vm, exception, &style))
}
