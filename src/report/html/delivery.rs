//! Where `--trace=html` puts a page: on stderr, or in a file if one is named or stderr is a terminal.

use std::fs::{File, OpenOptions};
use std::io::{self, IsTerminal, Seek, SeekFrom, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;

use super::{ENDING, article, document};
use crate::report::text::escape;
use crate::report::{Style, rich};
use crate::runtime::{Value, Vm};

/// How many reports this process has given, and the file that it has begun for them.
#[derive(Default)]
struct Delivered {
    count: usize,
    file: Option<(File, PathBuf)>,
}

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
fn save(vm: &mut Vm, title: &str, article: &str, named: Option<PathBuf>) -> io::Result<PathBuf> {
    let begun = &mut vm.state::<Delivered>().file;
    if let Some((file, path)) = begun {
        file.seek(SeekFrom::End(-(ENDING.len() as i64)))?;
        file.write_all([article, ENDING].concat().as_bytes())?;
        return Ok(path.clone());
    }
    let (mut file, path) = create(named)?;
    file.write_all(document(title, article).as_bytes())?;
    *begun = Some((file, path.clone()));
    Ok(path)
}

/// What to print on stderr: the page, or the text report and where the page is.
pub fn deliver(vm: &mut Vm, exception: &Value, occasion: Option<&str>) -> String {
    let earlier = vm.state::<Delivered>().count;
    vm.state::<Delivered>().count += 1;
    let (title, article) = article(vm, exception, None, occasion, earlier);
    let named = std::env::var_os("BALAS_PAGE").filter(|path| !path.is_empty());
    if named.is_none() && !io::stderr().is_terminal() {
        return document(&title, &article);
    }
    let note = match save(vm, &title, &article, named.map(PathBuf::from)) {
        Ok(path) => format!(
            "The page is in {}",
            escape(path.as_os_str().as_encoded_bytes())
        ),
        Err(error) => format!("balas: cannot write the page: {error}"),
    };
    let style = Style::for_stream(vm, &io::stderr());
    format!("{}\n{note}\n", rich::render(vm, exception, &style))
}
